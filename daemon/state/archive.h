/* SPDX-License-Identifier: MIT */
#pragma once

#include "state/retained.h"

/*
 * All that a restart brings back, as JSON; docs/dev/architecture.md has the format. It keeps
 * the entry of a panel that is not running, and hands that over when the panel is added.
 */
struct archive;

/* Before the first node_configure(). */
struct archive *archive_new(struct node *node);
/* Accepts NULL. */
void archive_free(struct archive *archive);

struct retained *archive_retained(const struct archive *archive);

/* Returns how many parts it had to leave out, or -1 if it could use none. err tells of one. */
int archive_load(struct archive *archive, const char *text, size_t size, struct error *err);
/* To free(). To stay within limit bytes, it forgets the panels that have been gone longest. */
char *archive_text(struct archive *archive, size_t limit);
