/* SPDX-License-Identifier: MIT */
#include <stdlib.h>

#include "base/clock.h"
#include "panel/settings.h"
#include "runner.h"

#define MIDNIGHT INT64_C(1774656000) /* 2026-03-28 00:00 UTC */
#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"
#define DAYS_TO_OCTOBER_25 211

static struct schedule_step steps[] = {
	{ 150, 5 }, { 7 * 60, 80 }, { 22 * 60, 10 }, { 23 * 60, 0 }
};
static struct panel_config config;
static struct settings settings;

static void set_up(void)
{
	setenv("TZ", "UTC0", 1);
	config = (struct panel_config){ .brightness = 50, .schedule = steps, .schedule_count = 4 };
	settings = (struct settings){ 0 };
	settings_configure(&settings, &config);
}

/* The brightness then, or 0 for off. Hours count on past 24. */
static unsigned at(int hour, int minute)
{
	settings_follow_schedule(&settings, &config,
				 (MIDNIGHT + hour * 3600 + minute * 60) * NS_PER_S);
	return settings_power(&settings) ? settings_brightness(&settings) : 0;
}

START_TEST(the_steps_follow_the_day)
{
	ck_assert_uint_eq(at(12, 0), 80);
	ck_assert_uint_eq(at(21, 59), 80);
	ck_assert_uint_eq(at(22, 0), 10);
	ck_assert_uint_eq(at(23, 0), 0);
	ck_assert_uint_eq(at(25, 0), 0);
	ck_assert_uint_eq(at(26, 30), 5);
}
END_TEST

START_TEST(a_command_stands_until_the_next_step)
{
	at(23, 30);
	settings_command_brightness(&settings, 33);
	ck_assert_uint_eq(at(26, 29), 33);
	ck_assert_uint_eq(at(26, 30), 5);
}
END_TEST

START_TEST(the_same_step_of_another_day_applies_again)
{
	at(12, 0);
	settings_command_brightness(&settings, 33);
	ck_assert_uint_eq(at(36, 0), 80);
}
END_TEST

START_TEST(a_panel_that_the_user_switched_off_stays_off)
{
	at(12, 0);
	settings_command_power(&settings, false);
	at(23, 0);
	ck_assert_uint_eq(at(31, 0), 0);
	ck_assert_uint_eq(settings_brightness(&settings), 80);
}
END_TEST

START_TEST(a_step_in_the_hour_that_summer_time_skips_is_not_lost)
{
	setenv("TZ", BERLIN, 1);
	ck_assert_uint_eq(at(24, 59), 0);
	ck_assert_uint_eq(at(25, 0), 5);
}
END_TEST

START_TEST(a_step_that_the_clock_jumps_over_still_overrules_a_command)
{
	at(20, 0);
	settings_command_brightness(&settings, 100);
	ck_assert_uint_eq(at(24, 30), 0);
	settings_command_power(&settings, true);
	ck_assert_uint_eq(at(24, 31), 10);
}
END_TEST

START_TEST(removing_the_schedule_at_night_brings_the_panel_back)
{
	at(22, 0);
	ck_assert_uint_eq(at(23, 0), 0);
	config.schedule_count = 0;
	settings_configure(&settings, &config);
	ck_assert_uint_eq(at(23, 1), 50);
}
END_TEST

START_TEST(the_hour_that_repeats_in_autumn_undoes_nothing)
{
	config.schedule = (struct schedule_step[]){ { 150, 0 }, { 7 * 60, 80 } };
	config.schedule_count = 2;
	setenv("TZ", BERLIN, 1);
	ck_assert_uint_eq(at(DAYS_TO_OCTOBER_25 * 24, 29), 80);
	for (int minute = 30; minute < 6 * 60; minute++)
		ck_assert_uint_eq(at(DAYS_TO_OCTOBER_25 * 24, minute), 0);
	ck_assert_uint_eq(at(DAYS_TO_OCTOBER_25 * 24 + 6, 0), 80);
}
END_TEST

START_TEST(a_boot_in_the_past_undoes_no_command)
{
	static const int boot_hours[] = { 6, 1, -9, -24 * 365 * 50 };

	at(7, 10);
	settings_command_brightness(&settings, 7);
	for (size_t i = 0; i < ARRAY_SIZE(boot_hours); i++) {
		settings_configure(&settings, &config);
		ck_assert_uint_eq(at(boot_hours[i], 17), 7);
		ck_assert_uint_eq(at(7, 12), 7);
	}
}
END_TEST

START_TEST(a_clock_that_was_days_ahead_does_not_freeze_the_schedule)
{
	at(24 * 9 + 12, 0);
	ck_assert_uint_eq(at(22, 0), 10);
	at(24 * 9 + 12, 0);
	settings_command_brightness(&settings, 7);
	ck_assert_uint_eq(at(21, 0), 7);
	ck_assert_uint_eq(at(22, 0), 10);
}
END_TEST

SUITE(settings)
{
	tcase_add_checked_fixture(tests, set_up, NULL);
	tcase_add_test(tests, the_steps_follow_the_day);
	tcase_add_test(tests, a_command_stands_until_the_next_step);
	tcase_add_test(tests, the_same_step_of_another_day_applies_again);
	tcase_add_test(tests, a_panel_that_the_user_switched_off_stays_off);
	tcase_add_test(tests, a_step_in_the_hour_that_summer_time_skips_is_not_lost);
	tcase_add_test(tests, a_step_that_the_clock_jumps_over_still_overrules_a_command);
	tcase_add_test(tests, removing_the_schedule_at_night_brings_the_panel_back);
	tcase_add_test(tests, the_hour_that_repeats_in_autumn_undoes_nothing);
	tcase_add_test(tests, a_boot_in_the_past_undoes_no_command);
	tcase_add_test(tests, a_clock_that_was_days_ahead_does_not_freeze_the_schedule);
}
