/* SPDX-License-Identifier: MIT */
/* The figures, from files in the shapes that proc(5) and the kernel's sysfs documents give. */
#include "source/system.h"

#include <stdio.h>
#include <sys/stat.h>

#include "config-support.h"
#include "node-fixture.h"

static struct counters counters;

static void put_file(const char *name, const char *text)
{
	for (const char *slash = name; (slash = strchr(slash + 1, '/'));) {
		char folder[128];

		snprintf(folder, sizeof(folder), "%.*s", (int)(slash - name), name);
		mkdir(scratch_path(folder), 0700);
	}
	scratch_write(name, text);
}

static double figure(const char *name)
{
	struct error err;
	double value;

	ck_assert_msg(figure_read(scratch_path(""), name, &counters, &value, &err) == 0, "%s",
		      err.message);
	return value;
}

START_TEST(waiting_for_a_disk_is_not_work_and_guests_count_once)
{
	counters = (struct counters){ .time = 1, .count = 100 * 1000, .total = 5000 };
	put_file("proc/stat", "cpu  1020 0 5 4060 15 0 0 0 20 0\ncpu0 1 2 3 4 5 6 7 8 9 10\n");
	ck_assert_double_eq(figure("cpu"), 25);
}
END_TEST

START_TEST(caches_are_not_memory_in_use)
{
	put_file("proc/meminfo", "MemTotal:  1000 kB\nMemFree:  50 kB\nMemAvailable:  600 kB\n");
	ck_assert_double_eq(figure("memory"), 40);
}
END_TEST

START_TEST(load_and_uptime_are_the_first_numbers_of_their_files)
{
	put_file("proc/loadavg", "0.52 0.58 0.59 1/467 12345\n");
	put_file("proc/uptime", "350735.47 234388.90\n");
	ck_assert_double_eq(figure("load"), 0.52);
	ck_assert_double_eq(figure("uptime"), 350735.47);
}
END_TEST

START_TEST(the_processors_sensor_goes_before_any_other)
{
	struct error err;
	double value;

	ck_assert_int_eq(figure_read(scratch_path(""), "temperature", &counters, &value, &err), -1);
	put_file("sys/class/thermal/thermal_zone0/type", "acpitz\n");
	put_file("sys/class/thermal/thermal_zone0/temp", "27800\n");
	ck_assert_double_eq(figure("temperature"), 27.8);
	put_file("sys/class/hwmon/hwmon2/name", "k10temp\n");
	put_file("sys/class/hwmon/hwmon2/temp1_input", "41000\n");
	ck_assert_double_eq(figure("temperature"), 41);
	put_file("sys/class/thermal/thermal_zone1/type", "cpu-thermal\n");
	put_file("sys/class/thermal/thermal_zone1/temp", "48312\n");
	ck_assert_double_eq(figure("temperature"), 48.312);
}
END_TEST

START_TEST(traffic_is_in_megabits_a_second)
{
	const char *names[] = { "rx:eth0", "tx:eth0" };

	counters = (struct counters){ .time = 1, .total = 1e6 };
	pass_time(2 * NS_PER_S);
	put_file("sys/class/net/eth0/statistics/rx_bytes", "2500000\n");
	put_file("sys/class/net/eth0/statistics/tx_bytes", "500000\n");
	ck_assert_double_eq(figure(names[_i]), _i ? 2 : 10);
}
END_TEST

SUITE(system)
{
	add_node_fixture(tests);
	tcase_add_loop_test(tests, traffic_is_in_megabits_a_second, 0, 2);
	tcase_add_test(tests, waiting_for_a_disk_is_not_work_and_guests_count_once);
	tcase_add_test(tests, caches_are_not_memory_in_use);
	tcase_add_test(tests, load_and_uptime_are_the_first_numbers_of_their_files);
	tcase_add_test(tests, the_processors_sensor_goes_before_any_other);
}
