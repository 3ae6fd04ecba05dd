/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "config/source-config.h"
#include "source/system.h"

/* One look at something on this machine. */
struct sample {
	char *data; /* to free(); NULL if the look failed */
	size_t size;
	int64_t age; /* since a file was written; 0 for all else */
	struct error err;
};

/* For any source but a topic. May block. */
void sample_take(const struct source_config *source, struct counters *counters,
		 struct sample *sample);
