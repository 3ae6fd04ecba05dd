/* SPDX-License-Identifier: MIT */
#include <stdlib.h>

#include "base/macros.h"
#include "display/strip.h"
#include "runner.h"

static struct glyph glyph_of(const char *text)
{
	struct strip strip = strip_from_text(text);
	struct glyph glyph = strip.tokens[0].glyph;

	ck_assert_uint_eq(strip.length, 1);
	free(strip.tokens);
	return glyph;
}

START_TEST(zero_to_three_match_the_tm1652_vector)
{
	ck_assert_uint_eq(glyph_of("0").narrow, 0x3f);
	ck_assert_uint_eq(glyph_of("1").narrow, 0x06);
	ck_assert_uint_eq(glyph_of("2").narrow, 0x5b);
	ck_assert_uint_eq(glyph_of("3").narrow, 0x4f);
}
END_TEST

/* Bits 0-13 are a b c d e f g1 g2 h j k l m n. */
START_TEST(wide_glyphs_use_the_documented_bits)
{
	ck_assert_uint_eq(glyph_of("-").wide, 0x00c0);
	ck_assert_uint_eq(glyph_of("T").wide, 0x1201);
	ck_assert_uint_eq(glyph_of("K").wide, 0x2470);
	ck_assert_uint_eq(glyph_of("/").wide, 0x0c00);
	ck_assert_uint_eq(glyph_of("\\").wide, 0x2100);
}
END_TEST

START_TEST(every_printable_character_has_a_glyph)
{
	for (char text[2] = "!"; text[0] <= '~'; text[0]++) {
		struct glyph glyph = glyph_of(text);

		if (strchr(".,:", text[0]))
			continue;
		ck_assert_msg(glyph.narrow && glyph.narrow < 0x80, "%s on 7 segments", text);
		ck_assert_msg(glyph.wide && glyph.wide < 0x4000, "%s on 14 segments", text);
	}
}
END_TEST

START_TEST(wide_capitals_and_figures_all_differ)
{
	const char *all = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

	for (const char *a = all; *a; a++)
		for (const char *b = a + 1; *b; b++)
			ck_assert_msg(font_glyph(*a).wide != font_glyph(*b).wide, "%c is %c", *a,
				      *b);
}
END_TEST

START_TEST(degree_and_micro_have_shapes)
{
	ck_assert_uint_eq(glyph_of("°").narrow, 0x63);
	ck_assert_uint_eq(glyph_of("°").wide, 0xe3);
	ck_assert_uint_eq(glyph_of("µ").narrow, 0x72);
}
END_TEST

static const char *const alike[][2] = {
	/* clang-format off */
	{ "éÅñüç", "eAnuc" },
	{ "e\u0301", "e" },
	{ "‐‑‒–—―−", "-------" },
	{ "´‘’‚‛′‹›«»“”„‟″", "''''''''\"\"\"\"\"\"\"" },
	{ "\u03bc", "µ" },
	{ "º℃℉˚⁰", "°°C°F°°" },
	{ "ßøłÆœ", "ssolAEoe" },
	{ "\u00a0\u202f\u2003\u3000", "    " },
	{ "…", "..." },
	{ "≠½¨😀\a", "     " },
	{ "€m³CO₂㎡", "Em3CO2m2" },
	{ "ＡＢ１２．５：", "AB12.5:" },
	{ "АВЕКМНОРСТХаеорсухЁ", "ABEKMHOPCTXaeopcyxE" },
	{ "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοόω", "ABEZHIKMNOPTYXoow" },
	{ "пжΠπ\u2126", "ПЖПП\u03a9" },
	{ "a\u00adb\u200bc\u200d\ufe0f\u2060\ufeff\u200e\u20e3d", "abcd" },
	{ "a\tb\nc\r\nd\re\u2028f", "a b c d e f" },
	/* clang-format on */
};

START_TEST(characters_fold)
{
	struct strip a = strip_from_text(alike[_i][0]), b = strip_from_text(alike[_i][1]);

	ck_assert_uint_eq(a.length, b.length);
	for (size_t i = 0; i < a.length; i++) {
		ck_assert_int_eq(a.tokens[i].kind, b.tokens[i].kind);
		ck_assert_uint_eq(a.tokens[i].glyph.wide, b.tokens[i].glyph.wide);
	}
	free(a.tokens);
	free(b.tokens);
}
END_TEST

START_TEST(all_of_russian_ukrainian_serbian_and_greek_shows)
{
	static const int32_t ranges[][2] = {
		{ 0x391, 0x3a1 }, { 0x3a3, 0x3ce }, { 0x400, 0x45f }, { 0x490, 0x491 }
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		for (int32_t letter = ranges[i][0]; letter <= ranges[i][1]; letter++) {
			int32_t folded[FOLDED_MAX];

			ck_assert_msg(font_fold(letter, folded) == 1 &&
					      font_glyph(folded[0]).narrow &&
					      font_glyph(folded[0]).wide,
				      "U+%04X", (unsigned)letter);
		}
	}
	ck_assert_uint_eq(glyph_of("П").narrow, 0x37);
	ck_assert_uint_eq(glyph_of("Г").narrow, 0x31);
}
END_TEST

START_TEST(missing_characters_are_found)
{
	const char *text = "5日 €é≠";

	ck_assert_int_eq(next_missing_character(&text), 0x65e5);
	ck_assert_int_eq(next_missing_character(&text), 0x2260);
	ck_assert_int_eq(next_missing_character(&text), -1);
}
END_TEST

START_TEST(turning_swaps_opposite_segments)
{
	ck_assert_uint_eq(font_turn(0x7d, 7), 0x6f); /* 6 is 9 */
	ck_assert_uint_eq(font_turn(0x06, 7), 0x30);
	ck_assert_uint_eq(font_turn(0x1201, 14), 0x1208); /* T stands on its bar */
	ck_assert_uint_eq(font_turn(0x2470, 14), 0x0986); /* K faces left */
}
END_TEST

SUITE(font)
{
	tcase_add_test(tests, zero_to_three_match_the_tm1652_vector);
	tcase_add_test(tests, wide_glyphs_use_the_documented_bits);
	tcase_add_test(tests, every_printable_character_has_a_glyph);
	tcase_add_test(tests, wide_capitals_and_figures_all_differ);
	tcase_add_test(tests, degree_and_micro_have_shapes);
	add_table_test(tests, characters_fold, alike);
	tcase_add_test(tests, all_of_russian_ukrainian_serbian_and_greek_shows);
	tcase_add_test(tests, missing_characters_are_found);
	tcase_add_test(tests, turning_swaps_opposite_segments);
}
