/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/line.h"
#include "sketch.h"

/* Where a module's wires go: to GPIO lines, or to a device of the kernel. */
struct hookup {
	enum bus_kind bus;
	struct line lines[PIN_COUNT];
	unsigned line_count;	       /* 0 for a device */
	char device[DEVICE_PATH_SIZE]; /* empty for lines */
};

/* What modules with this chip print beside that pin: "CLK". */
const char *chip_pin_marking(const struct chip *chip, enum pin pin);

/* Fails for a simulated panel, and for one whose lines this machine lacks. */
int hookup_from_wiring(struct hookup *hookup, const struct wiring *wiring, struct error *err);
/* Replaces the sketch's wires. */
void hookup_save(const struct hookup *hookup, struct sketch *sketch);

/* The role that a line has in a hookup, or -1. */
int hookup_role(const struct hookup *hookup, const struct line *line);
/* Whether two have a line or a device in common. */
bool hookups_overlap(const struct hookup *a, const struct hookup *b);
/* "CLK on pin 13 (GPIO27) and ...", or the device. It lasts until the next call. */
const char *hookup_describe(const struct hookup *hookup, const struct chip *chip);
