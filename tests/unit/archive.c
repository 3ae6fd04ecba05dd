/* SPDX-License-Identifier: MIT */
/* What a restart brings back on a board whose clock is wrong for a while. */
#include <stdio.h>
#include <stdlib.h>

#include "display-fixture.h"
#include "node-fixture.h"

static const char *digits(void)
{
	const struct board *board = &panel_config(hall())->board;
	struct face face = board_read(board, &panel_shown(hall())->picture);

	face.colons = 0;
	return reading(board, &face);
}

static const struct item *page(const char *name)
{
	return playlist_find(panel_playlist(hall()), name, false);
}

/* The power is off for so long, and the clock then starts ten seconds after it stopped. */
static void boot_after(int64_t downtime, const char *ini)
{
	restart(ini);
	clocks.wall += 10 * NS_PER_S;
	restart(ini);
	step_clock(downtime - 10 * NS_PER_S);
}

START_TEST(saved_deadlines_follow_the_step_and_new_ones_do_not)
{
	start_node(NULL);
	configure(OFFLINE);
	send_command("pages/brief", "{\"text\":\"b\",\"ttl_s\":7200,\"priority\":1}");
	send_command("text", "{\"countdown\":%d}", 8 * 3600 + 25 * 60);
	restart(OFFLINE);
	send_command("pages/new", "{\"text\":\"n\",\"ttl_s\":60,\"priority\":1}");
	step_clock(8 * HOUR);
	ck_assert_str_eq(digits(), "2500");
	ck_assert_ptr_null(page("brief"));

	restart(OFFLINE);
	ck_assert_str_eq(digits(), "2500");
	pass_time(MINUTE - 1);
	ck_assert_ptr_nonnull(page("new"));
	pass_time(1);
	ck_assert_ptr_null(page("new"));
}
END_TEST

START_TEST(a_deadline_set_in_the_future_runs_from_the_start_and_keeps_its_time)
{
	start_node(NULL);
	configure(OFFLINE);
	send_command("text", "{\"countdown\":1800}");
	restart(OFFLINE);
	clocks.wall -= 5 * HOUR;
	restart(OFFLINE);
	ck_assert_str_eq(digits(), "3000");
	pass_time(MINUTE);
	ck_assert_str_eq(digits(), "2900");

	restart(OFFLINE);
	step_clock(5 * HOUR + 9 * MINUTE);
	ck_assert_str_eq(digits(), "2000");
}
END_TEST

START_TEST(a_countdown_that_has_finished_stays_finished)
{
	start_node(NULL);
	configure(OFFLINE);
	send_command("text", "{\"countdown\":1800}");
	boot_after(HOUR, OFFLINE);
	step_clock(-HOUR);
	ck_assert_str_eq(digits(), " 000");
	restart(OFFLINE);
	ck_assert_str_eq(digits(), " 000");
}
END_TEST

static void count(void *context)
{
	++*(unsigned *)context;
}

START_TEST(a_step_of_the_clock_and_of_the_schedule_are_both_saved)
{
	unsigned calls = 0;
	struct observer observer = { .unsaved = count, .context = &calls };

	start_node(NULL);
	configure(OFFLINE "idle = blank\nbrightness_schedule = 07:00 80, 22:00 10");
	node_observe(node, &observer);
	step_clock(HOUR);
	ck_assert_uint_eq(calls, 1);
	pass_time(6 * HOUR - NS_PER_S);
	ck_assert_uint_eq(calls, 1);
	pass_time(NS_PER_S);
	ck_assert_uint_eq(calls, 2);
	node_unobserve(&observer);
}
END_TEST

START_TEST(a_reload_does_not_restart_a_configured_countdown)
{
	start_node(NULL);
	configure(OFFLINE "[page hall.tea]\ncountdown = 1800");
	pass_time(MINUTE);
	configure(OFFLINE "brightness = 9\n[page hall.tea]\ncountdown = 1800");
	ck_assert_str_eq(digits(), "2900");
}
END_TEST

/* As the first release wrote it, after the steps 21:00 5 and then, with power false, 23:00 0. */
static const char *first_release(const char *power, const char *step)
{
	static char text[512];

	snprintf(text, sizeof(text),
		 "{\"format\":1,\"panels\":{\"hall\":{\"brightness\":5,%s,\"flip\":false,"
		 "\"configured_brightness\":50,\"configured_flip\":false,\"schedule_step\":%s,"
		 "\"icons\":{},\"pages\":{}}}}",
		 power, step);
	return text;
}

START_TEST(the_first_releases_schedule_switches_back_on_what_it_switched_off)
{
	start_node(first_release("\"power\":false,\"off_by_schedule\":true", "29453700000"));
	configure(OFFLINE "brightness_schedule = 07:00 80, 21:00 5, 23:00 0");
	ck_assert(!panel_shown(hall())->on);
	pass_time(7 * HOUR);
	ck_assert(panel_shown(hall())->on);
}
END_TEST

START_TEST(the_first_releases_scheduled_brightness_goes_with_the_schedule)
{
	start_node(first_release("\"power\":true,\"off_by_schedule\":false", "29453580005"));
	configure(OFFLINE);
	ck_assert_uint_eq(settings_brightness(panel_settings(hall())), 50);
}
END_TEST

START_TEST(past_its_limit_the_file_forgets_the_panel_that_has_been_gone_longest)
{
	char *text, *whole;
	struct error err;

	start_node(NULL);
	for (int i = 0; i < 3; i++) {
		char ini[128];

		snprintf(ini, sizeof(ini), OFFLINE_AS("p%d") "brightness_schedule = 1:00 1", i, i);
		configure(ini);
	}
	whole = archive_text(archive, SIZE_MAX);
	text = archive_text(archive, strlen(whole) - 1);
	ck_assert_uint_lt(strlen(text), strlen(whole));
	ck_assert(!strstr(text, "\"p0\"") && strstr(text, "\"p1\"") && strstr(text, "\"p2\""));
	ck_assert_int_eq(archive_load(archive, text, strlen(text), &err), 0);
	free(text);
	free(whole);
}
END_TEST

START_TEST(during_a_probe_pages_expire_and_notifications_wait)
{
	start_node(NULL);
	configure(OFFLINE);
	send_command("text", "{\"text\":\"1111\",\"ttl_s\":10}");
	send_command("notify", "2222");
	send_command("probe", "{\"leds\":[]}");
	pass_time(10 * NS_PER_S);
	ck_assert_ptr_null(page("main"));
	pass_time(50 * NS_PER_S);
	pass_time(4 * NS_PER_S);
	ck_assert_str_eq(digits(), "2222");
}
END_TEST

SUITE(archive)
{
	add_node_fixture(tests);
	tcase_add_test(tests, saved_deadlines_follow_the_step_and_new_ones_do_not);
	tcase_add_test(tests, a_deadline_set_in_the_future_runs_from_the_start_and_keeps_its_time);
	tcase_add_test(tests, a_countdown_that_has_finished_stays_finished);
	tcase_add_test(tests, a_step_of_the_clock_and_of_the_schedule_are_both_saved);
	tcase_add_test(tests, a_reload_does_not_restart_a_configured_countdown);
	tcase_add_test(tests, the_first_releases_schedule_switches_back_on_what_it_switched_off);
	tcase_add_test(tests, the_first_releases_scheduled_brightness_goes_with_the_schedule);
	tcase_add_test(tests, past_its_limit_the_file_forgets_the_panel_that_has_been_gone_longest);
	tcase_add_test(tests, during_a_probe_pages_expire_and_notifications_wait);
}
