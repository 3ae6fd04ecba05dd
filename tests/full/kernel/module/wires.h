/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * The chip models, wired to eight lines. The caller makes sure that no two calls overlap.
 *
 *   CLK, DIO    a TM1638 selected by STB, and a chain of two MAX7219s latched by LOAD
 *   SCL1, SDA1  HT16K33s at the addresses 0x70 and 0x71
 *   SCL2, SDA2  a TM1650
 */
#include "model.h"

#define GPIOCHIP_LABEL "test-panel"
#define CHIPS 6

enum line {
	CLK,
	DIO,
	STB,
	LOAD,
	SCL1,
	SDA1,
	SCL2,
	SDA2,
	LINES
};

/* Every line has a pull-up, as on the modules. */
enum drive {
	RELEASED,
	LOW,
	HIGH
};

struct chip {
	const char *name;
	const char *type;
	enum line clk, dio;
	uint8_t i2c_address;
	uint8_t chips_before;
	bool unplugged;
	struct model model;
};

extern struct chip chips[CHIPS];

void wires_init(void);
enum drive wires_drive_of(enum line line);
void wires_drive(enum line line, enum drive drive);
bool wires_read(enum line line);
/* A chip that is unplugged loses its power. */
void wires_plug(struct chip *chip, bool plugged);
