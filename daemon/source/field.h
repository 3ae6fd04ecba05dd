/* SPDX-License-Identifier: MIT */
#pragma once

#include "source/reading.h"

/* Takes one member out of a JSON message, as text that is spelled as it was there. */
void field_pick(const char *field, const char *json, struct reading *reading);
