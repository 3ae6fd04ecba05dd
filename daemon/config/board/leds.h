/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/board/draft.h"

/* Sets the digits, colons, icons and display mode of the board, and has_digit_lines. */
void board_wire_leds(struct draft *draft);
