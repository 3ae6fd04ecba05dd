/* SPDX-License-Identifier: MIT */
#include <stdio.h>
#include <string.h>

#include "chip/picture.h"
#include "runner.h"

static const struct {
	const char *text, *leds;
} lists[] = {
	{ "G3.S5", " 3.5" },
	{ "g1.s1-3", " 1.1 1.2 1.3" },
	{ "G7-5.S4", " 7.4 6.4 5.4" },
	{ " G1.S1 - ,G16.S16\t", " 1.1 0.0 16.16" },
	{ "G1-2.S8-7", " 1.8 1.7 2.8 2.7" },
	{ "", "" },
};

START_TEST(lists_expand_in_the_order_written)
{
	struct led leds[4];
	struct error err;
	char text[64] = "";
	int count = leds_parse("digit.1", lists[_i].text, leds, 4, &err);

	ck_assert_int_ge(count, 0);
	for (int i = 0; i < count; i++)
		snprintf(text + strlen(text), 9, " %u.%u", leds[i].grid, leds[i].seg);
	ck_assert_str_eq(text, lists[_i].leds);
}
END_TEST

static const struct {
	const char *text, *cause;
} bad_lists[] = {
	{ "G1", "not an LED" },		{ "G1.S", "not an LED" },
	{ "G1.S1-", "not an LED" },	{ "G1.S1x", "not an LED" },
	{ "G-1.S1", "not an LED" },	{ "--", "not an LED" },
	{ "G0.S1", "out of range" },	{ "G1.S17", "out of range" },
	{ "G257.S1", "out of range" },	{ "G1.S1-99999999999999999999", "out of range" },
	{ "G1.S1-4 -", "more than 4" },
};

START_TEST(a_bad_list_names_its_field_and_cause)
{
	struct led leds[4];
	struct error err;

	ck_assert_int_eq(leds_parse("digit.1", bad_lists[_i].text, leds, 4, &err), -1);
	assert_contains(err.message, "digit.1");
	assert_contains(err.message, bad_lists[_i].cause);
}
END_TEST

START_TEST(pictures_are_sets_without_unwired_leds)
{
	struct picture a = { 0 }, b = { 0 };

	picture_add(&a, (struct led){ 0 });
	ck_assert(picture_is_empty(&a) && !picture_has(&a, (struct led){ 0 }));
	picture_add(&a, (struct led){ 3, 5 });
	picture_add(&b, (struct led){ 16, 16 });
	ck_assert_uint_eq(a.grid[2], 0x10);
	ck_assert(!picture_overlaps(&a, &b));
	picture_merge(&a, &b);
	ck_assert(picture_overlaps(&a, &b) && picture_has(&a, (struct led){ 16, 16 }));
}
END_TEST

SUITE(picture)
{
	add_table_test(tests, lists_expand_in_the_order_written, lists);
	add_table_test(tests, a_bad_list_names_its_field_and_cause, bad_lists);
	tcase_add_test(tests, pictures_are_sets_without_unwired_leds);
}
