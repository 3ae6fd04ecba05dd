/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "chip/picture.h"

/* One way of sharing a chip's pins between grids and segments. */
struct chip_mode {
	uint8_t grids;
	uint16_t segs; /* bit n-1 is SEGn */
};

#define RAM_MAX 16
#define KEY_BYTES_MAX 6

enum bus_kind {
	BUS_THREE_WIRE,
	BUS_TWO_WIRE,
	BUS_SERIAL,
	BUS_I2C, /* the kernel's, in place of two wires */
	BUS_SPI, /* the kernel's, in place of three */
};

enum key_format {
	KEYS_AS_BITS,
	KEYS_AS_TM1637_CODE,
	KEYS_AS_TM1650_CODE,
	KEYS_AS_HT16K33_WORDS,
};

/* How a key read is laid out. As bits, byte i holds KS(2i+1) and, further up, KS(2i+2). */
struct key_layout {
	enum key_format format;
	uint8_t size;
	uint8_t odd_bit[K_LINES]; /* by K line */
	uint8_t even_shift;
	/* If not 0, the chip debounces, and a read clears the keys until its next scan, so long
	 * after. */
	uint8_t rescan_ms;
};

enum scan_quirk {
	SCANS_ALWAYS,
	SCANS_ONCE_LIT,	 /* a change of mode stops the scan until the display is switched on */
	SCANS_WHILE_LIT, /* never with the display off */
};

struct chip {
	const char *name;
	const char *const *aliases;    /* ends with NULL; may be NULL */
	const struct chip_mode *modes; /* fewest grids first, which is the order of their codes */
	unsigned mode_count;
	unsigned usual_digits;	  /* if a board does not say; 0 for as many as fit */
	unsigned levels;	  /* of brightness, not counting off */
	uint64_t keys;		  /* the whole matrix; 0 without one */
	bool drives_common_anode; /* false where the datasheet rules it out */
	bool has_segment_current;

	const struct protocol *protocol;
	uint8_t ram_size, grid_size; /* in bytes */
	struct {
		uint8_t seg, bit;
	} moved;		    /* a SEGn that is not bit n-1 of its grid */
	const uint8_t *seg_order;   /* the SEGs of segments a, b and so on; NULL if they count up */
	uint8_t first_register;	    /* TM1650 protocol: the command that writes GRID1 */
	const uint8_t *level_codes; /* TM1650 protocol: dimmest first */
	struct key_layout key_layout;
	enum scan_quirk scan_quirk;

	enum bus_kind bus;
	unsigned clock_khz, clock_khz_max;
	bool msb_first;
	bool acknowledges; /* on two wires */
	bool fits_i2c;	   /* its transactions are valid I2C messages */
	bool has_address;
	bool chains; /* it passes what it is sent on to the next chip */
};

/* All that a chip should show. */
struct frame {
	struct picture picture;
	const struct chip_mode *mode;
	uint8_t level; /* 1 to chip->levels, even while off */
	bool on;
};

/* NULL past the last one. */
const struct chip *chip_at(size_t index);
/* By name or alias, in any case. The error suggests the nearest. */
const struct chip *chip_find(const char *name, struct error *err);
/* The SEG that the datasheet gives to the nth segment of a digit, counted from 0. */
unsigned chip_nth_seg(const struct chip *chip, const struct chip_mode *mode, unsigned n);
bool chip_mode_has(const struct chip_mode *mode, const struct picture *leds);
/* The mode with the fewest grids that has all these LEDs. The error names one that it lacks. */
const struct chip_mode *chip_mode_for(const struct chip *chip, const struct picture *leds,
				      struct error *err);

/* Fills all RAM_MAX bytes. Leaves out the LEDs that the mode lacks, as does the reverse. */
void chip_ram_from_picture(const struct chip *chip, const struct chip_mode *mode,
			   const struct picture *picture, uint8_t *ram);
struct picture chip_picture_from_ram(const struct chip *chip, const struct chip_mode *mode,
				     const uint8_t *ram);

bool frame_equal(const struct frame *a, const struct frame *b);
