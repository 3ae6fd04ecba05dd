/* SPDX-License-Identifier: MIT */
#pragma once

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

#include "state/archive.h"

/* A target states its expectations with assert(), so that libFuzzer keeps an input that fails. */
#ifdef NDEBUG
#error "the fuzz targets need assert()"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A fixture's own configuration, which must be sound. */
struct config *load_fixture(const char *ini);
/* Simulated panels, in two editions to reload between. Never freed. */
const struct config *panels_config(unsigned edition);
/* A node without panels yet. Give it back to node_free(). */
struct node *fresh_node(void);

void check_text(const char *text);
void check_error(const struct error *err);
/* Returns the text, having checked that it is JSON. */
char *checked_json(char *text);
/* The state of every panel, checked. To free(). */
char *checked_states(const struct node *node);
/* Whatever the node would save, the next start must be able to read. */
void check_archive(struct archive *archive);

/* scratch.c: a folder that lasts as long as the process. Each returns a path to free(). */
char *scratch_path(const char *name);
char *scratch_write(const char *name, const void *data, size_t size);
