/* SPDX-License-Identifier: MIT */
#pragma once

#include "hookup.h"

/* Trying a module's GPIO lines without knowing which wire is on which. */

/* How many orders the lines have, and the nth of them. The first is the hookup as it is. */
unsigned order_count(const struct hookup *hookup);
struct hookup order_at(const struct hookup *hookup, unsigned index);

/* Fails if a line stays low when it is let go. A chip would then seem to answer in any order. */
int check_lines_rise(const struct hookup *hookup, struct error *err);
