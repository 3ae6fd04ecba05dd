/* SPDX-License-Identifier: MIT */
#pragma once

#include "source/reading.h"

/* Refuses what is not a POSIX extended regular expression, or would be too costly to compile. */
int pattern_check(const char *key, const char *pattern, struct error *err);
/* Narrows the reading's value to the first group, or the whole match. This may take long. */
void pattern_pick(const char *pattern, struct reading *reading);
