/* SPDX-License-Identifier: MIT */
#include "chip/model.h"
#include "chip/shadow.h"
#include "config/config.h"
#include "display/render.h"
#include "runner.h"

/* Each test runs on every built-in board. Loading them at all shows that they are valid. */

static struct builtin_board *boards;
static size_t board_count;

static void load_boards(void)
{
	boards = builtin_boards(&board_count);
}

static void free_boards(void)
{
	builtin_boards_free(boards, board_count);
}

static void claim(struct picture *used, const struct picture *leds)
{
	ck_assert(!picture_overlaps(used, leds));
	picture_merge(used, leds);
}

START_TEST(every_part_has_leds_and_keys_of_its_own)
{
	const struct board *board = &boards[_i].board;
	struct picture used = { 0 };
	uint64_t keys = 0;

	ck_assert_str_ne(boards[_i].description, "");
	for (unsigned i = 0; i < board->digit_count; i++) {
		const struct board_digit *digit = &board->digits[i];

		for (unsigned segment = 0; segment <= digit->segments; segment++) {
			struct picture led = { 0 };

			picture_add(&led, digit->leds[segment]);
			ck_assert(segment == digit->segments || !picture_is_empty(&led));
			claim(&used, &led);
		}
		claim(&used, &digit->colon);
	}
	for (unsigned i = 0; i < board->icon_count; i++)
		claim(&used, &board->icons[i].leds);
	for (unsigned i = 0; i < board->key_count; i++) {
		ck_assert(board->chip->keys & ~keys & KEY_BIT(board->keys[i].index));
		keys |= KEY_BIT(board->keys[i].index);
	}
}
END_TEST

/* What a chip shows after it has been sent a picture from power-on. */
static struct picture through_chip(const struct board *board, const struct picture *picture)
{
	const struct frame frame = {
		.picture = *picture, .mode = board->mode, .level = 1, .on = true
	};
	struct shadow shadow;
	struct model model;

	model_init(&model, board->chip);
	shadow_init(&shadow, board->chip, (struct burst_cost){ 1, 1 }, 8, &frame);
	while (shadow_change(&shadow) != CHANGE_NONE) {
		struct step step = shadow_update(&shadow);

		for (unsigned i = 0; i < step.count; i++)
			model_transfer(&model, &step.transactions[i]);
	}
	ck_assert(model_frame(&model).on);
	return model_frame(&model).picture;
}

START_TEST(text_survives_the_trip_through_the_chip)
{
	static const uint16_t numerals[] = { 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f };
	static const uint16_t wide_numerals[] = { 0x06, 0xdb, 0xcf, 0xe6 };
	const struct board *board = &boards[_i].board;
	bool wide = board->digits[0].segments == 14;
	bool has_colon = !picture_is_empty(&board->digits[1].colon);
	struct picture picture = { 0 };
	struct content content;
	char text[] = "12:345678";
	struct error err;
	struct face face;

	ck_assert_uint_le(board->digit_count,
			  wide ? ARRAY_SIZE(wide_numerals) : ARRAY_SIZE(numerals));
	text[board->digit_count + 1] = '\0';
	content_init(&content, USE_PAGE);
	ck_assert_int_eq(content_set_text(&content, "text", text, &err), 0);
	face = render(&content, &(struct scene){ .board = board }).face;
	content_clear(&content);
	board_paint(board, &face, &picture);
	for (unsigned i = 0; i < board->icon_count; i++)
		picture_merge(&picture, &board->icons[i].leds);

	picture = through_chip(board, &picture);

	face = board_read(board, &picture);
	ck_assert_uint_eq(face.colons, has_colon ? 0x02 : 0);
	for (unsigned i = 0; i < board->digit_count; i++)
		ck_assert_uint_eq(face.segments[i], (wide ? wide_numerals : numerals)[i] |
							    (i == 1 && !has_colon)
								    << board->digits[i].segments);
	for (unsigned i = 0; i < board->icon_count; i++)
		ck_assert(picture_overlaps(&picture, &board->icons[i].leds));
}
END_TEST

SUITE(config_builtin)
{
	load_boards();
	free_boards();
	tcase_add_checked_fixture(tests, load_boards, free_boards);
	tcase_add_loop_test(tests, every_part_has_leds_and_keys_of_its_own, 0, (int)board_count);
	tcase_add_loop_test(tests, text_survives_the_trip_through_the_chip, 0, (int)board_count);
}
