/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

/* The TV boxes that a device tree can name, and the pins of their front panels. */

#define BOX_PINS 3

struct box_pin {
	const char *label; /* of the gpiochip; NULL for the stb of a two-wire chip */
	unsigned lines;	   /* a gpiochip of another size numbers its lines differently */
	unsigned offset;
};

struct box {
	const char *board; /* the built-in one */
	const char *compatible;
	struct box_pin pins[BOX_PINS]; /* clk, dio and stb */
};

/* The box that this machine's device tree says it is, or NULL. */
const struct box *box_detect(void);
/* Whether a built-in board is the front panel of one of these boxes. */
bool box_has_board(const char *board);
