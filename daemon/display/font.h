/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A character's segment masks, for each kind of digit. */
struct glyph {
	uint16_t narrow; /* 7 segments */
	uint16_t wide;	 /* 14 segments */
};

#define DEGREE 0xb0
#define FOLDED_MAX 3

/*
 * Reduces a character to what the font has, dots and colons included: é to e, ß to ss, a
 * character of no width to nothing. Returns how many characters that takes, or -1 if the font has
 * nothing like it.
 */
int font_fold(int32_t character, int32_t folded[FOLDED_MAX]);

/* For a character that font_fold() gave. */
struct glyph font_glyph(int32_t character);

/* The same shape turned by 180 degrees, on a digit of 7 or 14 segments. Drops the dot. */
uint16_t font_turn(uint16_t mask, unsigned segments);
