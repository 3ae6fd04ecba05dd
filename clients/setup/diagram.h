/* SPDX-License-Identifier: MIT */
#pragma once

#include "places.h"

/* Says which supply the chip needs, and what the wrong one would do. */
void warn_of_voltage(const struct chip *chip);
/* Shows which wire goes where: on a Raspberry Pi's header, or else as a list. */
void draw_hookup(const struct hookup *hookup, const struct newcomer *newcomer);
