/* SPDX-License-Identifier: MIT */
#pragma once

#include "display/layout.h"

/* Times as text, to free(). */

/* format is that of the member "clock", or NULL for true. */
char *clock_text(const char *format, const struct layout *layout, int64_t wall);

/* A length of time, in the most exact form that fits; dashes if none does, or if it is negative. */
char *span_text(int64_t seconds, const struct layout *layout);
