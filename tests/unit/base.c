/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "base/charset.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/loop.h"
#include "base/parse.h"
#include "runner.h"

static const struct {
	const char *text;
	enum error_code code;
} bad_json[] = {
	{ "{\"a\":1} x", ERROR_INVALID_JSON },
	{ "{\"a\":1,}", ERROR_INVALID_JSON },
	{ "{\"a\":", ERROR_INVALID_JSON },
	{ "", ERROR_INVALID_JSON },
	{ "null", ERROR_WRONG_TYPE },
	{ "[1]", ERROR_WRONG_TYPE },
	{ "{\"text\\u0000x\":1}", ERROR_INVALID_VALUE },
	{ "{\"a\":\"\xc0\x80\"}", ERROR_INVALID_UTF8 },
	{ "{\"a\":\"\xed\xa0\x80\"}", ERROR_INVALID_UTF8 },
	{ "{\"a\":[[[[[[[[1]]]]]]]]}", ERROR_INVALID_JSON },
};

START_TEST(json_is_parsed_strictly)
{
	struct error err;

	ck_assert_ptr_null(
		json_parse_object(bad_json[_i].text, strlen(bad_json[_i].text), 8, &err));
	ck_assert_int_eq(err.code, bad_json[_i].code);
}
END_TEST

START_TEST(json_may_reach_the_depth_limit_and_escape_a_backslash)
{
	const char *text = "{\"a\":[[[[[[[\"\\\\u0000\"]]]]]]]}";
	struct error err;
	json_object *object = json_parse_object(text, strlen(text), 8, &err);

	ck_assert_str_eq(json_text(object), text);
	json_object_put(object);
}
END_TEST

START_TEST(numbers_print_as_they_were_typed)
{
	json_object *tenth = json_new_number(0.1), *five = json_new_number(5);

	ck_assert_str_eq(json_text(tenth), "0.1");
	ck_assert_str_eq(json_text(five), "5");
	json_object_put(tenth);
	json_object_put(five);
}
END_TEST

START_TEST(a_leading_zero_is_not_octal)
{
	struct error err;
	long value;

	ck_assert_int_eq(parse_long("clk", "017", 0, 99, &value, &err), 0);
	ck_assert_int_eq(value, 17);
	ck_assert_int_eq(parse_long("clk", "0x1B", 0, 99, &value, &err), 0);
	ck_assert_int_eq(value, 27);
	ck_assert_int_eq(parse_long("clk", "100", 0, 99, &value, &err), -1);
	ck_assert_str_eq(err.message, "clk must be from 0 to 99, not 100");
}
END_TEST

START_TEST(only_a_close_word_is_suggested)
{
	struct suggestion close = { .word = "brigthness" }, far = { .word = "zebra" };

	suggestion_offer(&close, "board");
	suggestion_offer(&close, "brightness");
	suggestion_offer(&far, "flip");
	ck_assert_str_eq(suggestion_phrase(&close), "; did you mean \"brightness\"?");
	ck_assert_str_eq(suggestion_phrase(&far), "");
}
END_TEST

START_TEST(errors_stay_utf8)
{
	struct error err;

	error_set(&err, ERROR_NOT_FOUND, "\xff", "no %s", "\xc3\xa9\xc3");
	ck_assert_str_eq(err.field, "?");
	ck_assert_str_eq(err.message, "no \xc3\xa9?");
}
END_TEST

static char fired[4];

static void note_timer(void *context)
{
	fired[strlen(fired)] = *(char *)context;
}

START_TEST(timers_fire_in_order_and_never_early)
{
	struct loop *loop = loop_new();
	int64_t start = monotonic_ns();
	struct timer timers[3];
	char names[] = "abc";

	for (int i = 0; i < 3; i++)
		timer_init(&timers[i], loop, note_timer, &names[i]);
	timer_set(&timers[2], start + NS_PER_MS);
	timer_set(&timers[1], start + 2 * NS_PER_MS);
	timer_set(&timers[0], start + 3 * NS_PER_MS);
	timer_stop(&timers[1]);
	while (strlen(fired) < 2)
		loop_step(loop);

	ck_assert_str_eq(fired, "ca");
	ck_assert_int_ge(monotonic_ns() - start, 3 * NS_PER_MS);
	loop_free(loop);
}
END_TEST

static const struct {
	const struct charset *charset;
	const char *bytes;
	size_t size;
	const char *text;
} encoded[] = {
	{ &latin_1, "21\xb0\x80\x9f", 5, "21°€Ÿ" },
	{ &latin_1, "\x81", 1, NULL },
	{ &utf_16le, "A\0\xac\x20\x3d\xd8\x00\xde", 8, "A€\U0001f600" },
	{ &utf_16be, "\xd8\x3d\xde\x00", 4, "\U0001f600" },
	{ &utf_16be, "\xd8\x3d\0A", 4, NULL },
	{ &utf_16be, "\xd8\x3d", 2, NULL },
	{ &utf_16be, "\xde\x00", 2, NULL },
	{ &utf_16le, "A\0B", 3, NULL },
	{ &utf_32le, "\x00\xf6\x01\0", 4, "\U0001f600" },
	{ &utf_32be, "\0\x11\0\0", 4, NULL },
};

START_TEST(other_charsets_become_utf8_or_are_refused)
{
	size_t size = encoded[_i].size;
	char *text = charset_to_utf8(encoded[_i].charset, encoded[_i].bytes, &size);

	ck_assert_pstr_eq(text, encoded[_i].text);
	ck_assert(!text || size == strlen(text));
	free(text);
}
END_TEST

SUITE(base)
{
	add_table_test(tests, other_charsets_become_utf8_or_are_refused, encoded);
	add_table_test(tests, json_is_parsed_strictly, bad_json);
	tcase_add_test(tests, json_may_reach_the_depth_limit_and_escape_a_backslash);
	tcase_add_test(tests, numbers_print_as_they_were_typed);
	tcase_add_test(tests, a_leading_zero_is_not_octal);
	tcase_add_test(tests, only_a_close_word_is_suggested);
	tcase_add_test(tests, errors_stay_utf8);
	tcase_add_test(tests, timers_fire_in_order_and_never_early);
}
