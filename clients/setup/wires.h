/* SPDX-License-Identifier: MIT */
#pragma once

#include "sketch.h"

/* Suggests and draws a way to wire the sketch's module, and sets its wires to the user's answer. */
void choose_wires(struct sketch *sketch, const struct config *config);
/* Asks for an HT16K33's address. */
void choose_address(struct sketch *sketch, const struct config *config);
