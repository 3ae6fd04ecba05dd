/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/line.h"

/* The pins that wires are plugged into, and the names that people give them. */

#define HEADER_PINS 40

/* Whether this is a Raspberry Pi with the usual header, the only one that setup can draw. */
bool header_is_raspberry_pi(void);
/* What a Raspberry Pi has on a pin: "GPIO27", "GND", "3.3 V" or "5 V". */
const char *header_pin_name(unsigned pin);

/* Finds a line by any name that an INI file takes. */
int line_by_name(const char *name, struct line *line, struct error *err);
/* Finds the line on a pin: of a Raspberry Pi, or where the device tree names lines after pins. */
int line_by_pin(unsigned pin, struct line *line, struct error *err);
/* The reverse, or 0. */
unsigned line_pin(const struct line *line);
/* The plainest name that finds the line again. It lasts for the next three calls. */
const char *line_name(const struct line *line);
/* "pin 13 (GPIO27)", or only the name. It lasts likewise. */
const char *line_label(const struct line *line);
