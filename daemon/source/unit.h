/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* The unit that a device writes after its number. It is converted, or else dropped. */

#define UNIT_SIZE 41 /* ten characters of UTF-8 */

/* Whether text could be a unit, or is empty. "°C" and "ppm CO2" could; "Not Found" could not. */
bool unit_is_plausible(const char *text);

/*
 * These give the factor that takes a number from its unit to the one that is shown, which may be
 * NULL, or to seconds. A scale that resizes the number is the user's own conversion, and leaves a
 * factor of 1. They return 0 where the number would mislead.
 */
double unit_factor(const char *unit, const char *shown, double scale, struct error *err);
double unit_factor_to_seconds(const char *unit, double scale, struct error *err);
