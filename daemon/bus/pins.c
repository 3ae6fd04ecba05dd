/* SPDX-License-Identifier: MIT */
#include "bus/pins.h"

#include <errno.h>
#include <string.h>

#include "base/clock.h"

static int take_dio(struct pins *pins, const struct line *dio, const struct line *clk,
		    bool open_drain, struct error *err)
{
	struct gpio_options options = { .open_drain = open_drain, .pull_up = true };

	*pins = (struct pins){ .open_drain = open_drain, .clk_level = 1, .dio_level = 1 };
	pins->clk = pins->dio = line_request(dio, clk, options, err);
	pins->clk_at = pins->dio_at = monotonic_ns();
	return pins->dio ? 0 : -1;
}

int pins_open_dio(struct pins *pins, struct gpio_lines *clk, const struct line *dio,
		  bool open_drain, struct error *err)
{
	int result = take_dio(pins, dio, NULL, open_drain, err);

	pins->clk = clk;
	return result;
}

int pins_open(struct pins *pins, const struct line *lines, bool open_drain, struct error *err)
{
	const struct line *dio = &lines[PIN_DIO];
	struct gpio_lines *clk;

	if (gpio_lines_max >= 2 && line_same_chip(&lines[PIN_CLK], dio) && !dio->only_pulls_low)
		return take_dio(pins, dio, &lines[PIN_CLK], open_drain, err);
	clk = line_request(&lines[PIN_CLK], NULL, (struct gpio_options){ 0 }, err);
	if (clk && pins_open_dio(pins, clk, dio, open_drain, err) == 0)
		return 0;
	gpio_release(clk);
	return -1;
}

void pins_close(struct pins *pins)
{
	if (pins->dio != pins->clk)
		gpio_release(pins->dio);
	gpio_release(pins->clk);
}

/* Notes the outcome of a call that was to change a line. Returns the time. */
static int64_t note(struct pins *pins, int result, int *state, int level)
{
	if (result < 0)
		pins->error = errno;
	*state = result < 0 ? PIN_UNKNOWN : level;
	return monotonic_ns();
}

void pins_set_clk(struct pins *pins, bool level)
{
	unsigned index = pins->clk == pins->dio;

	if (!pins->error && pins->clk_level != level)
		pins->clk_at =
			note(pins, gpio_set(pins->clk, index, level), &pins->clk_level, level);
}

static bool dio_is_output(const struct pins *pins)
{
	return pins->open_drain || pins->dio_level == 0 || pins->dio_level == 1;
}

void pins_set_dio(struct pins *pins, bool level)
{
	int result;

	if (pins->error || pins->dio_level == level)
		return;
	result = dio_is_output(pins) ? gpio_set(pins->dio, 0, level)
				     : gpio_make_output(pins->dio, level);
	pins->dio_at = note(pins, result, &pins->dio_level, level);
}

void pins_set_both(struct pins *pins, bool clk, bool dio)
{
	if (pins->clk != pins->dio || pins->dio_level == dio) {
		pins_set_clk(pins, clk);
		pins_set_dio(pins, dio);
	} else if (!pins->error) {
		int result = gpio_set_all(pins->dio, (const bool[]){ dio, clk });

		pins->clk_at = pins->dio_at = note(pins, result, &pins->dio_level, dio);
		pins->clk_level = result < 0 ? PIN_UNKNOWN : clk;
	}
}

void pins_release_dio(struct pins *pins)
{
	if (pins->open_drain)
		pins_set_dio(pins, 1);
	else if (!pins->error && pins->dio_level != PIN_RELEASED)
		pins->dio_at =
			note(pins, gpio_make_input(pins->dio), &pins->dio_level, PIN_RELEASED);
}

bool pins_get_dio(struct pins *pins)
{
	int level = pins->error ? 0 : gpio_get(pins->dio);

	if (level < 0)
		pins->error = errno;
	return level > 0;
}

int pins_take_error(struct pins *pins)
{
	int error = pins->error;

	pins->error = 0;
	return error;
}

void pins_explain(const char *place, int error, struct error *err)
{
	/* That is how Linux before 5.5 refuses to turn a line round. */
	const char *cure = error == EINVAL || error == ENOTTY
				   ? "on an old kernel, set dio_mode = open-drain"
				   : "check that the GPIO chip is still there, and see dmesg";

	error_set(err, ERROR_SYSTEM, NULL, "GPIO error on %s: %s; %s", place, strerror(error),
		  cure);
}
