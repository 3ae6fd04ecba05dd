/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/pins.h"

/* How long DIO takes to rise when only a resistor pulls it up. Times are in ns. */

#define RISE_USUAL 1200 /* to 0.7 VDD through the datasheets' 10 kOhm into 100 pF */

struct rise {
	int64_t time; /* 0 if it was never seen low; NEVER if it stayed low or the pins failed */
	/*
	 * How much longer the call that lets DIO go takes than one that reads it. Linux sets the
	 * pull-up again in that call, and a rise that is over by then cannot be seen.
	 */
	int64_t unseen;
};

/*
 * Pulls DIO low and lets it go, several times, and leaves it released. The caller sees to it that
 * no chip is listening. The line is first read after first_look.
 */
struct rise rise_measure(struct pins *pins, int64_t first_look);

/* How long to wait for such a line, with a margin. */
int64_t rise_allowance(int64_t rise);
