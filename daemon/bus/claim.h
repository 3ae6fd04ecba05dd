/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/line.h"

/* Taking GPIO lines from the kernel, and saying what is in the way. None of these logs. */

/* Writes what taking a wiring's lines would break, or an empty string. It takes none. */
void claim_foresee(const struct chip *chip, const struct wiring *wiring, char *warning,
		   size_t size);

/*
 * Fails if a line is known to be held, so that the others are not taken for nothing. A wiring from
 * a TV box's own pins is changed to the kernel's bus, where one holds them and offers a node.
 */
int claim_prepare(const struct chip *chip, struct wiring *wiring, struct error *err);

/*
 * Takes a line, and with it a second on the same chip unless that is NULL. The error is
 * ERROR_FORBIDDEN where the kernel has logged its refusal, so that asking often would flood dmesg.
 */
struct gpio_lines *line_request(const struct line *line, const struct line *second,
				struct gpio_options options, struct error *err);
