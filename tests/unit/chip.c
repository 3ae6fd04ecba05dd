/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "chip/keys.h"
#include "chips.h"
#include "runner.h"

START_TEST(chips_are_found_by_name_or_alias_in_any_case)
{
	static const char *const aliases[] = { "HM1628", "fd628", "AiP1628", "PT6964", "tm1668" };
	struct error err;

	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		ck_assert_str_eq(chip_named(aliases[i])->name, "tm1628");
	ck_assert_str_eq(chip_named("FD650")->name, "tm1650");

	ck_assert_ptr_null(chip_find("tm1683", &err));
	assert_contains(err.message, "did you mean \"tm1638\"");
	ck_assert_ptr_null(chip_find("hd44780", &err));
	assert_contains(err.message, "the chips are tm1628, ");
}
END_TEST

/* From the datasheets' mode tables: grids x segments, or why there is no such mode. */
static const struct {
	const char *chip, *leds;
	int grids, segments;
	const char *cause;
} modes[] = {
	{ "tm1628", "G1-4.S12-14", 4, 13, NULL },
	{ "tm1628", "G5.S13", 5, 12, NULL },
	{ "tm1628", "G6.S12", 6, 11, NULL },
	{ "tm1628", "G7.S10", 7, 10, NULL },
	{ "tm1628", "G1.S11", .cause = "no SEG11" },
	{ "tm1628", "G1.S14 G5.S1", .cause = "no G1.S14 while it drives 5 grids" },
	{ "tm1628", "G8.S1", .cause = "it has 7 grids" },
	{ "tm1618", "G4.S14", 4, 8, NULL },
	{ "tm1618", "G7.S5", 7, 5, NULL },
	{ "tm1618", "G1.S6", .cause = "no SEG6" },
	{ "tm1620", "G5.S13", 5, 9, NULL },
	{ "fd620", "G5.S8", .cause = "while it drives 5 grids" },
	{ "tm1630", "G5.S8", 5, 7, NULL },
	{ "tm1630", "G1.S1", .cause = "no SEG1" },
	{ "tm1629c", "G8.S15", 8, 15, NULL },
	{ "tm1638", "G1.S11", .cause = "no SEG11" },
	{ "tm1652", "G5.S8", 5, 8, NULL },
	{ "tm1652", "G6.S7", 6, 7, NULL },
	{ "tm1652", "G6.S8", .cause = "while it drives 6 grids" },
};

START_TEST(the_mode_follows_from_the_leds)
{
	struct picture leds = picture_of(modes[_i].leds);
	struct error err;
	const struct chip_mode *mode = chip_mode_for(chip_named(modes[_i].chip), &leds, &err);

	if (modes[_i].cause) {
		ck_assert_ptr_null(mode);
		assert_contains(err.message, modes[_i].cause);
	} else {
		ck_assert_ptr_nonnull(mode);
		ck_assert_int_eq(mode->grids, modes[_i].grids);
		ck_assert_int_eq(__builtin_popcount(mode->segs), modes[_i].segments);
	}
}
END_TEST

/* From the datasheets' key tables. */
static const struct {
	const char *chip, *key;
	uint8_t bytes[KEY_BYTES_MAX];
} reads[] = {
	{ "tm1628", "K1.KS1", { 0x01 } },
	{ "tm1628", "K2.KS1", { 0x02 } },
	{ "tm1628", "K1.KS2", { 0x08 } },
	{ "tm1628", "K2.KS10", { 0, 0, 0, 0, 0x10 } },
	{ "tm1629c", "K0.KS1", { 0x08 } },
	{ "tm1629c", "K0.KS8", { 0, 0, 0, 0x80 } },
	{ "tm1638", "K3.KS1", { 0x01 } },
	{ "tm1638", "K2.KS3", { 0, 0x02 } },
	{ "tm1638", "K1.KS8", { 0, 0, 0, 0x40 } },
	{ "tm1618", "K2.KS5", { 0, 0, 0x02 } },
	{ "tm1630", "K2.KS2", { 0x10 } },
	{ "fd620", "K1.KS6", { 0, 0, 0x08 } },
	{ "tm1637", "K1.KS1", { 0xf7 } },
	{ "tm1637", "K1.KS8", { 0xf0 } },
	{ "tm1637", "K2.KS1", { 0xef } },
	{ "tm1637", "K2.KS8", { 0xe8 } },
	{ "tm1650", "K1.KS1", { 0x44 } },
	{ "tm1650", "K2.KS3", { 0x55 } },
	{ "tm1650", "K4.KS7", { 0x77 } },
	{ "ht16k33", "K1.KS0", { 0x01 } },
	{ "ht16k33", "K9.KS1", { 0, 0, 0, 0x01 } },
	{ "ht16k33", "K13.KS2", { 0, 0, 0, 0, 0, 0x10 } },
};

START_TEST(keys_are_where_the_datasheet_has_them)
{
	const struct chip *chip = chip_named(reads[_i].chip);
	uint8_t bytes[KEY_BYTES_MAX] = { 0 };
	struct error err;
	int key = key_parse(chip, "key", reads[_i].key, &err);
	struct key_label label = key_label(chip, key);
	uint64_t held;

	ck_assert_int_ge(key, 0);
	ck_assert_pstr_eq(label.text, reads[_i].key);
	ck_assert_int_eq(keys_decode(chip, reads[_i].bytes, &held), 0);
	ck_assert_uint_eq(held, KEY_BIT(key));
	keys_encode(chip, held, bytes);
	ck_assert_mem_eq(bytes, reads[_i].bytes, sizeof(bytes));
}
END_TEST

static const struct {
	const char *chip;
	uint8_t every_byte;
	int result;
} keyless_reads[] = {
	{ "tm1628", 0xe4, 0 }, /* all the bits that are not keys */
	{ "tm1629c", 0x77, 0 },	 { "tm1638", 0x88, 0 },
	{ "tm1637", 0xff, 0 },	/* its way of saying "none" */
	{ "tm1650", 0x15, 0 },	/* a key that has been let go */
	{ "tm1628", 0xff, -1 }, /* unplugged */
	{ "tm1629c", 0xff, -1 }, { "tm1638", 0xff, -1 },
	{ "tm1650", 0xff, -1 },
};

START_TEST(only_all_ones_is_a_fault_and_neither_is_a_key)
{
	uint8_t bytes[KEY_BYTES_MAX];
	uint64_t held = 0;

	memset(bytes, keyless_reads[_i].every_byte, sizeof(bytes));
	ck_assert_int_eq(keys_decode(chip_named(keyless_reads[_i].chip), bytes, &held),
			 keyless_reads[_i].result);
	ck_assert_uint_eq(held, 0);
}
END_TEST

START_TEST(keys_go_by_their_two_lines)
{
	static const char *const bad[] = { "K1", "K1.KS0", "K5.KS1", "K1.KS11", "K1.KS1 K2.KS1" };
	const struct chip *chip = chip_named("tm1628");
	struct error err;

	ck_assert_int_eq(key_parse(chip, "key.a", "k2.Ks10", &err), KEY_INDEX(2, 10));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		ck_assert_int_eq(key_parse(chip, "key.a", bad[i], &err), -1);
	ck_assert_int_eq(key_parse(chip_named("ht16k33"), "key.a", "K1.KS3", &err), -1);
	assert_contains(err.message, "from K1.KS0 to K13.KS2");
}
END_TEST

START_TEST(the_tm1650_has_one_code_for_ki1_with_ki2)
{
	uint64_t held;

	ck_assert_int_eq(keys_decode(chip_named("tm1650"), (const uint8_t[]){ 0x7d }, &held), 0);
	ck_assert_uint_eq(held, KEY_BIT(KEY_INDEX(2, 1)) | KEY_BIT(KEY_INDEX(2, 2)));
}
END_TEST

START_TEST(every_row_is_consistent)
{
	const struct chip *chip = chip_at(_i);

	ck_assert_ptr_eq(chip_named(chip->name), chip);
	ck_assert_uint_le(chip->ram_size, RAM_MAX);
	ck_assert_uint_le(chip->modes[chip->mode_count - 1].grids * chip->grid_size,
			  chip->ram_size);
	/* chip_mode_for() relies on each mode trading segments for grids. */
	for (unsigned i = 1; i < chip->mode_count; i++) {
		ck_assert_uint_gt(chip->modes[i].grids, chip->modes[i - 1].grids);
		ck_assert_uint_eq(chip->modes[i].segs & ~chip->modes[i - 1].segs, 0);
	}
	for (unsigned key = 0; key < KEYS_MAX; key++) {
		uint8_t bytes[KEY_BYTES_MAX + 1] = { 0 };
		uint64_t held = 0;

		if (!(chip->keys & KEY_BIT(key)))
			continue;
		keys_encode(chip, KEY_BIT(key), bytes);
		keys_decode(chip, bytes, &held);
		ck_assert_uint_eq(held, KEY_BIT(key));
		ck_assert_uint_eq(bytes[chip->key_layout.size], 0);
	}
}
END_TEST

SUITE(chip)
{
	tcase_add_test(tests, chips_are_found_by_name_or_alias_in_any_case);
	add_table_test(tests, the_mode_follows_from_the_leds, modes);
	add_table_test(tests, keys_are_where_the_datasheet_has_them, reads);
	add_table_test(tests, only_all_ones_is_a_fault_and_neither_is_a_key, keyless_reads);
	tcase_add_test(tests, keys_go_by_their_two_lines);
	tcase_add_test(tests, the_tm1650_has_one_code_for_ki1_with_ki2);
	tcase_add_loop_test(tests, every_row_is_consistent, 0, chip_count());
}
