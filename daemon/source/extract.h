/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "config/source-config.h"
#include "source/reading.h"

/*
 * Takes bytes through a source's field and match. With a match, this may take long.
 * gave_last_value says that they came on the same topic as the last message that counted.
 */
void extract_value(const struct source_config *config, const char *data, size_t size,
		   bool gave_last_value, struct reading *reading);
