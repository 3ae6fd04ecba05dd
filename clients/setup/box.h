/* SPDX-License-Identifier: MIT */
#pragma once

#include "sketch.h"

/* The wires of TV boxes, which the user neither chose nor can see. */

/* Whether a panel other than this one is the front of the box that setup runs on. */
bool box_front_is_taken(const struct config *config, const char *name);

/*
 * Adds the lines that say what a box's board has given this panel, since another board gives
 * none: its pins, or the kernel's bus that holds them, and that the chip may not acknowledge.
 */
void box_spell_out(const struct panel_config *panel, json_object *wires);

/* Fails if the pins of an imported file are known to be meant for another kernel. */
int box_check_numbering(const struct sketch *sketch, struct error *err);
