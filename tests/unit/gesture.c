/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/clock.h"
#include "panel/gesture.h"
#include "runner.h"

struct history {
	int edges_ms[8]; /* down, up, down and so on; ends with 0 */
	const char *gestures;
};

static const struct history classic[] = {
	{ { 10, 100 }, "press_start@10 press_end@100 " },
	{ { 10, 609 }, "press_start@10 press_end@609 " },
	{ { 10, 1050 },
	  "press_start@10 long_press_start@610 repeat@810 repeat@1010 long_press_end@1050 " },
	{ { 10, 50, 200, 250 },
	  "press_start@10 press_end@50 press_start@200 press_end@250 multi_press_end*2@650 " },
	{ { 10, 20, 30, 40, 50, 60 },
	  "press_start@10 press_end@20 press_start@30 press_end@40 press_start@50 press_end@60 "
	  "multi_press_end*3@460 " },
	{ { 10, 50, 500, 550 }, "press_start@10 press_end@50 press_start@500 press_end@550 " },
	{ { 10, 50, 100, 750 },
	  "press_start@10 press_end@50 press_start@100 long_press_start@700 long_press_end@750 " },
};

static const struct history standard[] = {
	{ { 10, 100 }, "press_start@10 press_end@100 single_press@500 " },
	{ { 10, 850 },
	  "press_start@10 long_press_start@610 repeat@810 press_end@850 long_press_end@850 " },
	{ { 10, 50, 200, 250 },
	  "press_start@10 press_end@50 press_start@200 press_end@250 multi_press*2@650 " },
	{ { 10, 50, 500, 550 },
	  "press_start@10 press_end@50 single_press@450 press_start@500 press_end@550 "
	  "single_press@950 " },
	/* The release comes just as the press turns long, which gives the most at one step. */
	{ { 10, 50, 100, 700 },
	  "press_start@10 press_end@50 press_start@100 single_press@700 long_press_start@700 "
	  "press_end@700 long_press_end@700 " },
};

/* Steps only at an edge or at the tracker's own deadline, as the daemon does. */
static void check_history(const struct history *history, bool is_standard)
{
	struct gesture_rules rules = { .long_press = 600 * NS_PER_MS, .standard = is_standard };
	const int *edge = history->edges_ms;
	struct key_tracker key = { 0 };
	char log[512] = "";
	FILE *out = fmemopen(log, sizeof(log), "w");

	while (*edge || key_tracker_deadline(&key) != NEVER) {
		bool at_edge = *edge && *edge * NS_PER_MS <= key_tracker_deadline(&key);
		int64_t now = at_edge ? *edge++ * NS_PER_MS : key_tracker_deadline(&key);
		struct gesture found[GESTURES_MAX];
		unsigned count = key_tracker_step(&key, &rules, key.down != at_edge, now, found);

		for (unsigned i = 0; i < count; i++) {
			ck_assert(gesture_occurs(found[i].type, is_standard));
			fputs(gesture_name(found[i].type), out);
			if (found[i].clicks)
				fprintf(out, "*%u", found[i].clicks);
			fprintf(out, "@%d ", (int)(found[i].when / NS_PER_MS));
		}
	}
	fclose(out);
	ck_assert_str_eq(log, history->gestures);
}

START_TEST(edges_become_classic_gestures)
{
	check_history(&classic[_i], false);
}
END_TEST

START_TEST(edges_become_standard_gestures)
{
	check_history(&standard[_i], true);
}
END_TEST

SUITE(gesture)
{
	add_table_test(tests, edges_become_classic_gestures, classic);
	add_table_test(tests, edges_become_standard_gestures, standard);
}
