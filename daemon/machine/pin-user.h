/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

/* A line of a gpiochip, as gpiodetect shows it. */
struct pin_place {
	const char *gpiochip; /* "gpiochip0" */
	const char *label;
	unsigned lines;
	unsigned offset;
};

enum pin_user_kind {
	/* The pin is switched to a device's own function. It does not show as busy. */
	PIN_USER_DEVICE,
	PIN_USER_CONSOLE,
	/* The kernel drives a bus through the GPIO line, and holds it. */
	PIN_USER_I2C_GPIO,
	PIN_USER_SPI_GPIO,
};

struct pin_user {
	enum pin_user_kind kind;
	char device[64]; /* "3f804000.i2c" */
	char driver[32]; /* "i2c-bcm2835" */

	/* For a bus on GPIO lines. An I2C controller has a node too. */
	const char *role;  /* "clk", "dio" or "stb", as a panel would call the line; or "miso" */
	char node[32];	   /* the one for a panel on the bus; empty if there can be none */
	bool needs_spidev; /* the node comes only when spidev is bound to the bus's device */
};

/*
 * Finds the running device that the device tree gives a pin to. It needs no privilege. False also
 * where the tree does not tell: Amlogic's names only groups of pins, of which the console is known.
 */
bool pin_user_find(const struct pin_place *pin, struct pin_user *user);
/* The same, for buses on GPIO lines alone. It reads a few files, where that reads hundreds. */
bool pin_user_find_bus(const struct pin_place *pin, struct pin_user *user);
