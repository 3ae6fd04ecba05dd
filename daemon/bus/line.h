/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "bus/gpio.h"

/* A GPIO line that exists, under whatever name the user gave it. */
struct line {
	enum pin pin;
	char path[DEVICE_PATH_SIZE]; /* of its chip */
	struct gpio_chip_info chip;
	unsigned offset;
	struct gpio_line_info info;
	bool only_pulls_low; /* it is never driven high, whatever its role */
};

/* Finds the lines of a wiring's first count pins. The error says what there is instead. */
int lines_find(const struct wiring *wiring, struct line *lines, unsigned count, struct error *err);
/* "clk gpiochip0:27 (GPIO27), dio gpiochip0:22 (GPIO22)" */
void lines_describe(const struct line *lines, unsigned count, char *text, size_t size);

bool line_same_chip(const struct line *a, const struct line *b);
bool line_equal(const struct line *a, const struct line *b);
