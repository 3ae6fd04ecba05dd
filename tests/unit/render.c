/* SPDX-License-Identifier: MIT */
#include <stdlib.h>

#include "display-fixture.h"
#include "runner.h"

#define DOTS "8.8.8.8."
#define CLOCK "88:88"
#define WEACT "8.8:8.8."
#define EIGHT "8.8.8.8.8.8.8.8."

/* 2026-03-29 00:59:58 UTC, two seconds before Europe's summer time. */
#define SPRING (INT64_C(1774745998) * NS_PER_S)

static struct rendering last;

static const char *shown(const char *face, const char *json, int64_t ms, bool flip)
{
	struct board board = board_like(face);
	struct content content = content_of(USE_PAGE, json);
	struct scene scene = { &board, flip, { ms * NS_PER_MS, SPRING + ms * NS_PER_MS }, 0, 0, 0 };

	last = render(&content, &scene);
	content_clear(&content);
	return reading(&board, &last.face);
}

/* In a reading, * is the degree sign, N is both strokes of a bar and | its left one. */
static const struct {
	const char *face, *content, *reads;
} stills[] = {
	{ DOTS, "{'text':'HE'}", "HE  " },
	{ DOTS, "{'text':' H E'}", " H E" },
	{ DOTS, "{'text':''}", "    " },
	{ DOTS, "{'text':'HE','align':'right'}", "  HE" },
	{ DOTS, "{'text':'HE','align':'center'}", " HE " },
	{ DOTS, "{'text':'HELL0','scroll':'never'}", "HELL" },
	{ DOTS, "{'text':'21.5°C','scroll':'never'}", "21.5*" },
	{ DOTS, "{'text':'1,2.3,4.'}", "1.2.3.4." },
	{ DOTS, "{'text':'.5'}", " .5  " },
	{ DOTS, "{'text':'1...'}", "1. . . " },
	{ DOTS, "{'text':'12:34'}", "12.34" },
	{ DOTS, "{'text':':1'}", " .1  " },
	{ CLOCK, "{'text':'12.3'}", "12_3" },
	{ CLOCK, "{'text':'.5'}", "_5  " },
	{ CLOCK, "{'text':'12:34'}", "12:34" },
	{ CLOCK, "{'text':'9:05'}", " 9:05" },
	{ CLOCK, "{'text':'12:3','align':'right'}", "12:3 " },
	{ WEACT, "{'text':'12.3'}", "12_3" },
	{ WEACT, "{'text':'1.234'}", "1.234" },
	{ WEACT, "{'text':'9:05'}", " 9:05" },
	{ "88:88:88", "{'text':'1:02:03','align':'right'}", " 1:02:03" },
	{ "88:88:88", "{'text':'9:05:30'}", " 9:05:30" },

	{ DOTS, "{'number':1.005,'decimals':2}", " 1.01" },
	{ DOTS, "{'number':7}", "   7" },
	{ DOTS, "{'number':21.5}", " 21.5" },
	{ DOTS, "{'number':21,'decimals':2}", "21.00" },
	{ DOTS, "{'number':3.14159}", "3.142" },
	{ DOTS, "{'number':-3.5,'unit':'°'}", "-3.5*" },
	{ DOTS, "{'number':22.5,'unit':'°C'}", "23*C" },
	{ DOTS, "{'number':123.4,'unit':'°C'}", "123.4" },
	{ DOTS, "{'number':0.29,'decimals':2,'unit':'EUR'}", " 0.29" },
	{ DOTS, "{'number':1.49,'unit':'bar'}", " 1.49" },
	{ DOTS, "{'number':-12.5,'unit':'°C'}", "-12.5" },
	{ DOTS, "{'number':-3.4,'unit':'°C'}", "-3*C" },
	{ DOTS, "{'number':-0.4,'unit':'˚C'}", " 0*C" },
	{ DOTS, "{'number':12.34,'unit':'Ah'}", "12Ah" },
	{ DOTS, "{'number':-0.0}", "   0" },
	{ DOTS, "{'number':25,'unit':'g'}", "25 9" },
	{ DOTS, "{'number':250,'unit':'g'}", " 250" },
	{ EIGHT, "{'number':1e-7}", "0.0000001" },
	{ "8888888888888888", "{'number':9007199254740991}", "9007199254740991" },
	{ DOTS, "{'number':99.996}", "100.0" },
	{ DOTS, "{'number':-0.04,'decimals':1}", "  0.0" },
	{ DOTS, "{'number':0.30000000000000004}", "  0.3" },
	{ CLOCK, "{'number':12.34}", "12_3" },
	{ CLOCK, "{'number':123.6}", " 124" },
	{ WEACT, "{'number':21.5}", " 21.5" },

	{ DOTS, "{'bar':0}", "    " },
	{ DOTS, "{'bar':37.5}", "N|  " },
	{ DOTS, "{'bar':37.5,'align':'right'}", "  1N" },
	{ DOTS, "{'bar':100}", "NNNN" },
	{ DOTS, "{'segments':[63,134]}", "01.  " },
	{ CLOCK, "{'segments':[63,134]}", "01  " },

	{ CLOCK, "{'countdown':0}", " 0:00" },
	{ CLOCK, "{'countdown':'2026-03-29T00:59:58Z'}", " 0:00" },
	{ CLOCK, "{'duration':3599.4}", "59:59" },
	{ CLOCK, "{'duration':3600}", "1h00" },
	{ CLOCK, "{'duration':5459,'scroll':'never'}", "1h30" },
	{ CLOCK, "{'duration':46799}", " 12h" },
	{ CLOCK, "{'duration':2592000}", " 30d" },
	{ CLOCK, "{'duration':1e9}", " 31y" },
	{ "88:88:88", "{'duration':5400}", " 1:30:00" },
	{ "88:8888", "{'duration':5400}", "  1h30" },
	{ EIGHT, "{'duration':2592000}", " 720.00.00" },
	{ "8888", "{'duration':754}", " 12m" },
	{ "8888", "{'duration':90}", "1m30" },
	{ "888", "{'duration':754}", "12m" },
	{ "88", "{'duration':45}", "45" },
	{ "88", "{'duration':754}", "--" },

	{ EIGHT, "{'number':21.5,'label':'HALL'}", "HALL 21.5" },
	{ EIGHT, "{'number':7,'label':'CH'}", "CH     7" },
	{ EIGHT, "{'number':7,'label':'CH','align':'left'}", "CH 7    " },
	{ EIGHT, "{'number':21.562,'unit':'°','label':'Ht'}", "Ht 21.56*" },
	{ EIGHT, "{'number':612,'label':'CO2'}", "C02  612" },
	{ EIGHT, "{'duration':90,'label':'tEA'}", "tEA  1.30" },
	{ EIGHT, "{'text':'AH','label':'Ht'}", "Ht AH   " },
	{ DOTS, "{'number':21.5,'label':'t'}", "t21.5" },
	{ DOTS, "{'number':21.5,'label':''}", " 21.5" },
	{ CLOCK, "{'duration':90,'label':'t'}", "t1:30" },
};

START_TEST(still_content_is_laid_out)
{
	ck_assert_str_eq(shown(stills[_i].face, stills[_i].content, 0, false), stills[_i].reads);
	ck_assert_int_eq(last.next_change, NEVER);
}
END_TEST

/* Read from the board's own side: 6 and 9 trade places, and 2, 5, 8 and 0 stay themselves. */
static const struct {
	const char *face, *content, *reads;
} flipped[] = {
	{ CLOCK, "{'text':'26:58'}", "85:92" },	   { CLOCK, "{'text':'6:05'}", "50:9 " },
	{ DOTS, "{'text':'2.568'}", "895.2" },	   { DOTS, "{'text':'256.8'}", "8.952" },
	{ DOTS, "{'text':'6'}", "   9" },	   { DOTS, "{'text':'26:58'}", "85.92" },
	{ DOTS, "{'segments':[253,0]}", "   .9" }, { DOTS, "{'number':2.5,'label':'H'}", "5.2 H" },
};

START_TEST(flipped_marks_stay_between_the_same_digits)
{
	ck_assert_str_eq(shown(flipped[_i].face, flipped[_i].content, 0, true), flipped[_i].reads);
}
END_TEST

START_TEST(long_text_rests_leaves_and_returns)
{
	static const char *const steps[] = { "12.34", "12.34", "12.34", "2.345", "345 ",  "45  ",
					     "5   ",  "    ",  "   1",	"  12.", " 12.3", "12.34" };

	for (int step = 0; step < (int)ARRAY_SIZE(steps); step++) {
		ck_assert_str_eq(
			shown(DOTS, "{'text':'12.345','scroll_ms':100}", step * 100 + 99, false),
			steps[step]);
		ck_assert_int_eq(last.next_change, (step + 1) * 100 * NS_PER_MS);
	}
	ck_assert_int_eq(last.pass, 800 * NS_PER_MS);
	ck_assert_int_eq(last.period, 1100 * NS_PER_MS);
}
END_TEST

START_TEST(a_scrolling_dot_never_lights_the_colon)
{
	ck_assert_str_eq(shown(WEACT, "{'text':'12.34'}", 0, false), "12_3");
	ck_assert_str_eq(shown(WEACT, "{'text':'12.34'}", 900, false), "2_34");
}
END_TEST

START_TEST(short_text_scrolls_on_request)
{
	ck_assert_str_eq(shown(DOTS, "{'text':'12','scroll':'always'}", 900, false), "2   ");
}
END_TEST

START_TEST(a_number_is_never_cut)
{
	const char *json = "{'number':12345.6,'unit':'C','scroll':'never'}";

	ck_assert_str_eq(shown(DOTS, json, 0, false), "1234");
	ck_assert_str_eq(shown(DOTS, json, 1500, false), "45.6C");
	ck_assert_str_eq(shown(DOTS, "{'number':-1e308}", 0, false), "-100");
}
END_TEST

START_TEST(a_tiny_number_scrolls_rather_than_show_as_zero)
{
	ck_assert_str_eq(shown(DOTS, "{'number':0.00042}", 1200, false), "0042");
}
END_TEST

/* Each is the label and then the value, since the two do not fit together. */
static const char *const labels_first[][4] = {
	{ DOTS, "{'number':21.5,'label':'Ht'}", "Ht  ", " 21.5" },
	{ DOTS, "{'number':612,'label':'2'}", "2   ", " 612" },
	{ DOTS, "{'number':5,'label':'HEAtEr'}", "HEAt", "   5" },
	{ DOTS, "{'text':'AHA','label':'t'}", "t   ", "AHA " },
	{ DOTS, "{'bar':25,'label':'t'}", "t   ", "N   " },
	{ CLOCK, "{'duration':90,'label':'Ht'}", "Ht  ", " 1:30" },
	{ EIGHT, "{'number':21.562,'decimals':3,'label':'HALL'}", "HALL    ", "   21.562" },
	{ EIGHT, "{'number':21.5,'unit':'°C','label':'HALL'}", "HALL    ", "   21.5*C" },
};

START_TEST(a_label_without_room_shows_alone_for_a_second)
{
	const char *const *row = labels_first[_i];

	ck_assert_str_eq(shown(row[0], row[1], 999, false), row[2]);
	ck_assert_int_eq(last.next_change, NS_PER_S);
	ck_assert_str_eq(shown(row[0], row[1], 1000, false), row[3]);
	ck_assert_int_eq(last.next_change, NEVER);
}
END_TEST

START_TEST(a_label_takes_nothing_from_a_scroll_or_a_short_turn)
{
	const char *json = "{'number':123456,'label':'Ht','scroll_ms':100}";

	ck_assert_str_eq(shown(DOTS, json, 999, false), "Ht  ");
	ck_assert_str_eq(shown(DOTS, json, 1299, false), "1234");
	ck_assert_str_eq(shown(DOTS, json, 1300, false), "2345");
	ck_assert_int_eq(last.pass, 1900 * NS_PER_MS);
	ck_assert_str_eq(shown(DOTS, "{'number':123,'label':'Ht','dwell_s':1}", 500, false),
			 " 123");
}
END_TEST

START_TEST(a_stopwatch_counts_whole_seconds)
{
	ck_assert_str_eq(shown(CLOCK, "{'stopwatch':0}", 999, false), " 0:00");
	ck_assert_str_eq(shown(CLOCK, "{'stopwatch':3598.5}", 1499, false), "59:59");
	ck_assert_int_eq(last.next_change, 1500 * NS_PER_MS);
	ck_assert_str_eq(shown(CLOCK, "{'stopwatch':3598.5}", 1500, false), "1h00");
}
END_TEST

START_TEST(only_a_countdown_to_a_date_follows_the_wall_clock)
{
	struct content date = content_of(USE_PAGE, "{'countdown':'2026-03-29T03:01:28+02:00'}");
	struct content span = content_of(USE_PAGE, "{'countdown':90}");
	struct board board = board_like(CLOCK);
	struct scene scene = { &board, .now = { 0, SPRING } };

	last = render(&date, &scene);
	ck_assert_str_eq(reading(&board, &last.face), " 1:30");
	scene.now.wall += 60 * NS_PER_S;
	last = render(&date, &scene);
	ck_assert_str_eq(reading(&board, &last.face), " 0:30");
	ck_assert_int_eq(countdown_end(&date, 0, scene.now), 30 * NS_PER_S);
	ck_assert_int_eq(countdown_end(&span, 0, scene.now), 90 * NS_PER_S);
	content_clear(&date);
	content_clear(&span);
}
END_TEST

START_TEST(a_followed_duration_out_of_range_is_dashes)
{
	struct content content = content_of(USE_PAGE, "{'duration':0}");
	struct board board = board_like(CLOCK);

	content.value = _i ? 1e300 : -90;
	last = render(&content, &(struct scene){ .board = &board });
	ck_assert_str_eq(reading(&board, &last.face), "----");
}
END_TEST

START_TEST(blinking_starts_lit)
{
	ck_assert_str_eq(shown(CLOCK, "{'text':'1:23','blink_ms':250}", 249, false), " 1:23");
	ck_assert_str_eq(shown(CLOCK, "{'text':'1:23','blink_ms':250}", 250, false), "    ");
	ck_assert_int_eq(last.next_change, 500 * NS_PER_MS);
}
END_TEST

START_TEST(a_countdown_rounds_up_and_stops)
{
	ck_assert_str_eq(shown(EIGHT, "{'countdown':3600}", 999, false), "   1.00.00");
	ck_assert_int_eq(last.next_change, NS_PER_S);
	ck_assert_str_eq(shown(EIGHT, "{'countdown':3600}", 1000, false), "    59.59");
	ck_assert_str_eq(shown(CLOCK, "{'countdown':5400}", 0, false), "1h30");
	ck_assert_str_eq(shown(CLOCK, "{'countdown':90}", 89999, false), " 0:01");
	ck_assert_str_eq(shown(CLOCK, "{'countdown':90}", 500000, false), " 0:00");
	ck_assert_int_eq(last.next_change, NEVER);
}
END_TEST

static const struct {
	const char *zone, *face, *content;
	int64_t ms;
	const char *reads;
} clocks[] = {
	{ "UTC0", CLOCK, "{'clock':true}", 0, "00:59" },
	{ "UTC0", EIGHT, "{'clock':true}", 1000, " 00.59.59 " },
	{ "UTC0", CLOCK, "{'clock':'12h'}", 0, "12:59" },
	{ "XXX-13", CLOCK, "{'clock':'12h'}", 0, " 1:59" },
	{ "UTC0", DOTS, "{'clock':'date'}", 0, "29.03" },
	{ "UTC0", CLOCK, "{'clock':'date'}", 0, "2903" },
	{ "UTC0", EIGHT, "{'clock':'date'}", 0, " 29.03.26 " },
	{ "UTC0", EIGHT, "{'clock':'%Y-%m'}", 0, "2026-03 " },
	{ "UTC0", CLOCK, "{'clock':'%-H:%M','blink_colon':true}", 0, " 0:59" },
	{ "UTC0", CLOCK, "{'clock':'%-H:%M','blink_colon':true}", 1000, " 059" },
	{ "CET-1CEST,M3.5.0,M10.5.0/3", CLOCK, "{'clock':true}", 1999, "01:59" },
	{ "CET-1CEST,M3.5.0,M10.5.0/3", CLOCK, "{'clock':true}", 2000, "03:00" },
};

START_TEST(clocks_show_local_time_and_change_on_the_second)
{
	setenv("TZ", clocks[_i].zone, 1);
	ck_assert_str_eq(shown(clocks[_i].face, clocks[_i].content, clocks[_i].ms, false),
			 clocks[_i].reads);
	ck_assert_int_eq(last.next_change, (clocks[_i].ms / 1000 + 1) * NS_PER_S);
}
END_TEST

SUITE(render)
{
	add_table_test(tests, still_content_is_laid_out, stills);
	add_table_test(tests, flipped_marks_stay_between_the_same_digits, flipped);
	tcase_add_test(tests, long_text_rests_leaves_and_returns);
	tcase_add_test(tests, a_scrolling_dot_never_lights_the_colon);
	tcase_add_test(tests, short_text_scrolls_on_request);
	tcase_add_test(tests, a_number_is_never_cut);
	tcase_add_test(tests, a_tiny_number_scrolls_rather_than_show_as_zero);
	add_table_test(tests, a_label_without_room_shows_alone_for_a_second, labels_first);
	tcase_add_test(tests, a_label_takes_nothing_from_a_scroll_or_a_short_turn);
	tcase_add_test(tests, a_stopwatch_counts_whole_seconds);
	tcase_add_test(tests, only_a_countdown_to_a_date_follows_the_wall_clock);
	tcase_add_loop_test(tests, a_followed_duration_out_of_range_is_dashes, 0, 2);
	tcase_add_test(tests, blinking_starts_lit);
	tcase_add_test(tests, a_countdown_rounds_up_and_stops);
	add_table_test(tests, clocks_show_local_time_and_change_on_the_second, clocks);
}
