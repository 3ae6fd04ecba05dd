/* SPDX-License-Identifier: MIT */
#include <stdio.h>
#include <string.h>

#include "bus/port.h"
#include "chip/keys.h"
#include "chip/shadow.h"
#include "chips.h"
#include "runner.h"

/* A shadow wired to a model. Expected bytes are the datasheets'; "|" parts transactions. */

#define ZEROS_12 " 00 00 00 00 00 00 00 00 00 00 00 00"

static struct shadow shadow;
static struct model model;
static struct frame frame;
static char wire[512];

static void send_step(struct step *step)
{
	for (struct transaction *t = step->transactions; t < step->transactions + step->count;
	     t++) {
		model_transfer(&model, t);
		for (unsigned i = 0; i < t->out_size; i++) {
			size_t used = strlen(wire);
			const char *joint = i ? " " : "|";

			snprintf(wire + used, sizeof(wire) - used, "%s%02x", used ? joint : "",
				 t->out[i]);
		}
	}
}

static void take(struct step (*next)(struct shadow *shadow))
{
	struct step step = next(&shadow);

	send_step(&step);
}

static const char *update(void)
{
	*wire = '\0';
	shadow_want_frame(&shadow, &frame);
	while (shadow_change(&shadow) != CHANGE_NONE)
		take(shadow_update);
	return wire;
}

static const char *scrub(void)
{
	*wire = '\0';
	do
		take(shadow_scrub);
	while (shadow.scrub_left);
	return wire;
}

static uint64_t read_keys(void)
{
	struct step step = shadow_read_keys(&shadow);
	uint64_t held = 0;

	send_step(&step);
	ck_assert_int_eq(keys_decode(model.chip, step.transactions[0].in, &held), 0);
	return held;
}

static void power_up(const char *name, const char *leds, unsigned level, unsigned current)
{
	const struct chip *chip = chip_named(name);
	struct error err;

	frame = (struct frame){ .picture = picture_of(leds), .level = level, .on = true };
	frame.mode = chip_mode_for(chip, &frame.picture, &err);
	model_init(&model, chip);
	shadow_init(&shadow, chip, port_cost(&(struct port){ .chip = chip, .model = &model }),
		    current, &frame);
}

static const struct {
	const char *chip, *leds;
	unsigned level;
	const char *bytes;
} start_ups[] = {
	{ "tm1628", "G1.S1-6 G1.S12-14", 1, "00|40|c0 3f 38" ZEROS_12 "|88" },
	{ "tm1628", "G5.S13", 2, "01|40|c0 00 00 00 00 00 00 00 00 00 10 00 00 00 00|89" },
	{ "tm1628", "G6.S12", 4, "02|40|c0 00 00 00 00 00 00 00 00 00 00 00 08 00 00|8b" },
	{ "tm1628", "G7.S1 G7.S10", 8, "03|40|c0" ZEROS_12 " 01 02|8f" },
	{ "tm1629c", "G1.S1-6 G8.S15", 8, "40|c0 3f 00" ZEROS_12 " 00 40|8f" },
	{ "tm1638", "G1.S9 G8.S8", 3, "40|c0 00 01" ZEROS_12 " 80 00|8a" },
	{ "tm1618", "G1.S1-5 G1.S12", 1, "00|40|c0 1f 08" ZEROS_12 "|88" },
	{ "tm1620", "G6.S8", 1, "02|40|c0 00 00 00 00 00 00 00 00 00 00 80 00|88" },
	{ "fd620", "G1.S7-8", 1, "00|40|c0 40 20 00 00 00 00 00 00 00 00|88" },
	{ "tm1630", "G1.S2-7 G2.S14", 1, "00|40|c0 7e 00 00 20 00 00 00 00 00 00|88" },
	{ "tm1630", "G5.S2", 1, "01|40|c0 00 00 00 00 00 00 00 00 02 00|88" },
	{ "hbs658", "G1.S1 G5.S7", 8, "40|c0 01 00 00 00 40|8f" },
	{ "tm1637", "G2.S8 G6.S1", 8, "40|c0 00 80 00 00 00 01|8f" },
	{ "tm1640", "G16.S1", 1, "40|c0" ZEROS_12 " 00 00 00 01|88" },
	{ "tm1650", "G1.S1-6 G4.S8", 1, "68 3f|6a 00|6c 00|6e 80|48 11" },
	{ "tm1650", "G1.S1", 8, "68 01|6a 00|6c 00|6e 00|48 01" },
	{ "fd655", "G1.S5", 1, "66 10|68 00|6a 00|6c 00|6e 00|48 21" },
	{ "fd655", "G5.S1", 3, "66 00|68 00|6a 00|6c 00|6e 01|48 01" },
	{ "fd6551", "G2.S1", 1, "66 00|68 01|6a 00|6c 00|6e 00|48 0f" },
	{ "ht16k33", "G1.S1-6 G8.S16", 16, "21|a0|00 3f 00" ZEROS_12 " 00 80|ef|81" },
	{ "max7219", "G1.S2-7 G8.S8", 1,
	  "0f 00|09 00|0b 07|01 7e|02 00|03 00|04 00|05 00|06 00|07 00|08 80|0a 00|0c 01" },
	{ "tm1652", "G1.S1-6", 15, "08 3f 00 00 00 00 00|18 fe" },
	{ "tm1652", "G6.S1", 1, "08 00 00 00 00 00 01|18 8f" },
};

START_TEST(start_up_and_scrub_send_mode_then_ram_then_control)
{
	const char *bytes = start_ups[_i].bytes, *control = strstr(bytes, "|48 ");
	char start_up[128];

	/* The TM1650 family, whose control command is 48, takes its RAM again once it is lit. */
	snprintf(start_up, sizeof(start_up), "%s%s%.*s", bytes, control ? "|" : "",
		 control ? (int)(control - bytes) : 0, bytes);
	power_up(start_ups[_i].chip, start_ups[_i].leds, start_ups[_i].level, 8);
	ck_assert_str_eq(update(), start_up);
	ck_assert_str_eq(update(), "");
	ck_assert_str_eq(scrub(), bytes);
	shadow_forget(&shadow);
	ck_assert_str_eq(update(), start_up);
}
END_TEST

START_TEST(the_tm1652_reverses_address_duty_and_current)
{
	static const char *const addresses[] = { "08 01", "88 01", "48 01",
						 "c8 01", "28 01", "a8 01" };
	static const char duties[] = "84c2a6e195d3b7f", *const currents[] = { "10", "18", "14",
									      "1c", "12", "1a",
									      "16", "1e" };

	power_up("tm1652", "G6.S2", 1, 8);
	frame.picture.grid[5] = 0;
	update();
	for (unsigned i = 0; i < ARRAY_SIZE(addresses); i++) {
		frame.picture.grid[i] = 1;
		ck_assert_str_eq(update(), addresses[i]);
	}
	for (frame.level = 15; frame.level; frame.level--)
		ck_assert_str_eq(update(),
				 ((char[]){ '1', '8', ' ', duties[frame.level - 1], 'f', 0 }));

	for (unsigned i = 0; i < ARRAY_SIZE(currents); i++) {
		power_up("tm1652", "G1.S1", 8, i + 1);
		ck_assert_str_eq(strrchr(update(), ' ') + 1, currents[i]);
	}
	frame.on = false;
	ck_assert_str_eq(update(), "18 0e");
	frame.level = 3;
	ck_assert_str_eq(update(), "");
}
END_TEST

START_TEST(write_mode_is_sent_again_after_a_key_read_and_only_then)
{
	power_up("tm1638", "", 4, 0);
	update();
	frame.picture.grid[7] = 0x06;
	ck_assert_str_eq(update(), "ce 06");
	read_keys();
	frame.level = 8;
	ck_assert_str_eq(update(), "8f");
	frame.picture = picture_of("G1-2.S1 G8.S1");
	ck_assert_str_eq(update(), "40|c0 01 00 01|ce 01");
}
END_TEST

START_TEST(stale_ram_is_never_lit)
{
	power_up("tm1638", "G1.S1", 4, 0);
	update();
	frame.on = false;
	frame.picture.grid[0] = 2;
	ck_assert_str_eq(update(), "83|c0 02");
	frame.on = true;
	frame.picture.grid[0] = 4;
	ck_assert_str_eq(update(), "c0 04|8b");
	frame.level = 8;
	frame.picture.grid[0] = 8;
	ck_assert_str_eq(update(), "c0 08|8f");
}
END_TEST

START_TEST(a_level_of_its_own_is_not_lost_when_switching_off_goes_first)
{
	power_up("max7219", "G1.S1", 4, 0);
	update();
	frame.level = 16;
	ck_assert_str_eq(update(), "0a 0f");
	frame.level = 2;
	frame.on = false;
	ck_assert_str_eq(update(), "0c 00|0a 01");
	frame.on = true;
	ck_assert_str_eq(update(), "0c 01");
}
END_TEST

START_TEST(a_new_mode_sets_the_chip_up_again)
{
	power_up("tm1628", "G1.S1", 1, 0);
	update();
	frame.mode += 3;
	ck_assert_str_eq(update(), "03|c0 01 00" ZEROS_12 "|88");
	power_up("tm1652", "G1.S1", 15, 8);
	update();
	frame.mode++;
	ck_assert_str_eq(update(), "18 ff");
}
END_TEST

static bool is_dark(struct frame shown)
{
	return !shown.on || picture_is_empty(&shown.picture);
}

static void update_in_the_dark(void)
{
	while (shadow_change(&shadow) != CHANGE_NONE) {
		take(shadow_update);
		ck_assert(is_dark(model_frame(&model)));
	}
}

static const char *const fussy_scanners[] = { "fd628", "tm1650", "ht16k33" };

START_TEST(keys_work_with_the_power_off_even_after_a_power_dip)
{
	const uint64_t key = KEY_BIT(KEY_INDEX(1, 1));

	power_up(fussy_scanners[_i], "G1-4.S1-8", 4, 0);
	frame.on = false;
	shadow_want_frame(&shadow, &frame);
	shadow_want_keys(&shadow, true);
	update_in_the_dark();
	model.held = key;
	ck_assert_uint_eq(read_keys(), key);

	model_init(&model, model.chip);
	scrub();
	update_in_the_dark();
	model.held = key;
	ck_assert_uint_eq(read_keys(), key);
}
END_TEST

static void want_random_frame(const struct chip *chip, uint64_t *seed)
{
	if (next_random(seed) % 8 == 0)
		frame.mode = &chip->modes[next_random(seed) % chip->mode_count];
	if (next_random(seed) % 4 == 0)
		frame.level = 1 + next_random(seed) % chip->levels;
	frame.on = next_random(seed) % 4;
	for (unsigned i = 0; i < GRIDS_MAX; i++) {
		if (next_random(seed) % 3 == 0)
			frame.picture.grid[i] = next_random(seed);
		frame.picture.grid[i] &= i < frame.mode->grids ? frame.mode->segs : 0;
	}
	shadow_want_frame(&shadow, &frame);
}

START_TEST(any_mix_of_updates_scrubs_and_reads_ends_on_the_frame)
{
	const struct chip *chip = chip_at(_i);
	uint64_t seed = _i;

	power_up(chip->name, "", 1, 8);
	shadow_want_keys(&shadow, chip->keys);
	for (unsigned round = 0; round < 300; round++) {
		struct frame shown;

		want_random_frame(chip, &seed);
		while (shadow_change(&shadow) != CHANGE_NONE) {
			take(shadow_update);
			if (shadow_is_complete(&shadow) && next_random(&seed) % 3 == 0)
				take(shadow_scrub);
			if (shadow_is_complete(&shadow) && chip->keys &&
			    next_random(&seed) % 3 == 0)
				read_keys();
		}
		shown = model_frame(&model);
		ck_assert(frame.on ? frame_equal(&shown, &frame) : is_dark(shown));
	}
}
END_TEST

SUITE(shadow)
{
	add_table_test(tests, start_up_and_scrub_send_mode_then_ram_then_control, start_ups);
	tcase_add_test(tests, the_tm1652_reverses_address_duty_and_current);
	tcase_add_test(tests, write_mode_is_sent_again_after_a_key_read_and_only_then);
	tcase_add_test(tests, stale_ram_is_never_lit);
	tcase_add_test(tests, a_level_of_its_own_is_not_lost_when_switching_off_goes_first);
	tcase_add_test(tests, a_new_mode_sets_the_chip_up_again);
	add_table_test(tests, keys_work_with_the_power_off_even_after_a_power_dip, fussy_scanners);
	tcase_add_loop_test(tests, any_mix_of_updates_scrubs_and_reads_ends_on_the_frame, 0,
			    chip_count());
}
