/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* The unit that a device writes after its number. It is dropped, unless that would mislead. */

#define UNIT_SIZE 41 /* ten characters of UTF-8 */

/* Whether text could be a unit, or is empty. "°C" and "ppm CO2" could; "Not Found" could not. */
bool unit_is_plausible(const char *text);

/* Fails if a number in kW, say, would be shown as so many W. shown may be NULL. */
int unit_check_prefix(const char *unit, const char *shown, double scale, struct error *err);
/* Fails unless scale turns a number in this unit into seconds. */
int unit_check_time(const char *unit, double scale, struct error *err);
