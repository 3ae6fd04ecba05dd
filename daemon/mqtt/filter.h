/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

/* Topic filters, as in section 4.7 of MQTT 3.1.1. A plain topic is a filter too. */

bool filter_has_wildcard(const char *filter);
/* Whether some topic matches both. With a plain topic, that is whether the other matches it. */
bool filters_overlap(const char *a, const char *b);
/* The narrowest filter that matches all that two overlapping ones do. To free(). */
char *filters_merge(const char *a, const char *b);
