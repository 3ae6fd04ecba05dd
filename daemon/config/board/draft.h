/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/section.h"
#include "display/board.h"

/* A board in the making, shared by board.c, board-leds.c and board-keys.c. */
struct draft {
	struct board *board;
	struct section *own;  /* a [board], or a [panel] */
	struct section *base; /* the board that the panel names, or NULL */

	/* The base's in their order, each replaced by its override; then the rest of our own. */
	struct ini_entry **lines;
	size_t line_count;
	bool has_digit_lines; /* so no digit takes the datasheet's wiring */
	bool failed;
};

/* Our own entry, else the base's, else NULL. */
struct ini_entry *draft_find(const struct draft *draft, const char *key);
bool draft_owns(const struct draft *draft, const struct ini_entry *entry);
/* entry may be NULL. What goes wrong with the base is blamed on the panel's "board" line. */
void draft_reject(struct draft *draft, struct ini_entry *entry, const char *format, ...)
	PRINTF(3, 4);
/* Whether the entry is "-", which takes away the colon, icon or key of its name. */
bool draft_removes(struct draft *draft, struct ini_entry *entry);
