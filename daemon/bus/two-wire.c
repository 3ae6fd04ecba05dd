/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "bus/advice.h"
#include "bus/delay.h"
#include "bus/pins.h"
#include "bus/port.h"
#include "bus/rise.h"

/*
 * Much like I2C, but only the HT16K33 has an address. DIO falling under a high CLK starts a
 * transaction, and rising stops it, so data may only change once CLK is low. Most chips acknowledge
 * each byte by holding DIO low from its eighth falling edge to a ninth. A chip that has seen no
 * start ignores the clock, so chips with a DIO each can share one.
 *
 * Every wait counts from when the last call returned. Limits are in ns.
 */
#define HOLD_MIN 300	    /* from CLK falling to DIO changing */
#define SETUP_MIN 100	    /* from DIO changing to CLK rising */
#define RISE_MIN 1600	    /* for a released DIO, through 10 kOhm into 100 pF */
#define READ_HALF_MIN 2500  /* the TM1637 gives its keys at under 250 kHz */
#define CONDITION_MIN 1000  /* on each side of a start or stop */
#define STUCK_CLOCKS_MAX 10 /* more than a chip can have left of a byte */

/* A measured line is clocked within these, or up to the chip's default if that is higher. */
#define SLOWEST_KHZ 5
#define FASTEST_KHZ 100

/* Our own meanings for two errno values, as the kernel's I2C drivers have them. */
#define NOT_ACKNOWLEDGED ENXIO
#define DIO_STUCK_LOW EBUSY

/* A CLK, which any number of chips can share. */
struct clock {
	struct line line;
	struct gpio_lines *request;
	int level;
	int64_t free_at; /* when it last moved, or when the last stop was complete */
	int64_t rise;	 /* the slowest DIO on it, since that module loads CLK too */
	atomic_uint ports;
	atomic_bool lost;
};

struct two_wire {
	struct port port;
	struct clock *clock;
	struct pins pins;
	unsigned address; /* or 0 */
	bool checks_ack;
	bool chooses_speed, measures;
	unsigned clock_khz;  /* as configured, or the chip's default */
	int64_t half_period; /* of the transaction in progress */
	bool cut_short;	     /* the last one may have had no stop */
};

static struct clock *join_clock(const struct port_list *others, const struct line *line,
				struct error *err)
{
	struct gpio_lines *request;
	struct clock *clock;
	struct port *other;

	LIST_FOREACH(other, others, entry) {
		clock = other->type == &two_wire_port ? ((struct two_wire *)other)->clock : NULL;
		if (clock && !clock->lost && line_equal(&clock->line, line)) {
			clock->ports++;
			return clock;
		}
	}
	request = line_request(line, NULL, (struct gpio_options){ 0 }, err);
	if (!request)
		return NULL;
	clock = xcalloc(1, sizeof(*clock));
	*clock = (struct clock){ .line = *line, .request = request, .level = 1, .ports = 1 };
	return clock;
}

static void leave_clock(struct clock *clock)
{
	if (--clock->ports)
		return;
	gpio_release(clock->request);
	free(clock);
}

static struct port *two_wire_open(const struct port_list *others, const struct chip *chip,
				  const struct wiring *wiring, struct error *err)
{
	struct line lines[PIN_STB];
	struct two_wire *self;
	struct clock *clock;
	struct pins pins;

	if (lines_find(wiring, lines, ARRAY_SIZE(lines), err) < 0)
		return NULL;
	clock = join_clock(others, &lines[PIN_CLK], err);
	if (!clock)
		return NULL;
	if (pins_open_dio(&pins, clock->request, &lines[PIN_DIO], wiring->open_drain, err) < 0) {
		leave_clock(clock);
		return NULL;
	}

	self = xcalloc(1, sizeof(*self));
	self->clock = clock;
	self->pins = pins;
	self->address = wiring->address;
	self->checks_ack = chip->acknowledges && wiring->ack;
	self->chooses_speed = wiring->measures;
	/* A push-pull DIO that is never read has no rise to wait for. */
	self->measures = wiring->measures && (self->checks_ack || wiring->open_drain);
	self->clock_khz = wiring->clock_khz;
	self->port.wires = clock;
	lines_describe(lines, ARRAY_SIZE(lines), self->port.place, sizeof(self->port.place));
	return &self->port;
}

static void two_wire_close(struct port *port)
{
	struct two_wire *self = (struct two_wire *)port;

	gpio_release(self->pins.dio);
	leave_clock(self->clock);
	free(self);
}

/*
 * A line that is let go rises slowly: 120 us on a module with 10 nF. The clock is chosen to suit
 * the line, so the time allowed for that follows from the clock.
 */
static int64_t rise_time(const struct two_wire *self)
{
	return MAX(self->half_period * 3 / 2, RISE_MIN);
}

/* When DIO is sure to have the level that we last gave it. */
static int64_t dio_settled(const struct two_wire *self)
{
	const struct pins *pins = &self->pins;
	bool pulled_up = pins->dio_level == PIN_RELEASED || (pins->open_drain && pins->dio_level);

	return pins->dio_at + (pulled_up ? rise_time(self) : 0);
}

static void clock_edge(struct two_wire *self, bool level)
{
	if (self->pins.error || self->pins.clk_level == level)
		return;
	delay_until(MAX(self->pins.clk_at + self->half_period, dio_settled(self) + SETUP_MIN));
	pins_set_clk(&self->pins, level);
}

static void set_dio(struct two_wire *self, int level)
{
	if (level == PIN_RELEASED)
		pins_release_dio(&self->pins);
	else
		pins_set_dio(&self->pins, level);
}

/* Sets DIO under a low CLK. A loaded CLK takes a while to fall, even when driven. */
static void put_dio(struct two_wire *self, int level)
{
	if (self->pins.dio_level == level)
		return;
	delay_until(self->pins.clk_at + MAX(self->half_period / 16, HOLD_MIN));
	set_dio(self, level);
}

static void await_condition(struct two_wire *self)
{
	const struct pins *pins = &self->pins;
	int64_t steady = MAX(pins->clk_at, pins->dio_at) + MAX(self->half_period, CONDITION_MIN);

	delay_until(MAX(steady, dio_settled(self) + CONDITION_MIN));
}

static void put_start(struct two_wire *self)
{
	await_condition(self);
	set_dio(self, 0);
	await_condition(self);
	clock_edge(self, 0);
}

static void put_stop(struct two_wire *self)
{
	clock_edge(self, 0);
	put_dio(self, 0);
	clock_edge(self, 1);
	delay_until(self->pins.clk_at + MAX(self->half_period, CONDITION_MIN));
	set_dio(self, self->port.chip->acknowledges ? PIN_RELEASED : 1);
}

/* One clock, from low to low, with DIO left to the chip. */
static bool read_bit(struct two_wire *self, int64_t low_time)
{
	struct pins *pins = &self->pins;
	bool bit;

	delay_until(pins->clk_at + low_time);
	pins_set_clk(pins, 1);
	delay_until(MAX(pins->clk_at + self->half_period, dio_settled(self)));
	bit = pins_get_dio(pins);
	pins_set_clk(pins, 0);
	pins->dio_at = pins->clk_at; /* only now may the chip let DIO rise */
	return bit;
}

/*
 * The TM1650's acknowledge ends at the ninth rising edge according to the datasheet's text, and
 * later according to its figure. So DIO is read on both sides of that edge.
 */
static bool read_acknowledge(struct two_wire *self)
{
	bool early;

	if (!self->checks_ack) {
		clock_edge(self, 1);
		clock_edge(self, 0);
		self->pins.dio_at = self->pins.clk_at; /* a chip that did answer lets go only now */
		return true;
	}
	delay_until(MAX(self->pins.clk_at + self->half_period, dio_settled(self)));
	early = !pins_get_dio(&self->pins);
	return !read_bit(self, self->half_period) || early;
}

static unsigned bit_position(const struct two_wire *self, unsigned index)
{
	return self->port.chip->msb_first ? 7 - index : index;
}

/* Returns whether the chip took it, as far as can be told. */
static bool write_byte(struct two_wire *self, uint8_t byte)
{
	bool acknowledges = self->port.chip->acknowledges;

	for (unsigned i = 0; i < 8; i++) {
		bool bit = byte >> bit_position(self, i) & 1;

		put_dio(self, bit);
		clock_edge(self, 1);
		/* Release a last 1 before the chip pulls it low. Releasing a 0 would be a stop. */
		if (i == 7 && bit && acknowledges)
			put_dio(self, PIN_RELEASED);
		clock_edge(self, 0);
	}
	if (!acknowledges)
		return true;
	put_dio(self, PIN_RELEASED);
	return read_acknowledge(self);
}

static uint8_t read_byte(struct two_wire *self, bool wants_more)
{
	uint8_t byte = 0;

	/* A 1 that was still rising under a high CLK would be a stop. */
	for (unsigned i = 0; i < 8; i++)
		byte |= read_bit(self, rise_time(self)) << bit_position(self, i);
	/* In the ninth clock we acknowledge, to ask for more. A TM1637 acknowledges by itself. */
	if (wants_more) {
		put_dio(self, 0);
		clock_edge(self, 1);
		clock_edge(self, 0);
		put_dio(self, PIN_RELEASED);
	} else {
		read_bit(self, rise_time(self));
	}
	return byte;
}

/* A transfer that was cut short, ours or another program's, may have left a chip holding DIO. */
static bool free_the_bus(struct two_wire *self)
{
	if (self->cut_short)
		put_stop(self);
	if (!self->checks_ack)
		return true;

	set_dio(self, PIN_RELEASED);
	for (unsigned i = 0; i < STUCK_CLOCKS_MAX; i++) {
		await_condition(self);
		if (pins_get_dio(&self->pins))
			return true;
		put_stop(self);
	}
	return false;
}

static int64_t half_period_at(unsigned khz)
{
	return NS_PER_MS / 2 / khz;
}

/* Only an acknowledge would show that a clock is too fast, so without one it is never raised. */
static unsigned choose_khz(const struct two_wire *self)
{
	bool may_raise = self->checks_ack && self->port.pace.rise != NEVER;
	unsigned fastest = may_raise ? MAX(self->clock_khz, FASTEST_KHZ) : self->clock_khz;
	int64_t half_period = rise_allowance(self->clock->rise) * 2 / 3; /* see rise_time() */

	if (!self->chooses_speed)
		return self->clock_khz;
	return MIN(MAX(NS_PER_MS / 2 / half_period, SLOWEST_KHZ), fastest);
}

/* DIO only moves while CLK is low, so the chip sees neither a start nor a stop. */
static void measure(struct two_wire *self)
{
	struct clock *clock = self->clock;
	int64_t rise;

	clock_edge(self, 0);
	put_dio(self, 0);
	/* Any faster line gets the same speed. */
	rise = rise_measure(&self->pins, RISE_USUAL).time;
	clock_edge(self, 1);
	if (rise != NEVER)
		clock->rise = clock->ports > 1 ? MAX(clock->rise, rise) : rise;
	self->port.pace.rise = rise;
	self->port.must_measure = false;
}

static void set_speed(struct two_wire *self, const struct transaction *transaction)
{
	unsigned khz = choose_khz(self);

	if (self->measures)
		self->port.pace.khz = khz;
	self->half_period = MAX(half_period_at(khz), transaction->in_size ? READ_HALF_MIN : 0);
}

/* Returns whether the chip is there, as far as can be told. */
static bool begin(struct two_wire *self, bool reading)
{
	put_start(self);
	return !self->address || write_byte(self, self->address << 1 | reading);
}

static int exchange(struct two_wire *self, struct transaction *transaction)
{
	bool measuring = self->measures && self->port.must_measure, taken;

	if (measuring)
		self->half_period = half_period_at(SLOWEST_KHZ);
	else
		set_speed(self, transaction);
	/* A failure on another chip's turn may have left CLK low. */
	if (!self->cut_short)
		clock_edge(self, 1);
	if (!free_the_bus(self))
		return DIO_STUCK_LOW;
	if (measuring) {
		measure(self);
		set_speed(self, transaction);
	}
	taken = begin(self, false);
	for (unsigned i = 0; taken && i < transaction->out_size; i++)
		taken = write_byte(self, transaction->out[i]);
	if (taken && transaction->in_size && self->address) {
		put_stop(self);
		taken = begin(self, true);
	}
	for (unsigned i = 0; taken && i < transaction->in_size; i++)
		transaction->in[i] = read_byte(self, i + 1 < transaction->in_size);
	put_stop(self);
	return taken ? 0 : NOT_ACKNOWLEDGED;
}

static int two_wire_transfer(struct port *port, struct transaction *transaction)
{
	struct two_wire *self = (struct two_wire *)port;
	struct clock *clock = self->clock;
	int chip_error, gpio_error;

	self->pins.clk_level = clock->level;
	self->pins.clk_at = MAX(self->pins.clk_at, clock->free_at);
	chip_error = exchange(self, transaction);
	clock->level = self->pins.clk_level;
	/* If CLK fell for another chip while this DIO was still rising, the stop would be lost. */
	clock->free_at =
		clock->ports > 1 ? MAX(self->pins.clk_at, dio_settled(self)) : self->pins.clk_at;

	gpio_error = pins_take_error(&self->pins);
	self->cut_short = gpio_error;
	if (gpio_error == ENODEV)
		clock->lost = true;
	port->lost = clock->lost;
	return gpio_error ? gpio_error : chip_error;
}

static void two_wire_explain(const struct port *port, int error, struct error *err)
{
	if (error == NOT_ACKNOWLEDGED)
		error_set(
			err, ERROR_SYSTEM, NULL,
			"the %s does not acknowledge on %s; check that it is plugged in and "
			"powered and that the lines are not swapped, then try a lower clock_khz or "
			"the other dio_mode. %s",
			port->chip->name, port->place, last_cure_for_silence(port->chip));
	else if (error == DIO_STUCK_LOW)
		error_set(
			err, ERROR_SYSTEM, NULL,
			"dio stays low on %s; check that the module has power, and that dio has a "
			"pull-up and no short",
			port->place);
	else
		pins_explain(port->place, error, err);
}

const struct port_type two_wire_port = {
	.cost = { .burst = 9 + 2, .byte = 9 }, /* in clock periods */
	.spins = true,
	.open = two_wire_open,
	.transfer = two_wire_transfer,
	.explain = two_wire_explain,
	.close = two_wire_close,
};
