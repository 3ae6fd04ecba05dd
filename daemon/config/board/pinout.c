/* SPDX-License-Identifier: MIT */
#include "config/board/pinout.h"

#include <assert.h>

static unsigned digit_pins(const struct pinout *pinout, const struct chip_mode *mode)
{
	return pinout->anode ? (unsigned)__builtin_popcount(mode->segs) : mode->grids;
}

static unsigned segment_pins(const struct pinout *pinout, const struct chip_mode *mode)
{
	return pinout->anode ? mode->grids : (unsigned)__builtin_popcount(mode->segs);
}

static unsigned mode_capacity(const struct pinout *pinout, const struct chip_mode *mode)
{
	if (mode->grids < pinout->grids || segment_pins(pinout, mode) < pinout->segments)
		return 0;
	return MIN(digit_pins(pinout, mode), DIGITS_MAX);
}

unsigned pinout_capacity(const struct pinout *pinout)
{
	unsigned capacity = 0;

	for (unsigned i = 0; i < pinout->chip->mode_count; i++)
		capacity = MAX(capacity, mode_capacity(pinout, &pinout->chip->modes[i]));
	return capacity;
}

/* Of the modes that hold count digits, the one that leaves the most pins for segments. */
static const struct chip_mode *roomiest_mode(const struct pinout *pinout, unsigned count)
{
	const struct chip_mode *best = NULL;

	for (unsigned i = 0; i < pinout->chip->mode_count; i++) {
		const struct chip_mode *mode = &pinout->chip->modes[i];

		if (mode_capacity(pinout, mode) >= count &&
		    (!best || segment_pins(pinout, mode) > segment_pins(pinout, best)))
			best = mode;
	}
	assert(best);
	return best;
}

struct board_digit pinout_digit(const struct pinout *pinout, unsigned index, unsigned count)
{
	const struct chip_mode *mode = roomiest_mode(pinout, count);
	struct board_digit digit = { .segments = pinout->segments };

	for (unsigned i = 0; i < MIN(pinout->segments + 1, segment_pins(pinout, mode)); i++) {
		digit.leds[i].grid = (pinout->anode ? i : index) + 1;
		digit.leds[i].seg = chip_nth_seg(pinout->chip, mode, pinout->anode ? index : i);
	}
	return digit;
}
