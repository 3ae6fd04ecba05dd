/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/ini-key.h"
#include "bus/chain.h"
#include "chip/chip.h"

#define GPIO_NAME_SIZE 32 /* of a line's name or a chip's label, in the kernel */
#define DEVICE_PATH_SIZE 256
#define ADDRESS_MIN 0x70 /* of an HT16K33 */
#define ADDRESS_MAX 0x77

enum pin {
	PIN_CLK,
	PIN_DIO,
	PIN_STB,
	PIN_COUNT,
};

/* A GPIO line as the user gave it. */
struct line_spec {
	char chip[DEVICE_PATH_SIZE]; /* label, name or path; may be empty if the line has a name */
	char name[GPIO_NAME_SIZE];   /* empty if it goes by offset */
	unsigned offset;
};

/*
 * How a chip is attached. The [panel] keys that say so are read here, so that a new kind of bus
 * needs no change to the configuration loader. Start from a zeroed struct; it owns no memory.
 */
struct wiring {
	bool simulated;
	enum bus_kind bus; /* the chip's own, unless i2c or spi is given */
	char gpiochip[DEVICE_PATH_SIZE];
	struct line_spec lines[PIN_COUNT];
	const struct box *box; /* the TV box whose own lines these are, or NULL */
	unsigned clock_khz;
	bool measures; /* clock_khz is only the chip's default, and DIO decides */
	bool open_drain;
	bool only_pulls_low; /* for wires that may be mixed up; no key sets it */
	bool ack;
	char i2c[DEVICE_PATH_SIZE]; /* a path, or an adapter's name */
	unsigned address;	    /* 0 for a chip that has none */
	char spi[DEVICE_PATH_SIZE];
	struct chain chain;
	char device[DEVICE_PATH_SIZE];
	unsigned frame_gap_ms;
	unsigned given, valid; /* a bit for each of wiring_keys */
};

/* How many GPIO lines a bus has. They are the first of enum pin. */
unsigned bus_line_count(enum bus_kind bus);

/* Every key that wiring_set() takes. The first rows are in the order of enum pin. */
extern const struct ini_key wiring_keys[];

int wiring_set(struct wiring *wiring, const char *name, const char *value, struct error *err);

/*
 * Checks that the keys given are the ones that this chip needs, and fills in defaults. Opens no
 * device. Reports each problem, with the key to blame in err->field if it was given.
 */
int wiring_finish(struct wiring *wiring, const struct chip *chip,
		  void (*report)(void *context, const struct error *err), void *context);

/* Fails if two panels cannot both be wired so. other_name is for the message. */
int wiring_check_pair(const struct wiring *wiring, const struct wiring *other,
		      const char *other_name, struct error *err);

/* Whether two finished wirings say the same. */
bool wiring_equal(const struct wiring *a, const struct wiring *b);
