/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/board/draft.h"

/* Sets the keys of the board. Call it after board_wire_leds(). */
void board_wire_keys(struct draft *draft);
