/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "config/source-config.h"

#define SAMPLE_MAX (64 * 1024)

/* Reads a file, path, link or address source once. May block. The result is to free(). */
char *sample_take(const struct source_config *source, size_t *size, struct error *err);
