/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "chip/chip.h"

/* The parts of messages that several kinds of port share. */

/* Says why a device node could not be opened, and what to do. Returns -1. */
int explain_open_failure(const char *path, int error, struct error *err);
/* The paths that match a glob pattern, with commas between them, for a message. */
void list_paths(const char *pattern, char *text, size_t size);
/* What is left to try when a chip does not acknowledge and its wires are right. */
const char *last_cure_for_silence(const struct chip *chip);
