/* SPDX-License-Identifier: MIT */
#include "display-fixture.h"

#include <check.h>
#include <string.h>

/* Written apart from the font: a is bit 0, as in figure 7 of the TM1629C sheet. */
static const struct {
	uint16_t mask;
	char character;
} readings[] = {
	{ 0x3f, '0' }, { 0x06, '1' }, { 0x5b, '2' }, { 0x4f, '3' }, { 0x66, '4' }, { 0x6d, '5' },
	{ 0x7d, '6' }, { 0x07, '7' }, { 0x7f, '8' }, { 0x6f, '9' }, { 0x77, 'A' }, { 0x7c, 'b' },
	{ 0x39, 'C' }, { 0x5e, 'd' }, { 0x79, 'E' }, { 0x71, 'F' }, { 0x76, 'H' }, { 0x38, 'L' },
	{ 0x00, ' ' }, { 0x40, '-' }, { 0x08, '_' }, { 0x63, '*' }, { 0x36, 'N' }, { 0x30, '|' },
	{ 0x74, 'h' }, { 0x6e, 'y' }, { 0x55, 'm' }, { 0x50, 'r' }, { 0x73, 'P' }, { 0x78, 't' },
};

struct board board_like(const char *face)
{
	struct board board = { 0 };

	for (; *face; face++) {
		uint8_t grid = *face == '8' ? ++board.digit_count : board.digit_count;
		struct board_digit *digit = &board.digits[grid - 1];

		digit->segments = 7;
		if (*face == '.')
			digit->leds[7] = (struct led){ grid, 8 };
		if (*face == ':')
			picture_add(&digit->colon, (struct led){ grid, 9 });
		for (uint8_t seg = 1; seg <= 7; seg++)
			digit->leds[seg - 1] = (struct led){ grid, seg };
	}
	return board;
}

const char *reading(const struct board *board, const struct face *face)
{
	static char text[3 * DIGITS_MAX + 1];
	char *end = text;

	for (unsigned i = 0; i < board->digit_count; i++) {
		*end = '?';
		for (size_t j = 0; j < ARRAY_SIZE(readings); j++)
			if (readings[j].mask == (face->segments[i] & 0x7f))
				*end = readings[j].character;
		end++;
		if (face->segments[i] & 0x80)
			*end++ = '.';
		if (face->colons >> i & 1)
			*end++ = ':';
	}
	*end = '\0';
	return text;
}

struct content content_of(enum content_use use, const char *json)
{
	struct error err = { 0 };
	struct content content = { 0 };
	char quoted[256] = "";
	json_object *object;

	/* Single quotes keep the tables legible. */
	for (size_t i = 0; json[i] && i < sizeof(quoted) - 1; i++)
		quoted[i] = json[i] == '\'' ? '"' : json[i];
	object = json_parse_object(quoted, strlen(quoted), 8, &err);
	ck_assert_msg(object && content_from_json(&content, use, object, &err) == 0, "%s: %s", json,
		      err.message);
	json_object_put(object);
	return content;
}
