/* SPDX-License-Identifier: MIT */
#include "display/board-json.h"

#include <stdio.h>
#include <string.h>

#include "chip/keys.h"

json_object *led_names(const struct picture *leds)
{
	json_object *names = json_object_new_array();
	char name[16];

	for (uint8_t grid = 1; grid <= GRIDS_MAX; grid++) {
		for (uint8_t seg = 1; seg <= SEGS_MAX; seg++) {
			if (picture_has(leds, (struct led){ grid, seg })) {
				snprintf(name, sizeof(name), "G%u.S%u", grid, seg);
				json_append_string(names, name);
			}
		}
	}
	return names;
}

json_object *key_names(const struct chip *chip, uint64_t keys)
{
	json_object *names = json_object_new_array();

	for (unsigned index = 0; index < KEYS_MAX; index++)
		if (keys & KEY_BIT(index))
			json_append_string(names, key_label(chip, index).text);
	return names;
}

/* Bit 0 is number 1. */
static json_object *bit_numbers(uint16_t bits)
{
	json_object *numbers = json_object_new_array_ext(1);

	for (int bit = 0; bits >> bit; bit++)
		if (bits >> bit & 1)
			json_object_array_add(numbers, json_object_new_int(bit + 1));
	return numbers;
}

static json_object *chip_json(const struct chip *chip)
{
	json_object *object = json_object_new_object(), *modes;

	json_add_string(object, "name", chip->name);
	json_add_int(object, "levels", chip->levels);
	modes = json_add(object, "modes", json_object_new_array());
	for (unsigned i = 0; i < chip->mode_count; i++) {
		json_object *mode = json_object_new_object();

		json_add_int(mode, "grids", chip->modes[i].grids);
		json_add(mode, "segs", bit_numbers(chip->modes[i].segs));
		json_object_array_add(modes, mode);
	}
	json_add(object, "keys", key_names(chip, chip->keys));
	return object;
}

static json_object *wired_leds(const struct board *board)
{
	struct face lit = { .colons = UINT16_MAX };
	struct picture leds = { 0 };

	memset(lit.segments, 0xff, sizeof(lit.segments));
	board_paint(board, &lit, &leds);
	for (unsigned i = 0; i < board->icon_count; i++)
		picture_merge(&leds, &board->icons[i].leds);
	return led_names(&leds);
}

json_object *board_layout(const struct board *board)
{
	json_object *layout = json_object_new_object();
	json_object *digits = json_add(layout, "digits", json_object_new_array());
	json_object *icons = json_add(layout, "icons", json_object_new_array());
	json_object *keys = json_add(layout, "keys", json_object_new_array());

	for (unsigned i = 0; i < board->digit_count; i++) {
		json_object *digit = json_object_new_object();

		json_add_int(digit, "segments", board->digits[i].segments);
		json_add_bool(digit, "dot", digit_has_dot(&board->digits[i]));
		json_add_bool(digit, "colon", digit_has_colon(&board->digits[i]));
		json_object_array_add(digits, digit);
	}
	for (unsigned i = 0; i < board->icon_count; i++)
		json_append_string(icons, board->icons[i].name);
	for (unsigned i = 0; i < board->key_count; i++)
		json_append_string(keys, board->keys[i].name);
	json_add(layout, "leds", wired_leds(board));
	json_add(layout, "chip", chip_json(board->chip));
	return layout;
}
