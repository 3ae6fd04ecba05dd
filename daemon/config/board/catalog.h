/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/board/builtin.h"

/* The boards that a panel can name: the user's own, and the built-in ones. */
struct catalog {
	const struct document *files;
	struct document builtin; /* filled as boards are asked for */
};

/* NULL after rejecting the panel's "board" line. */
struct section *catalog_find(struct catalog *catalog, struct section *panel, const char *name);
/* Rejects the panel's "chip" line if it names a board. */
void catalog_check_chip(struct catalog *catalog, struct section *panel);
