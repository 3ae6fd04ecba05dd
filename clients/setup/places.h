/* SPDX-License-Identifier: MIT */
#pragma once

#include "hookup.h"

/* Where a module can go on this machine, given what is there already. */

#define PLACES_MAX 24

/* Who is looking. */
struct newcomer {
	const struct config *config;
	const char *name; /* of the panel that it replaces, whose place is therefore free */
	const struct chip *chip;
};

struct place_offer {
	struct hookup hookup;
	char note[96];	/* "I2C" */
	bool is_likely; /* fit to be suggested, and not only listed */
};

/* Free pins on the header, and the kernel's devices that suit the chip. Returns the count. */
size_t places_list(const struct newcomer *newcomer, struct place_offer offers[PLACES_MAX]);
/* Fails, in a sentence for the user, if going there would break something. */
int place_check(const struct newcomer *newcomer, const struct hookup *hookup, struct error *err);
/* The next panel after previous, or with NULL the first, that has any of these wires. */
const struct panel_config *place_neighbour(const struct newcomer *newcomer,
					   const struct hookup *hookup,
					   const struct panel_config *previous);
