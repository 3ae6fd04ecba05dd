/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/section.h"
#include "display/board.h"

/* The keys of a [board] that a [panel] takes too. */
extern const struct ini_key board_keys[];

/* A board that is being built from a section, and from the board that this section names. */
struct draft {
	struct board *board;
	struct section *own;  /* a [board], or a [panel] */
	struct section *base; /* the board that the panel names, or NULL */

	/* The base's lines in order, each replaced by its override; then the other own lines. */
	struct ini_entry **lines;
	size_t line_count;
	bool has_digit_lines; /* so no digit takes the datasheet's wiring */
	bool failed;
};

/* The own section's entry, else the base's, else NULL. */
struct ini_entry *draft_find(const struct draft *draft, const char *key);
bool draft_owns(const struct draft *draft, const struct ini_entry *entry);
/* entry may be NULL. A problem with a line of the base is reported at the panel's "board" line. */
void draft_reject(struct draft *draft, struct ini_entry *entry, const char *format, ...)
	PRINTF(3, 4);
/* Whether the entry is "-", which takes away the colon, icon or key of its name. */
bool draft_removes(struct draft *draft, struct ini_entry *entry);
/* As section_read_key(), for either section. False if the key is faulty. */
bool draft_read(struct draft *draft, const char *name, void *value);
