/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/section.h"
#include "display/board.h"

/*
 * Builds the board that a section describes, on top of base unless that is NULL. False if there
 * were problems; board->chip is then still set if it is known. Needs board_clear() either way.
 */
bool board_build(struct board *board, struct section *section, struct section *base);
void board_clear(struct board *board);
