/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>

#include "bus/claim.h"

/*
 * The CLK and DIO of a GPIO bus. Writes that change nothing are skipped. After a failure every
 * call does nothing until pins_take_error(), so that bit-banging code need not check each one.
 */
struct pins {
	struct gpio_lines *clk, *dio; /* the same where one call sets both */
	bool open_drain;
	int clk_level, dio_level; /* also PIN_UNKNOWN or PIN_RELEASED */
	/* When the call that last changed each had returned: the edge itself was no later. */
	int64_t clk_at, dio_at;
	int error;
};

enum {
	PIN_UNKNOWN = -1,
	PIN_RELEASED = 2,
};

/*
 * Both start high. Where it can, one call changes both lines, so DIO must only be turned round
 * while CLK is high.
 */
int pins_open(struct pins *pins, const struct line *lines, bool open_drain, struct error *err);
void pins_close(struct pins *pins);
/* Takes a DIO for a CLK that the caller owns. To close these, release only pins->dio. */
int pins_open_dio(struct pins *pins, struct gpio_lines *clk, const struct line *dio,
		  bool open_drain, struct error *err);

void pins_set_clk(struct pins *pins, bool level);
void pins_set_dio(struct pins *pins, bool level);
/* CLK first, unless they go together. */
void pins_set_both(struct pins *pins, bool clk, bool dio);
/* Leaves DIO to the pull-up and the chip. */
void pins_release_dio(struct pins *pins);
bool pins_get_dio(struct pins *pins);

/* The first errno since the last call, or 0. */
int pins_take_error(struct pins *pins);
/* Cause and cure for such an error. */
void pins_explain(const char *place, int error, struct error *err);
