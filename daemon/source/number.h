/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* Allows for quotes, a decimal comma and a unit. Refuses what could be read in two ways. */
int number_from_device(const char *text, double *number, struct error *err);
/* Whether text is a number and nothing else: not 07.30, 0042 or +4930, which are codes. */
bool number_is_plain(const char *text);
