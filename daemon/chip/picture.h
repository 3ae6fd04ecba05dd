/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* LEDs and keys in the datasheets' own numbering, which is also that of a board file. */

#define GRIDS_MAX 16
#define SEGS_MAX 16

/* The LED between GRIDn and SEGn, both counted from 1. Grid 0 means "not wired". */
struct led {
	uint8_t grid;
	uint8_t seg;
};

/* A set of LEDs. G3.S5 is bit 4 of grid[2], wherever the chip keeps it in RAM. */
struct picture {
	uint16_t grid[GRIDS_MAX];
};

/*
 * A set of keys is a uint64_t, with a bit for each key's index. These macros number the Titan
 * chips' K0-4 and KS1-10. To name a key of any chip, use chip/keys.h.
 */
#define K_LINES 5
#define KS_LINES 10
#define KEYS_MAX (K_LINES * KS_LINES)
#define KEY_INDEX(k, ks) ((k)*KS_LINES + (ks)-1)
#define KEY_K(index) ((index) / KS_LINES)
#define KEY_KS(index) ((index) % KS_LINES + 1)
#define KEY_BIT(index) (UINT64_C(1) << (index))

/* An LED that is not wired is ignored, and is never in a picture. */
void picture_add(struct picture *picture, struct led led);
bool picture_has(const struct picture *picture, struct led led);
void picture_merge(struct picture *picture, const struct picture *other);
bool picture_overlaps(const struct picture *picture, const struct picture *other);
bool picture_is_empty(const struct picture *picture);

/*
 * Reads a list such as "G1.S1-8", "G7-1.S4" or "G1.S1 - G2.S3", in any case, separated by spaces or
 * commas. Ranges expand in the order written, and "-" is an LED that is not wired.
 * Returns the count; more than capacity is an error.
 */
int leds_parse(const char *field, const char *text, struct led *leds, unsigned capacity,
	       struct error *err);

/* The two lines that a key joins, by the datasheet's numbers. */
struct key_lines {
	int k, ks;
};

/* Reads "K1.KS3", in any case. */
int key_lines_parse(const char *field, const char *text, struct key_lines *lines,
		    struct error *err);
