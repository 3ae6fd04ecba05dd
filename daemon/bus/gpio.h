/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "bus/wiring.h"

/* What we need of libgpiod, in gpiod-v1.c or gpiod-v2.c. Failure is -1 or NULL, and errno. */

#define GPIO_CONSUMER "paneld"

struct gpio_chip_info {
	char name[GPIO_NAME_SIZE];
	char label[GPIO_NAME_SIZE];
	unsigned lines;
};

struct gpio_line_info {
	char name[GPIO_NAME_SIZE];
	char consumer[GPIO_NAME_SIZE];
};

struct gpio_chip;

/* Cause and cure for a kernel that lacks the interface that this version of libgpiod uses. */
extern const char gpio_kernel_mismatch[];

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info);
void gpio_chip_close(struct gpio_chip *chip);
int gpio_chip_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info);

/* Lines that one call sets together. Only the first can be read or be anything but push-pull. */
struct gpio_lines;

/* How many lines can go together. libgpiod 1 can only turn all of them round at once. */
extern const unsigned gpio_lines_max;

struct gpio_options {
	bool open_drain;
	bool pull_up; /* while the line is not driven */
};

/* They start as outputs, high. */
struct gpio_lines *gpio_request(const char *path, const unsigned *offsets, unsigned count,
				struct gpio_options options);
/* Accepts NULL. */
void gpio_release(struct gpio_lines *lines);

/* None of these allocates. */
int gpio_set(struct gpio_lines *lines, unsigned index, bool level);
int gpio_set_all(struct gpio_lines *lines, const bool *levels);
int gpio_get(struct gpio_lines *lines);
/* These turn the first line round, and drive any other high. */
int gpio_make_input(struct gpio_lines *lines);
int gpio_make_output(struct gpio_lines *lines, bool level);
