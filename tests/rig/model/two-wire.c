/* SPDX-License-Identifier: MIT */

/*
 * CLK and DIO of the TM1637, TM1640 and TM1650 families. DIO falling while CLK is high is a start,
 * and rising is a stop. All but the TM1640 pull DIO low from the eighth falling edge to the ninth.
 */
#include "model.h"

enum {
	SETUP_NS = 100,
	START_STOP_NS = 100,
	TM1637_READ_PERIOD_NS = 4000,
};

static unsigned bit_position(const struct model *chip)
{
	return chip->sheet.family == FAMILY_TM1650 ? 7 - chip->bits : chip->bits;
}

/* Whether the byte now on the wire is the key code. */
static bool replying(const struct model *chip)
{
	return model_reading(chip) && chip->frame.size == 1;
}

static void clock_rose(struct model *chip, const struct wire *dio, int64_t when)
{
	if (chip->bits == 8) {
		chip->bits++;
		return;
	}
	if (!replying(chip)) {
		model_at_least(chip, "DIO setup too short", when - dio->since, SETUP_NS);
		chip->shifter &= ~(1U << bit_position(chip));
		chip->shifter |= dio->high << bit_position(chip);
	} else if (!chip->pulls_dio && !dio->high) {
		model_violate(chip, "DIO held low while the chip sends", chip->bits);
	}
	if (++chip->bits < 8)
		return;
	model_take_byte(chip, chip->shifter);
	if (chip->sheet.family == FAMILY_TM1640)
		chip->bits = 0;
}

static void clock_fell(struct model *chip, int64_t when)
{
	model_at_least(chip, "CLK fell too soon after the start", when - chip->frame.start,
		       START_STOP_NS);

	if (chip->bits == 8) {
		/* A TM1637 acknowledges even its own key code. */
		chip->owns_dio = chip->sheet.family == FAMILY_TM1637 || !model_reading(chip) ||
				 replying(chip);
		chip->pulls_dio = chip->owns_dio && !chip->state.never_acknowledges;
		return;
	}
	if (chip->bits == 9)
		chip->bits = 0;
	chip->owns_dio = replying(chip);
	if (chip->owns_dio && chip->bits == 0)
		chip->shifter = model_key_byte(chip, 0);
	chip->pulls_dio = chip->owns_dio && !(chip->shifter >> bit_position(chip) & 1);
}

void two_wire_clk(struct model *chip, const struct wire *clk, const struct wire *dio)
{
	bool slow = chip->sheet.family == FAMILY_TM1637 && replying(chip);

	if (!chip->in_frame) {
		if (!clk->high)
			model_at_least(chip, "CLK fell too soon after the stop",
				       clk->since - chip->frame.end, START_STOP_NS);
		return;
	}
	model_time_clock(chip, clk, slow ? TM1637_READ_PERIOD_NS : chip->sheet.period_ns);
	if (clk->high)
		clock_rose(chip, dio, clk->since);
	else
		clock_fell(chip, clk->since);
}

bool two_wire_dio(struct model *chip, const struct wire *clk, const struct wire *dio)
{
	if (!clk->high) {
		/* Lines set in one call change in no certain order. */
		if (chip->in_frame && dio->since == clk->since)
			model_violate(chip, "DIO changed together with CLK", 0);
		return false;
	}
	if (dio->high && !chip->in_frame)
		return false;

	model_at_least(chip, "start or stop too soon after CLK", dio->since - clk->since,
		       START_STOP_NS);
	if (!dio->high) {
		if (chip->in_frame)
			model_violate(chip, "start without a stop", chip->bits);
		model_at_least(chip, "start too soon after the stop", dio->since - chip->frame.end,
			       START_STOP_NS);
		model_open_frame(chip, dio->since);
		return false;
	}
	/* The clock pulse that carries the stop looks like a first bit. */
	if (chip->bits > 1)
		model_violate(chip, "frame ended in mid-byte", chip->bits);
	model_close_frame(chip, dio->since);
	return true;
}
