/* SPDX-License-Identifier: MIT */
#include "display/playlist.h"
#include "display-fixture.h"
#include "runner.h"

static struct playlist list;
static struct rendering last;
static int64_t now, wall_offset;
static bool power;

static void set_up(void)
{
	playlist_init(&list);
	now = wall_offset = 0;
	power = true;
}

static void tear_down(void)
{
	playlist_clear(&list);
}

static const char *at(int64_t ms)
{
	struct board board = board_like("8.8.8.8.");
	struct content idle = content_of(USE_PAGE, "{'text':'----'}");
	struct scene scene = { .board = &board };

	now = ms * NS_PER_MS;
	scene.now = (struct moment){ now, now + wall_offset };
	last = playlist_play(&list, &idle, power, scene);
	content_clear(&idle);
	return reading(&board, &last.face);
}

static void put_page(const char *name, const char *json, bool declared)
{
	struct content content = content_of(USE_PAGE, json);

	playlist_put(&list, name, &content, declared, now);
	content_clear(&content);
}

static void put(const char *name, const char *json)
{
	put_page(name, json, false);
}

static void notify(const char *json)
{
	struct content content = content_of(USE_NOTIFICATION, json);

	playlist_notify(&list, &content, now);
	content_clear(&content);
}

START_TEST(pages_rotate_by_their_dwell_times)
{
	put_page("a", "{'text':'A','dwell_s':1}", true);
	put_page("b", "{'text':'b'}", true);
	ck_assert_str_eq(at(0), "A   ");
	ck_assert_int_eq(last.next_change, NS_PER_S);
	ck_assert_str_eq(at(1000), "b   ");
	ck_assert_str_eq(at(5999), "b   ");
	ck_assert_str_eq(at(6000), "A   ");
}
END_TEST

START_TEST(a_lone_page_needs_no_timer)
{
	put("a", "{'text':'A'}");
	ck_assert_str_eq(at(60000), "A   ");
	ck_assert_int_eq(last.next_change, NEVER);
}
END_TEST

START_TEST(only_the_highest_priority_shows_until_it_expires)
{
	put("high", "{'text':'H','priority':60,'ttl_s':30}");
	put("low", "{'text':'L','ttl_s':40}");
	ck_assert_str_eq(at(0), "H   ");
	wall_offset = 3600 * NS_PER_S; /* lifetimes take no notice */
	ck_assert_str_eq(at(29999), "H   ");
	ck_assert_int_eq(last.next_change, 30 * NS_PER_S);
	ck_assert_str_eq(at(30000), "L   ");
	ck_assert_str_eq(at(40000), "----");
}
END_TEST

START_TEST(setting_a_page_again_renews_its_life_but_not_its_turn)
{
	put("a", "{'text':'A','ttl_s':6}");
	put("b", "{'text':'b'}");
	ck_assert_str_eq(at(0), "b   ");
	ck_assert_str_eq(at(4000), "b   ");
	put("a", "{'text':'A2','ttl_s':6}");
	put("b", "{'text':'b2'}");
	ck_assert_str_eq(at(4001), "b2  ");
	ck_assert_str_eq(at(5000), "A2  ");
	ck_assert_str_eq(at(9999), "A2  ");
}
END_TEST

START_TEST(a_scrolling_page_finishes_its_pass)
{
	put_page("long", "{'text':'123456','scroll_ms':1000,'dwell_s':1}", true);
	put_page("b", "{'text':'b'}", true);
	ck_assert_str_eq(at(0), "1234");
	ck_assert_str_eq(at(7000), "6   ");
	ck_assert_str_eq(at(8999), "    ");
	ck_assert_str_eq(at(9000), "b   ");
	ck_assert_str_eq(at(14000), "1234");
}
END_TEST

START_TEST(only_new_content_restarts_the_scroll)
{
	put("a", "{'text':'123456'}");
	at(0);
	ck_assert_str_eq(at(900), "2345");
	put("a", "{'text':'123456'}");
	ck_assert_str_eq(at(900), "2345");
	put("a", "{'text':'A54321'}");
	ck_assert_str_eq(at(900), "A543");
}
END_TEST

START_TEST(text_that_keeps_changing_cannot_keep_the_panel)
{
	bool rotated = false;

	put("b", "{'text':'b'}");
	for (int second = 0; second < 20 && !rotated; second++) {
		put("a", second % 2 ? "{'text':'123456'}" : "{'text':'A54321'}");
		rotated = at(second * 1000)[0] == 'b';
	}
	ck_assert(rotated);
}
END_TEST

START_TEST(a_changing_number_scrolls_on_and_blinks_on)
{
	put("a", "{'number':123450}");
	at(0);
	put("a", "{'number':123451}");
	ck_assert_str_eq(at(1200), "3451");
	put("a", "{'text':'1','blink_ms':500}");
	ck_assert_str_eq(at(1300), "1   ");
	put("a", "{'text':'2','blink_ms':500}");
	ck_assert_str_eq(at(1800), "    ");
}
END_TEST

START_TEST(frequent_interruptions_starve_no_page)
{
	char seen[4] = "";

	put_page("a", "{'text':'A'}", true);
	put_page("b", "{'text':'b'}", true);
	put_page("c", "{'text':'C'}", true);
	for (int turn = 0; turn < 3; turn++) {
		seen[turn] = at(turn * 6000)[0];
		if (_i == 0)
			put("x", "{'text':'1','ttl_s':5.5,'priority':90}");
		else
			notify("{'text':'1'}");
		ck_assert_str_eq(at(turn * 6000 + 1), "1   ");
	}
	ck_assert_str_eq(seen, "AbC");
}
END_TEST

START_TEST(a_countdown_notification_runs_out)
{
	notify("{'countdown':30}");
	at(0);
	ck_assert_str_eq(at(34999), " 0.00");
	ck_assert_str_eq(at(35000), "----");
}
END_TEST

START_TEST(skipping_goes_both_ways_and_wraps)
{
	put_page("a", "{'text':'A'}", true);
	put_page("low", "{'text':'L','priority':1}", true);
	put_page("b", "{'text':'b'}", true);
	put_page("c", "{'text':'C'}", true);
	at(0);
	playlist_skip(&list, true);
	ck_assert_str_eq(at(1), "b   ");
	playlist_skip(&list, false);
	playlist_skip(&list, false);
	ck_assert_str_eq(at(2), "C   ");
}
END_TEST

START_TEST(a_command_covers_a_declared_page_for_its_lifetime)
{
	put_page("a", "{'text':'d','priority':90}", true);
	put("a", "{'text':'C','ttl_s':20}");
	ck_assert_str_eq(at(0), "C   ");
	ck_assert_str_eq(at(19000), "C   ");
	ck_assert_str_eq(at(20000), "d   ");
}
END_TEST

START_TEST(notifications_queue_and_show_once)
{
	put("a", "{'text':'A'}");
	notify("{'text':'1'}");
	notify("{'text':'2','duration_s':0.5}");
	ck_assert_str_eq(at(0), "1   ");
	ck_assert_str_eq(at(4999), "1   ");
	ck_assert_str_eq(at(5000), "2   ");
	ck_assert_str_eq(at(5500), "A   ");
	ck_assert_int_eq(last.next_change, NEVER);
}
END_TEST

START_TEST(a_long_notification_gets_a_whole_pass)
{
	notify("{'text':'123456','scroll_ms':1000}");
	at(0);
	ck_assert_str_eq(at(7999), "6   ");
	ck_assert_str_eq(at(9000), "----");
}
END_TEST

START_TEST(a_held_notification_stays_until_dismissed)
{
	notify("{'text':'H','hold':true}");
	at(0);
	ck_assert_str_eq(at(1000000), "H   ");
	playlist_dismiss(&list, power);
	ck_assert_str_eq(at(1000000), "----");
}
END_TEST

START_TEST(in_the_dark_a_waking_notification_goes_first)
{
	power = false;
	notify("{'text':'H','hold':true}");
	notify("{'text':'A','wake':true}");
	ck_assert_str_eq(at(0), "A   ");
	ck_assert_str_eq(at(5000), "H   ");
}
END_TEST

START_TEST(text_scrolls_on_when_only_its_numbers_change)
{
	put("a", "{'text':'AAAA 99.5 b','scroll_ms':100}");
	at(0);
	/* Ten passes of 16 steps, then the rest of 2 steps and 5 more. */
	ck_assert_str_eq(at(16700), "99.5 ");
	put("a", "{'text':'AAAA -1000 b','scroll_ms':100}");
	ck_assert_str_eq(at(16700), "-100");
	ck_assert_str_eq(at(16800), "1000");
}
END_TEST

START_TEST(text_scrolls_on_when_a_padded_number_grows)
{
	put("a", "{'text':'AAAA  990 b','scroll_ms':100}");
	at(0);
	ck_assert_str_eq(at(700), " 990");
	put("a", "{'text':'AAAA 1010 b','scroll_ms':100}");
	ck_assert_str_eq(at(700), "1010");
}
END_TEST

START_TEST(a_value_comes_back_behind_its_label)
{
	put("a", "{'number':1234,'label':'Ab'}");
	ck_assert_str_eq(at(0), "Ab  ");
	notify("{'text':'1','duration_s':1.5}");
	ck_assert_str_eq(at(100), "1   ");
	ck_assert_str_eq(at(1600), "Ab  ");
	ck_assert_str_eq(at(2600), "1234");
	playlist_show(&list, playlist_find(&list, "a", false));
	ck_assert_str_eq(at(2700), "Ab  ");
}
END_TEST

START_TEST(a_named_notification_replaces_its_namesake_and_gets_its_whole_time)
{
	notify("{'text':'1','name':'volume'}");
	notify("{'text':'A','name':'door'}");
	ck_assert_str_eq(at(0), "1   ");
	at(4000);
	notify("{'text':'b','name':'door'}");
	notify("{'text':'2','name':'volume'}");
	at(4000);
	ck_assert_str_eq(at(8999), "2   ");
	ck_assert_str_eq(at(9000), "b   ");
	ck_assert_str_eq(at(14000), "----");
}
END_TEST

START_TEST(a_page_that_jumps_the_queue_starves_no_other)
{
	put_page("a", "{'text':'A'}", true);
	put_page("b", "{'text':'b'}", true);
	put_page("c", "{'text':'C'}", true);
	put_page("low", "{'text':'L','priority':1}", true);
	at(0);
	playlist_show(&list, playlist_find(&list, "low", true));
	ck_assert_str_eq(at(5000), "b   ");
	playlist_show(&list, playlist_find(&list, "a", true));
	ck_assert_str_eq(at(6000), "A   ");
	ck_assert_str_eq(at(11000), "C   ");
}
END_TEST

SUITE(playlist)
{
	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, pages_rotate_by_their_dwell_times);
	tcase_add_test(tests, a_lone_page_needs_no_timer);
	tcase_add_test(tests, only_the_highest_priority_shows_until_it_expires);
	tcase_add_test(tests, setting_a_page_again_renews_its_life_but_not_its_turn);
	tcase_add_test(tests, a_scrolling_page_finishes_its_pass);
	tcase_add_test(tests, only_new_content_restarts_the_scroll);
	tcase_add_test(tests, text_that_keeps_changing_cannot_keep_the_panel);
	tcase_add_test(tests, a_changing_number_scrolls_on_and_blinks_on);
	tcase_add_loop_test(tests, frequent_interruptions_starve_no_page, 0, 2);
	tcase_add_test(tests, a_countdown_notification_runs_out);
	tcase_add_test(tests, skipping_goes_both_ways_and_wraps);
	tcase_add_test(tests, a_command_covers_a_declared_page_for_its_lifetime);
	tcase_add_test(tests, notifications_queue_and_show_once);
	tcase_add_test(tests, a_long_notification_gets_a_whole_pass);
	tcase_add_test(tests, a_held_notification_stays_until_dismissed);
	tcase_add_test(tests, in_the_dark_a_waking_notification_goes_first);
	tcase_add_test(tests, text_scrolls_on_when_only_its_numbers_change);
	tcase_add_test(tests, text_scrolls_on_when_a_padded_number_grows);
	tcase_add_test(tests, a_value_comes_back_behind_its_label);
	tcase_add_test(tests, a_named_notification_replaces_its_namesake_and_gets_its_whole_time);
	tcase_add_test(tests, a_page_that_jumps_the_queue_starves_no_other);
}
