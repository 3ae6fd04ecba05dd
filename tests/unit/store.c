/* SPDX-License-Identifier: MIT */
#include "state/store.h"

#include "config-support.h"
#include "node-fixture.h"

/* Makes a change every so often for two hours, and counts the writes of the second. */
static unsigned steady_writes(struct write_budget *budget, int64_t interval)
{
	int64_t due = NEVER;
	unsigned writes = 0;

	for (int64_t now = 0; now < 2 * HOUR; now += interval) {
		if (due <= now) {
			write_budget_spend(budget, due, 1);
			writes += due >= HOUR;
			due = NEVER;
		}
		due = MIN(due, write_budget_due(budget, now));
	}
	return writes;
}

START_TEST(a_steady_stream_is_written_once_a_minute)
{
	static const int64_t intervals[] = { NS_PER_S / 10, NS_PER_S, 10 * NS_PER_S };
	struct write_budget budget = { 0 };

	ck_assert_uint_eq(steady_writes(&budget, intervals[_i]), 60);
}
END_TEST

START_TEST(a_few_changes_are_each_written_within_two_seconds)
{
	struct write_budget budget = { 0 };

	steady_writes(&budget, NS_PER_S);
	for (int64_t now = 3 * HOUR; now < 3 * HOUR + 36 * NS_PER_S; now += 3 * NS_PER_S) {
		ck_assert_int_lt(write_budget_due(&budget, now), now + 2 * NS_PER_S);
		write_budget_spend(&budget, write_budget_due(&budget, now), 1);
	}
}
END_TEST

START_TEST(a_flood_backs_off_after_three_writes)
{
	struct write_budget budget = { 0 };
	int64_t now = 0;

	for (int write = 0; write < 3; write++) {
		now = write_budget_due(&budget, now);
		write_budget_spend(&budget, now, 1000);
	}
	ck_assert_int_eq(now, 3 * NS_PER_S);
	ck_assert_int_gt(write_budget_due(&budget, now), 60 * NS_PER_S);
}
END_TEST

START_TEST(the_store_spends_its_budget)
{
	struct store *store;

	start_node(NULL);
	store = store_open(loop, node, archive, scratch_path("conf.d"));
	configure(OFFLINE);
	pass_time(NS_PER_S);
	for (int second = 0; second < 59; second++) {
		send_command("brightness", "%d", second + 1);
		pass_time(NS_PER_S);
	}
	ck_assert_uint_eq(strlen(disk_calls), 12 * strlen("SRS"));
	store_close(store);
}
END_TEST

/* Or a power cut could leave an empty file under the real name, or the old file after all. */
START_TEST(the_file_is_synced_before_it_is_renamed_and_the_directory_after)
{
	struct store *store;

	start_node(NULL);
	store = store_open(loop, node, archive, scratch_path("conf.d"));
	configure(OFFLINE);
	send_command("text", "A");
	store_close(store);
	ck_assert_str_eq(disk_calls, "SRS");
}
END_TEST

SUITE(store)
{
	add_node_fixture(tests);
	tcase_add_test(tests, the_store_spends_its_budget);
	tcase_add_test(tests, the_file_is_synced_before_it_is_renamed_and_the_directory_after);
	tcase_add_test(tests, a_flood_backs_off_after_three_writes);
	tcase_add_loop_test(tests, a_steady_stream_is_written_once_a_minute, 0, 3);
	tcase_add_test(tests, a_few_changes_are_each_written_within_two_seconds);
}
