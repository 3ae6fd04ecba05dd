/* SPDX-License-Identifier: MIT */
#include "mqtt/page-menu.h"

#include "node-fixture.h"

/* Home Assistant warns past 100 changes in an hour. */
START_TEST(a_page_that_keeps_coming_and_going_stays_within_the_ration)
{
	struct page_menu menu = { 0 };
	unsigned changes = 0;

	start_node(NULL);
	configure(OFFLINE);
	pass_time(24 * HOUR);
	for (unsigned second = 0; second < 3600; second++) {
		send_command("pages/door", "%s", second % 2 ? "" : "open");
		if (clocks.mono >= page_menu_next_change(&menu) &&
		    page_menu_is_stale(&menu, hall())) {
			page_menu_take(&menu, hall(), clocks.mono);
			changes++;
		}
		if (second == 19)
			ck_assert_uint_eq(changes, 20);
		pass_time(NS_PER_S);
	}
	ck_assert_uint_ge(changes, 60);
	ck_assert_uint_lt(changes, 100);
	page_menu_clear(&menu);
}
END_TEST

START_TEST(no_option_is_called_none)
{
	struct page_menu menu = { 0 };

	start_node(NULL);
	configure(OFFLINE);
	send_command("pages/none", "%s", "1");
	send_command("pages/door", "%s", "2");
	page_menu_take(&menu, hall(), clocks.mono);
	ck_assert_str_eq(json_text(menu.names), "[\"door\"]");
	page_menu_clear(&menu);
}
END_TEST

SUITE(page_menu)
{
	add_node_fixture(tests);
	tcase_add_test(tests, a_page_that_keeps_coming_and_going_stays_within_the_ration);
	tcase_add_test(tests, no_option_is_called_none);
}
