/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "base/macros.h"

/* Adds to the string in a buffer of size bytes. What does not fit is left out. */
void string_append(char *text, size_t size, const char *format, ...) PRINTF(3, 4);
