/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "config/source-config.h"
#include "source/reading.h"

/* Takes bytes through a source's field and match. With a match, this may take long. */
void extract_value(const struct source_config *config, const char *data, size_t size,
		   struct reading *reading);
