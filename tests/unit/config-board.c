/* SPDX-License-Identifier: MIT */
#include "config-support.h"

#define TM1628 BARE "chip = tm1628\n"
#define TV_BOX BARE "board = x96-max\n"

static void assert_digit(const struct board_digit *digit, const char *list)
{
	struct led leds[15] = { 0 };
	struct error err;
	int count = leds_parse("expected", list, leds, ARRAY_SIZE(leds), &err);

	ck_assert_uint_eq(digit->segments, count < 14 ? 7 : 14);
	ck_assert_mem_eq(digit->leds, leds, sizeof(leds));
}

/* The pins are from each chip's datasheet. */
static const struct {
	const char *text;
	unsigned digits, grids, keys;
	const char *last_digit;
} shapes[] = {
	{ TM1628, 7, 7, 20, "G7.S1-8" },
	{ TM1628 "digits = 4\n", 4, 4, 20, "G4.S1-8" },
	{ TM1628 "digits = 5\nkeys = no\n", 5, 5, 0, "G5.S1-8" },
	{ TM1628 "digits = 4\nicon.a = G6.S12\n", 4, 6, 20, "G4.S1-8" },
	{ TM1628 "digits = 4\ncommon = Anode\n", 4, 7, 20, "G1-7.S4" },
	{ TM1628 "digits = 2\ncolon.2 = G2.S8\nkey.a = K2.KS10\n", 2, 4, 1, "G2.S1-7" },
	{ TM1628 "digit.2 = G2.S8-1\ndigit.1 = G1.S1-7\n", 2, 4, 0, "G2.S8-1" },
	{ TM1628 "digit.1 = g1.s1-6 - g1.s14\nkeys = yes\n", 1, 4, 20, "G1.S1-6 - G1.S14" },
	{ TM1628 "digit.1 = G1.S1-7 G2.S1-8\n", 1, 4, 0, "G1.S1-7 G2.S1-8" },
	{ BARE "chip = tm1638\ncommon = anode\n", 10, 8, 24, "G1-8.S10" },
	{ BARE "chip = tm1629c\nsegments = 14\n", 8, 8, 8, "G8.S1-15" },
	{ BARE "chip = tm1629b\nsegments = 14\n", 8, 8, 0, "G8.S1-14" },
	{ BARE "chip = tm1630\n", 4, 4, 7, "G4.S2-8 G4.S14" },
	{ BARE "chip = tm1618\n", 5, 5, 5, "G5.S1-5 G5.S12-13" },
	{ BARE "chip = tm1618\ndigits = 4\n", 4, 4, 5, "G4.S1-5 G4.S12-14" },
	{ BARE "chip = fd620\ndigits = 4\nicon.a = G5.S1\n", 4, 5, 7, "G4.S1-7" },
	{ BARE "chip = tm1652\n", 6, 6, 0, "G6.S1-7" },
	{ BARE "chip = tm1652\ndigits = 5\n", 5, 5, 0, "G5.S1-8" },
	{ BARE "chip = tm1640\n", 16, 16, 0, "G16.S1-8" },

	/* A panel changes its board. */
	{ HALL "digits = 4\nkeys = no\n", 4, 8, 0, "G4.S1-8" },
	{ HALL "digit.8 = G8.S8-1\nkey.s8 = -\n", 8, 8, 7, "G8.S8-1" },
	{ HALL "colon.8 = G8.S8\nkey.more = K1.KS1\n", 8, 8, 9, "G8.S1-7" },
	{ TV_BOX "digits = 1\n", 1, 7, 0, "G1-7.S8" },
	{ TV_BOX "digit.5 = G1-7.S1\n", 5, 7, 0, "G1-7.S1" },
	{ TV_BOX "digit.1 = G1-7.S5\ndigit.4 = G1-7.S8\n", 4, 7, 0, "G1-7.S8" },
	{ TV_BOX "chip = tm1638\n", 4, 8, 0, "G1-7.S5" },
	{ BARE "board = tm1637-decimal\ndigit.5 = G6.S1-7\nkey.a = K1.KS1\n", 5, 6, 1, "G6.S1-7" },
	{ BARE "board = weact-tm1652\ncolon.2 = G4.S8\n", 4, 5, 0, "G4.S1-7" },

	/* One's own board may come later, and hides a built-in one. */
	{ TV_BOX "[board X96-Max]\nchip = tm1650\ndescription = mine\n", 4, 4, 28, "G4.S1-8" },
};

START_TEST(the_keys_give_a_board_its_shape)
{
	const struct board *board = &load(shapes[_i].text)->panels[0].board;

	ck_assert_uint_eq(board->digit_count, shapes[_i].digits);
	ck_assert_uint_eq(board->mode->grids, shapes[_i].grids);
	ck_assert_uint_eq(board->key_count, shapes[_i].keys);
	assert_digit(&board->digits[board->digit_count - 1], shapes[_i].last_digit);
}
END_TEST

START_TEST(keys_without_names_go_by_their_place)
{
	const struct board *board = &load(TM1628)->panels[0].board;
	const struct board_key *key = &board->keys[board_find_key(board, "k1_ks3")];

	ck_assert_uint_eq(key->index, KEY_INDEX(1, 3));
	ck_assert(!key->named);
}
END_TEST

START_TEST(a_panel_renames_moves_and_removes_icons_and_keys)
{
	const struct board *board =
		&load(HALL
		      "icon.wifi = G1.S9\nicon.led2 = G2.S10\nicon.led3 = -\nkey.play = K3.KS3\n")
			 ->panels[0]
			 .board;

	ck_assert_uint_eq(board->icon_count, 7);
	ck_assert_str_eq(board->icons[0].name, "led2");
	ck_assert_uint_eq(board->icons[0].leds.grid[1], 0x200);
	ck_assert_str_eq(board->icons[1].name, "led4");
	ck_assert_str_eq(board->icons[6].name, "wifi");
	ck_assert_uint_eq(board->icons[6].leds.grid[0], 0x100);

	ck_assert_uint_eq(board->key_count, 8);
	ck_assert_int_eq(board_find_key(board, "s2"), -1);
	ck_assert_uint_eq(board->keys[board_find_key(board, "play")].index, KEY_INDEX(3, 3));
}
END_TEST

START_TEST(a_later_file_can_take_things_away)
{
	const struct board *board;

	scratch_write("paneld.ini", TM1628 "digits = 4\nicon.a = G5.S1\nkey.a = K1.KS1\n");
	scratch_write("conf.d/a.ini", "[panel p]\nicon.a = -\nkeys = no\n");
	board = &load_file("paneld.ini")->panels[0].board;
	ck_assert_uint_eq(board->icon_count, 0);
	ck_assert_uint_eq(board->key_count, 0);
	ck_assert_uint_eq(board->mode->grids, 4);
}
END_TEST

static const struct mistake mistakes[] = {
	{ BARE, 1, "needs a board" },
	{ "[board b]\ndigits = 4\n", 1, "needs a chip" },
	{ BARE "board = led-n-key\non_key.s1 = dimmer\n[icon p.led1]\nlink = eth0\n", 3,
	  "unknown board \"led-n-key\"; did you mean \"led-and-key\"?" },
	{ BARE "board = TM1638\n", 3, "write \"chip = tm1638\"" },
	{ BARE "chip = led-and-key\n", 3, "write \"board = led-and-key\"" },
	{ BARE "chip = tm1682\n", 3, "did you mean \"tm1628\"?" },
	{ "[board b]\nchip = tm1628\ndigits = 9\n" BARE "board = b\n"
	  "[panel q]\nsimulated = yes\nboard = b\n",
	  3, "can drive 7 such digits here, not 9" },
	{ TM1628 "digits = 0\n", 4, "from 1 to 16" },
	{ TM1628 "segments = 14\n", 4, "too few SEG pins" },
	{ TM1628 "segments = 16\ndigits = 4\n", 4, "7 or 14" },
	{ BARE "chip = tm1652\ncommon = anode\n", 4, "cannot drive" },
	{ BARE "chip = tm1637\ncommon = anode\n", 4, "leave the key out" },
	{ BARE "chip = tm1650\ncommon = anode\n", 4, "leave the key out" },
	{ BARE "chip = tm1652\nkeys = yes\n", 4, "cannot read keys" },
	{ TM1628 "digit.1 = G1.S1-6\n", 4, "lists 6 LEDs" },
	{ TM1628 "digit.1 = 1.1\ndigit.2 = G2.S1-7\ncolon.2 = G2.S8\n", 4, "such as G3.S5" },
	{ TM1628 "digit.0 = G1.S1-7\n", 4, "from 1 to 16" },
	{ TM1628 "digit.1 = G1.S1-7\ndigit.3 = G3.S1-7\n", 1, "digit.2 is missing" },
	{ TM1628 "digits = 1\ndigit.1 = G1.S1-7\ndigit.2 = G2.S1-7\n", 6,
	  "last digit is number 1" },
	{ TM1628 "digits = 4\ncolon.5 = G5.S1\n", 5, "last digit is number 4" },
	{ TM1628 "digit.1 = G1.S1-7\ncommon = anode\n", 5, "no effect" },
	{ TM1628 "digit.1 = G1.S5-11\n", 4, "no SEG11" },
	{ TM1628 "digit.1 = G8.S1-7\n", 4, "it has 7 grids" },
	{ TM1628 "digit.1 = G7.S1-7\nicon.a = G1.S12\n", 5, "while it drives 7 grids" },
	{ TM1628 "digits = 7\nicon.a = G1.S12\n", 4, "while it drives 7 grids" },
	{ TM1628 "icon.a = G1.S12\n", 1, "while it drives 7 grids" },
	{ TM1628 "digit.1 = G1.S1-8\ncolon.1 = G1.S8\n", 5, "G1.S8 is already used by digit.1" },
	{ TM1628 "digit.1 = G1.S1-6 G1.S1\n", 4, "G1.S1 is already used by digit.1" },
	{ TM1628 "icon.a = G1.S9\nicon.b = G1.S9\n", 5, "already used by icon.a" },
	{ TM1628 "icon.a = G7.S1\n", 4, "already used by one of the digits" },
	{ TM1628 "icon.all = G1.S9\n", 4, "reserved" },
	{ TM1628 "key.a = K3.KS1\non_key.a = dimmer\n", 4, "no key K3.KS1" },
	{ TM1628 "key.a = K1.KS1\nkey.b = K1.KS1\n", 5, "already key.a" },
	{ TM1628 "keys = no\nkey.a = K1.KS1\n", 5, "no effect with keys = no" },
	{ TV_BOX "digits = 6\n", 4, "digit.5 is missing" },
	{ TV_BOX "digit.1 = G1-7.S7\n", 4, "G1.S7 is already used by digit.2" },
	{ TV_BOX "icon.usbb = -\n", 4, "no icon.usbb to take away" },
	{ TV_BOX "segments = 14\n", 4, "no effect" },
	{ HALL "chip = tm1637\n", 2, "board led-and-key does not fit here" },
	{ HALL "description = mine\n", 4, "belongs in [board]" },
};

START_TEST(one_mistake_gives_one_message)
{
	assert_mistake(&mistakes[_i]);
}
END_TEST

SUITE(config_board)
{
	add_config_fixture(tests);
	add_table_test(tests, the_keys_give_a_board_its_shape, shapes);
	tcase_add_test(tests, keys_without_names_go_by_their_place);
	tcase_add_test(tests, a_panel_renames_moves_and_removes_icons_and_keys);
	tcase_add_test(tests, a_later_file_can_take_things_away);
	add_table_test(tests, one_mistake_gives_one_message, mistakes);
}
