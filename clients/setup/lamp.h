/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"

/* Shows a test pattern on a chip, without the daemon. */

#define PATTERN_SIZE (DIGITS_MAX + 2)

enum lamp_result {
	LAMP_ANSWERED,
	LAMP_SILENT,
	LAMP_CANNOT_TELL, /* the chip is of a kind that never answers */
	LAMP_FAULT,
};

/* Start from a zeroed one. It holds the wires until lamp_off(). */
struct lamp {
	struct link_config link;
	const struct chip_mode *mode;
	struct port *port;
	struct guard *guard;
};

/* "12:34", or what else shows up a wrong board. */
void lamp_pattern(const struct board *board, char pattern[PATTERN_SIZE]);

/*
 * A chip's data pin pulls low, so any line that is driven high may be shorted if the wires are not
 * where we think. With only_pull_low, no line is ever driven high. Pull-ups raise them, slowly.
 */
enum lamp_result lamp_on(struct lamp *lamp, const struct panel_config *panel, bool only_pull_low,
			 struct error *err);
void lamp_off(struct lamp *lamp);
