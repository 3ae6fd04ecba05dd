/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>

#include "base/error.h"

/* An RFC 3339 time from 1970 to 2199, such as 2030-12-24T18:00:00+01:00, as a wall-clock time. */
int parse_date(const char *field, const char *text, int64_t *wall, struct error *err);
