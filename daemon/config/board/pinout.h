/* SPDX-License-Identifier: MIT */
#pragma once

#include "display/board.h"

/* The wiring that a datasheet draws: what a board has when it does not list its digits. */
struct pinout {
	const struct chip *chip;
	unsigned segments; /* 7 or 14 */
	bool anode;	   /* grids are segments, and SEG pins are digits */
	unsigned grids;	   /* how many grids the board's other LEDs need */
};

/* How many digits the chip can drive with this wiring. 0 if it lacks the pins for even one. */
unsigned pinout_capacity(const struct pinout *pinout);
/* One of count digits, with a dot if a pin is left for it. count must be within the capacity. */
struct board_digit pinout_digit(const struct pinout *pinout, unsigned index, unsigned count);
