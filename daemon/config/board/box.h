/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/link-config.h"
#include "config/section.h"

/*
 * Gives a panel with a built-in TV-box board that box's defaults, and its pins if the panel names
 * no wires. False if it needs those pins on a machine that is not that box, which it has reported.
 */
bool box_wire_panel(struct link_config *link, struct section *panel, const char *board);
