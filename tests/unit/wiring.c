/* SPDX-License-Identifier: MIT */
#include <stdio.h>
#include <string.h>

#include "bus/wiring.h"
#include "chips.h"
#include "runner.h"

#define PI "gpiochip=pinctrl-rp1 "

static struct error last_problem;
static unsigned problems;

static void note_problem(UNUSED void *context, const struct error *err)
{
	last_problem = *err;
	problems++;
}

/* From "key=value key=value". */
static struct wiring wiring_of(const char *chip, const char *settings)
{
	struct wiring wiring = { 0 };
	char key[32], value[64];
	struct error err;

	for (int used; sscanf(settings, " %31[^=]=%63s%n", key, value, &used) == 2;
	     settings += used)
		if (wiring_set(&wiring, key, value, &err) < 0)
			note_problem(NULL, &err);
	wiring_finish(&wiring, chip_named(chip), note_problem, NULL);
	return wiring;
}

static const struct {
	const char *text, *chip, *name;
	unsigned offset;
} line_specs[] = {
	{ "027", "", "", 27 },
	{ "0x1B", "", "", 27 },
	{ "GPIO27", "", "GPIO27", 0 },
	{ "7J1 Header Pin3", "", "7J1 Header Pin3", 0 },
	{ "aobus-banks:10", "aobus-banks", "", 10 },
	{ "INT34C5:00:0x10", "INT34C5:00", "", 16 },
	{ "/dev/gpiochip1:0", "/dev/gpiochip1", "", 0 },
};

START_TEST(a_line_is_an_offset_a_name_or_on_a_chip_of_its_own)
{
	struct wiring wiring = { 0 };
	struct error err;

	ck_assert_int_eq(wiring_set(&wiring, "clk", line_specs[_i].text, &err), 0);
	ck_assert_str_eq(wiring.lines[PIN_CLK].chip, line_specs[_i].chip);
	ck_assert_str_eq(wiring.lines[PIN_CLK].name, line_specs[_i].name);
	ck_assert_uint_eq(wiring.lines[PIN_CLK].offset, line_specs[_i].offset);
}
END_TEST

static const struct {
	const char *chip, *settings, *field, *cause;
} bad_wirings[] = {
	{ "tm1638", PI "clk=1 dio=2", "", "stb is missing" },
	{ "tm1638", PI "clk=1 dio=2 stb=1", "stb", "same line as clk" },
	{ "tm1638", "clk=gpio1 dio=GPIO1 stb=GPIO3", "dio", "same line as clk" },
	{ "tm1638", "clk=1 dio=GPIO2 stb=GPIO3", "clk", "set gpiochip" },
	{ "tm1638", PI "clk=-1 dio=2 stb=3", "clk", "from 0 to" },
	{ "tm1638", PI "clk=0x dio=2 stb=3", "clk", "whole number" },
	{ "tm1638", PI "clk=:1 dio=2 stb=3", "clk", "must have a name" },
	{ "tm1638", PI "clk=1 dio=2 stb=3 clock_khz=1001", "clock_khz", "1 to 1000" },
	{ "tm1638", PI "clk=1 dio=2 stb=3 dio_mode=open", "dio_mode", "push-pull or open-drain" },
	{ "tm1638", PI "clk=1 dio=2 stb=3 device=/dev/ttyS0", "device", "does not apply" },
	{ "tm1638", PI "clk=1 dio=2 stb=3 ack=no", "ack", "does not apply" },
	{ "tm1637", PI "clk=1 dio=2 stb=3", "stb", "does not apply" },
	{ "tm1637", PI "clk=1 dio=2 clock_khz=501", "clock_khz", "1 to 500" },
	{ "ht16k33", "", "", "i2c is missing: the ht16k33 needs i2c, or clk and dio, or" },
	{ "ht16k33", "i2c=1 address=70", "address", "0x70 to 0x77" },
	{ "ht16k33", "i2c=1 clock_khz=100", "clock_khz", "wired by i2c" },
	{ "ht16k33", "i2c=-1", "i2c", "from 0 to" },
	{ "tm1650", "i2c=1 address=0x70", "address", "has none" },
	{ "tm1650", "i2c=1 clk=GPIO3", "clk", "wired by i2c" },
	{ "tm1637", PI "clk=1 dio=2 i2c=1", "i2c", "wired by clk and dio" },
	{ "tm1638", "spi=0.0", "spi", "/dev/spidev0.0" },
	{ "tm1638", "spi=/dev/spidev0.0 chain=1of2", "chain", "cannot be chained" },
	{ "max7219", "spi=/dev/spidev0.0 chain=2", "chain", "2 of 3" },
	{ "max7219", "spi=/dev/spidev0.0 chain=3of2", "chain", "2 of 3" },
	{ "max7219", "spi=/dev/spidev0.0 chain=0of2", "chain", "2 of 3" },
	{ "max7219", "spi=/dev/spidev0.0 chain=1of17", "chain", "up to 16" },
	{ "tm1652", "device=ttyUSB0", "device", "full path" },
	{ "tm1652", "simulated=no", "", "device is missing" },
	{ "tm1652", "device=/dev/ttyS0 frame_gap_ms=101", "frame_gap_ms", "0 to 100" },
};

START_TEST(each_problem_is_reported_once)
{
	problems = 0;
	wiring_of(bad_wirings[_i].chip, bad_wirings[_i].settings);
	ck_assert_uint_eq(problems, 1);
	ck_assert_str_eq(last_problem.field, bad_wirings[_i].field);
	assert_contains(last_problem.message, bad_wirings[_i].cause);
}
END_TEST

START_TEST(defaults_suit_the_chip)
{
	struct wiring three = wiring_of("tm1638", PI "clk=1 dio=2 stb=3");
	struct wiring two = wiring_of("tm1637", PI "clk=1 dio=2");

	ck_assert(three.clock_khz == 500 && !three.open_drain);
	ck_assert(two.clock_khz == 5 && two.open_drain);
	ck_assert(!wiring_of("tm1637", PI "clk=1 dio=2 dio_mode=Push-Pull").open_drain);
}
END_TEST

static const struct {
	const char *chip, *settings, *cause;
} neighbours[] = {
	{ "tm1628", PI "clk=1 dio=2 stb=4 clock_khz=100", NULL },
	{ "tm1628", PI "clk=1 dio=GPIO2 stb=4", NULL },
	{ "tm1628", "gpiochip=other clk=1 dio=2 stb=3", NULL },
	{ "tm1628", PI "clk=1 dio=2 stb=3 simulated=YES", NULL },
	{ "tm1628", PI "clk=1 dio=2 stb=3", "stb is already the stb of panel hall" },
	{ "tm1628", PI "clk=1 dio=5 stb=4", "clk is already the clk" },
	{ "tm1628", PI "clk=2 dio=1 stb=4", "clk is already the dio" },
	{ "tm1628", PI "clk=1 dio=2 stb=4 dio_mode=open-drain", "dio_mode differs" },
	{ "tm1637", PI "clk=1 dio=2", "an stb each" },
};

START_TEST(panels_share_clk_and_dio_or_nothing)
{
	struct wiring hall = wiring_of("tm1638", PI "clk=1 dio=2 stb=3");
	struct wiring other = wiring_of(neighbours[_i].chip, neighbours[_i].settings);
	const char *cause = neighbours[_i].cause;
	struct error err;

	ck_assert_int_eq(wiring_check_pair(&other, &hall, "hall", &err), cause ? -1 : 0);
	if (cause)
		assert_contains(err.message, cause);
}
END_TEST

START_TEST(two_wire_panels_share_only_clk)
{
	struct wiring hall = wiring_of("tm1637", PI "clk=1 dio=2");
	struct wiring beside = wiring_of("tm1650", PI "clk=1 dio=3");
	struct wiring same_dio = wiring_of("tm1637", PI "clk=4 dio=2");
	struct error err;

	ck_assert_int_eq(wiring_check_pair(&beside, &hall, "hall", &err), 0);
	ck_assert_int_eq(wiring_check_pair(&same_dio, &hall, "hall", &err), -1);
	ck_assert_int_eq(wiring_check_pair(&hall, &hall, "hall", &err), -1);
	assert_contains(err.message, "can share clk, with a dio each");
}
END_TEST

#define SPI "spi=/dev/spidev0.0 "
#define PINS PI "clk=1 dio=2 stb=3 "

static const struct {
	const char *chip, *settings, *other_chip, *other_settings, *cause;
} pairs[] = {
	{ "ht16k33", "i2c=1", "ht16k33", "i2c=1 address=0x71", NULL },
	{ "ht16k33", "i2c=1", "ht16k33", "i2c=2", NULL },
	{ "ht16k33", "i2c=i2c-1", "ht16k33", "i2c=/dev/i2c-1 address=112", "0x70 on this adapter" },
	{ "tm1650", "i2c=1", "fd655", "i2c=1", "have no address" },
	{ "tm1638", SPI, "tm1638", "spi=/dev/spidev0.1", NULL },
	{ "tm1638", SPI, "max7219", SPI, "a chip select of its own" },
	{ "max7219", SPI "chain=1of2", "max7219", SPI "chain=2of2", NULL },
	{ "max7219", PINS "chain=1of2", "max7219", PINS "chain=2of2", NULL },
	{ "max7219", SPI, "max7219", SPI, "as in chain = 1 of 2" },
	{ "max7219", PINS "chain=1of2", "max7219", PINS "chain=2of3", "make them agree" },
	{ "max7219", PINS "chain=1of2", "tm1638", PINS, "stb is already the stb" },
	{ "max7219", PINS "chain=1of2", "max7219", PI "clk=4 dio=5 stb=3 chain=2of2", "already" },
};

START_TEST(addresses_and_chains_let_panels_share_wires)
{
	struct wiring a = wiring_of(pairs[_i].chip, pairs[_i].settings);
	struct wiring b = wiring_of(pairs[_i].other_chip, pairs[_i].other_settings);
	struct error err;

	ck_assert_int_eq(wiring_check_pair(&a, &b, "b", &err), pairs[_i].cause ? -1 : 0);
	if (pairs[_i].cause)
		assert_contains(err.message, pairs[_i].cause);
	else
		ck_assert(!wiring_equal(&a, &b));
}
END_TEST

START_TEST(a_serial_port_serves_one_chip)
{
	struct wiring a = wiring_of("tm1652", "device=/dev/ttyS0");
	struct wiring b = wiring_of("tm1652", "device=/dev/ttyS1");
	struct error err;

	ck_assert_int_eq(wiring_check_pair(&a, &b, "b", &err), 0);
	ck_assert_int_eq(wiring_check_pair(&a, &a, "a", &err), -1);
}
END_TEST

START_TEST(wirings_are_equal_by_meaning)
{
	struct wiring a = wiring_of("tm1638", PI "clk=1 dio=2 stb=3");
	struct wiring same =
		wiring_of("tm1638", PI "clk=0x1 dio=PINCTRL-RP1:2 stb=3 dio_mode=push-pull");
	struct wiring fixed = wiring_of("tm1638", PI "clk=1 dio=2 stb=3 clock_khz=500");
	struct wiring moved = wiring_of("tm1638", PI "clk=1 dio=2 stb=4");
	struct wiring slower = wiring_of("tm1638", PI "clk=1 dio=2 stb=3 clock_khz=100");

	ck_assert(wiring_equal(&a, &same));
	ck_assert(!wiring_equal(&a, &moved) && !wiring_equal(&fixed, &slower));
	ck_assert(!wiring_equal(&a, &fixed));
}
END_TEST

SUITE(wiring)
{
	add_table_test(tests, a_line_is_an_offset_a_name_or_on_a_chip_of_its_own, line_specs);
	add_table_test(tests, each_problem_is_reported_once, bad_wirings);
	tcase_add_test(tests, defaults_suit_the_chip);
	add_table_test(tests, panels_share_clk_and_dio_or_nothing, neighbours);
	tcase_add_test(tests, two_wire_panels_share_only_clk);
	add_table_test(tests, addresses_and_chains_let_panels_share_wires, pairs);
	tcase_add_test(tests, a_serial_port_serves_one_chip);
	tcase_add_test(tests, wirings_are_equal_by_meaning);
}
