/* SPDX-License-Identifier: MIT */
#pragma once

#include "sketch.h"

/* The questions about what the module is. Each sets the sketch's layout. */

/* For a TV box, it sets the wires too. A layout that the sketch has already may be kept. */
void choose_module(struct sketch *sketch, const struct config *config);
/* After a wrong picture: the chip's other boards, or else the wizard. False for neither. */
bool choose_other_board(struct sketch *sketch);

/* "4 digits with a colon, marked TM1637" */
const char *module_description(const struct panel_config *panel);
