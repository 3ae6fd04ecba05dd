/* SPDX-License-Identifier: MIT */
#pragma once

#include "state/archive.h"

/* Keeps the archive in DIRECTORY/state.json. Trouble with the disk is only a warning. */
struct store;

/* Reads the file. Call it before the first node_configure(). */
struct store *store_open(struct loop *loop, struct node *node, struct archive *archive,
			 const char *directory);
/* Writes what is still unsaved. Accepts NULL. */
void store_close(struct store *store);

/* A few writes may follow each other closely; after those, one a minute. Starts zeroed. */
struct write_budget {
	int64_t full_at;
};

/* When to write a change that was made now. */
int64_t write_budget_due(const struct write_budget *budget, int64_t now);
void write_budget_spend(struct write_budget *budget, int64_t now, unsigned changes);
