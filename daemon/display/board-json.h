/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json.h"
#include "display/board.h"

/* Arrays of the datasheet's names, such as "G3.S5" and "K1.KS3". */
json_object *led_names(const struct picture *leds);
json_object *key_names(const struct chip *chip, uint64_t keys);

/* The digits, icons and keys of a board, and what its chip could have. */
json_object *board_layout(const struct board *board);
