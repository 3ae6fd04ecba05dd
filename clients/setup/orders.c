/* SPDX-License-Identifier: MIT */
#include "orders.h"

#include "base/clock.h"
#include "bus/claim.h"
#include "bus/delay.h"
#include "header.h"

#define RISE_TIME (5 * NS_PER_MS)

/* Those that leave STB alone come first, so the first two also serve for two wires. */
static const enum pin orders[][PIN_COUNT] = {
	{ PIN_CLK, PIN_DIO, PIN_STB }, { PIN_DIO, PIN_CLK, PIN_STB }, { PIN_STB, PIN_DIO, PIN_CLK },
	{ PIN_CLK, PIN_STB, PIN_DIO }, { PIN_DIO, PIN_STB, PIN_CLK }, { PIN_STB, PIN_CLK, PIN_DIO },
};

unsigned order_count(const struct hookup *hookup)
{
	return hookup->line_count == PIN_COUNT ? ARRAY_SIZE(orders) : 2;
}

struct hookup order_at(const struct hookup *hookup, unsigned index)
{
	struct hookup reordered = *hookup;

	for (unsigned pin = 0; pin < hookup->line_count; pin++)
		reordered.lines[pin] = hookup->lines[orders[index][pin]];
	return reordered;
}

/* A request for an open drain that is high drives nothing. */
int check_lines_rise(const struct hookup *hookup, struct error *err)
{
	struct gpio_options released = { .open_drain = true, .pull_up = true };
	struct gpio_lines *requests[PIN_COUNT] = { 0 };
	int result = 0;

	for (unsigned pin = 0; pin < hookup->line_count && result == 0; pin++)
		if (!(requests[pin] = line_request(&hookup->lines[pin], NULL, released, err)))
			result = -1;
	delay_until(monotonic_ns() + RISE_TIME);
	for (unsigned pin = 0; pin < hookup->line_count && result == 0; pin++)
		if (gpio_get(requests[pin]) == 0)
			result = fail(err, ERROR_INVALID_VALUE, NULL,
				      "%s stays at 0 V, as it does if the module has no power, or "
				      "if that wire is on the module's GND",
				      line_label(&hookup->lines[pin]));
	for (unsigned pin = 0; pin < hookup->line_count; pin++)
		gpio_release(requests[pin]);
	return result;
}
