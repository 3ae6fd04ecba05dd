/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "chips.h"
#include "refresh/link.h"
#include "runner.h"

/* Links with their real threads, on simulated chips and a pty. GPIO is left to the system tests. */

static struct loop *loop;
static struct links *links;
static struct frame frame;
static uint64_t key_sets[256];
static unsigned key_set_count, status_count;

static void on_status(UNUSED void *context)
{
	status_count++;
}

static void on_keys(UNUSED void *context, uint64_t held, UNUSED uint64_t stuck, UNUSED int64_t when)
{
	ck_assert_uint_lt(key_set_count, ARRAY_SIZE(key_sets));
	key_sets[key_set_count++] = held;
}

static void set_up(void)
{
	loop = loop_new();
	links = links_new(loop, false);
}

static void tear_down(void)
{
	links_free(links);
	loop_free(loop);
}

static struct link_config config_of(const char *chip, const char *key, const char *value)
{
	struct link_config config = { chip_named(chip), .key_poll_ms = 10, .segment_current = 8 };
	struct error err;

	ck_assert_int_eq(wiring_set(&config.wiring, key, value, &err), 0);
	ck_assert_int_eq(wiring_finish(&config.wiring, config.chip, NULL, NULL), 0);
	return config;
}

static struct link *open_link(struct link_config config)
{
	static const struct link_listener listener = { on_status, on_keys };

	frame = (struct frame){ .mode = config.chip->modes, .level = 1, .on = true };
	return link_open(links, "test", &config, &frame, &listener, NULL);
}

static void flush(void)
{
	links_flush(links, NEVER);
}

START_TEST(only_changes_are_sent)
{
	struct link_config config = config_of("tm1638", "simulated", "yes");
	struct link *link = open_link(config);
	const struct link_stats *stats = link_stats(link);

	ck_assert_ptr_null(link_fault(link));
	flush();
	ck_assert_uint_eq(stats->update_bytes, 1 + 17 + 1);
	link_show(link, &frame);
	flush();
	frame.picture.grid[3] = 0x3f;
	link_show(link, &frame);
	flush();
	ck_assert_uint_eq(stats->update_bytes, 19 + 2);
	ck_assert_uint_eq(stats->frames, 2);
	ck_assert_uint_eq(stats->key_bytes + stats->scrub_bytes + stats->errors, 0);

	ck_assert(link_matches(link, &config) && links_responsive(links, NS_PER_S));
	config.chip = chip_named("tm1628");
	ck_assert(!link_matches(link, &config));
	link_close(link);
}
END_TEST

START_TEST(a_new_segment_current_costs_one_command_and_a_new_scrub_period_applies)
{
	struct link_config config = config_of("tm1652", "simulated", "yes");
	struct link *link = open_link(config);
	const struct link_stats *stats = link_stats(link);
	uint64_t start_up_bytes;

	flush();
	start_up_bytes = stats->update_bytes;
	config.segment_current = 3;
	config.scrub_ms = 1;
	ck_assert(link_matches(link, &config));
	link_tune(link, &config);
	while (!stats->scrub_bytes)
		usleep(100);
	ck_assert_uint_eq(stats->update_bytes, start_up_bytes + 2);
	link_close(link);
}
END_TEST

START_TEST(a_shorter_key_poll_does_not_wait_for_the_long_one)
{
	struct link_config config = config_of("tm1638", "simulated", "yes");
	struct link *link;

	config.key_poll_ms = 3600 * 1000;
	link = open_link(config);
	link_scan_keys(link, true);
	flush();
	while (!link_stats(link)->key_bytes)
		usleep(100);
	config.key_poll_ms = 1;
	link_tune(link, &config);
	while (link_stats(link)->key_bytes < 50)
		usleep(100);
	ck_assert_uint_eq(link_stats(link)->update_bytes, 1 + 17 + 1);
	link_close(link);
}
END_TEST

static const char *const keyed_chips[] = { "tm1628", "tm1637", "tm1650" };

START_TEST(every_queued_click_is_seen_in_order_even_while_off)
{
	struct link_config config = config_of(keyed_chips[_i], "simulated", "yes");
	struct link *link;
	unsigned clicks = 0;

	config.key_poll_ms = 1000;
	config.scrub_ms = 7;
	link = open_link(config);
	frame.on = false;
	link_show(link, &frame);
	link_scan_keys(link, true);
	while (link_simulate_key(link, KEY_INDEX(1, 1 + clicks / 2 % 7), KEY_CLICK) == 0)
		clicks++;
	ck_assert(clicks >= 32 && !link_can_simulate_key(link));

	while (key_set_count < 2 * clicks)
		loop_step(loop);
	for (unsigned i = 0; i < clicks; i++) {
		ck_assert_uint_eq(key_sets[2 * i], KEY_BIT(KEY_INDEX(1, 1 + i / 2 % 7)));
		ck_assert_uint_eq(key_sets[2 * i + 1], 0);
	}
	link_close(link);
}
END_TEST

START_TEST(links_come_and_go_beside_a_running_one)
{
	struct link_config config = config_of("tm1638", "simulated", "yes");
	struct link *stayer = open_link(config), *others[40];

	for (unsigned round = 0; round < 10; round++) {
		for (size_t i = 0; i < ARRAY_SIZE(others); i++)
			others[i] = open_link(config);
		flush();
		frame.picture.grid[0] = round + 1;
		link_show(stayer, &frame);
		for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
			ck_assert_uint_eq(link_stats(others[i])->frames, 1);
			link_close(others[i]);
		}
	}
	flush();
	ck_assert_uint_eq(link_stats(stayer)->update_bytes, 19 + 10 * 2);
	link_close(stayer);
}
END_TEST

START_TEST(running_out_of_descriptors_is_a_fault_that_heals)
{
	int pty = posix_openpt(O_RDWR | O_NOCTTY);
	struct rlimit limit;
	struct link *link;
	uint8_t first_byte;

	ck_assert_int_eq(unlockpt(pty), 0);
	getrlimit(RLIMIT_NOFILE, &limit);
	setrlimit(RLIMIT_NOFILE, &(struct rlimit){ pty + 1, limit.rlim_max });
	link = open_link(config_of("tm1652", "device", ptsname(pty)));
	setrlimit(RLIMIT_NOFILE, &limit);
	assert_contains(link_fault(link), "limit on open files");
	ck_assert_uint_eq(status_count, 0);

	while (link_fault(link))
		loop_step(loop);
	ck_assert_uint_gt(status_count, 0);
	assert_contains(link_warning(link), "parity");
	ck_assert_int_eq(read(pty, &first_byte, 1), 1);
	ck_assert_uint_eq(first_byte, 0x08);
	link_close(link);
	close(pty);
}
END_TEST

SUITE(link)
{
	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, only_changes_are_sent);
	tcase_add_test(tests,
		       a_new_segment_current_costs_one_command_and_a_new_scrub_period_applies);
	tcase_add_test(tests, a_shorter_key_poll_does_not_wait_for_the_long_one);
	add_table_test(tests, every_queued_click_is_seen_in_order_even_while_off, keyed_chips);
	tcase_add_test(tests, links_come_and_go_beside_a_running_one);
	tcase_add_test(tests, running_out_of_descriptors_is_a_fault_that_heals);
}
