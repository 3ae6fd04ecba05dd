/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* The figures that "system = NAME" follows. */

/* A rate needs two looks at a counter. The caller keeps the last one; it starts zeroed. */
struct counters {
	int64_t time;
	double count, total;
};

struct figure {
	const char *name; /* one that ends in a colon takes a path or an interface after it */
	const char *unit; /* this and the next two give its default form */
	const char *decimals;
	bool is_duration;
	int (*read)(const char *root, const char *argument, struct counters *now,
		    struct error *err);
	bool is_rate;
};

/* For "cpu", "disk:/home" and so on. */
const struct figure *figure_find(const char *text, struct error *err);
/* May block. root stands before each path under /proc and /sys, and is empty but in tests. */
int figure_read(const char *root, const char *text, struct counters *last, double *value,
		struct error *err);
