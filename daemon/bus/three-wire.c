/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "bus/delay.h"
#include "bus/pins.h"
#include "bus/port.h"
#include "bus/rise.h"

/*
 * STB low opens a transaction. We and the chip both change DIO as CLK falls, and take it as CLK
 * rises. All three lines idle high. A MAX7219 shifts bits in whatever STB does, and acts on the
 * last sixteen when STB rises.
 *
 * An edge falls somewhere inside its ioctl. So the datasheets' limits, here the strictest of the
 * family in ns, count from when the call returned, and only the clock rate from when it began.
 */
#define PULSE_MIN 500
#define SETUP_MIN 100
#define STROBE_MIN 1000	   /* STB high, and from the last CLK edge to it */
#define READ_WAIT_MIN 2000 /* from the read command to the first falling edge */
#define CHIP_DELAY_MAX 300 /* from CLK falling to the chip letting DIO go */
/* How much of a half period an ioctl may use up. The rest is kept even if the ioctl is held up. */
#define IOCTL_ALLOWANCE 1000

/* CLK and DIO, which any number of chips can share. */
struct bus {
	struct line clk, dio;
	struct pins pins;
	int64_t next_edge;		     /* no line may change sooner */
	struct three_wire *_Atomic selected; /* one whose STB a failure has left low */
	struct rise rise;		     /* of DIO, as last measured */
	unsigned ports;
	atomic_bool lost;
};

/* An STB, which only the modules of a chain share. */
struct strobe {
	struct line line;
	struct gpio_lines *request;
	unsigned ports;
};

struct three_wire {
	struct port port;
	struct bus *bus;
	struct strobe *stb;
	int64_t half_period;
	bool measures;
};

static struct bus *find_bus(const struct port_list *others, const struct line *lines)
{
	struct port *other;

	LIST_FOREACH(other, others, entry) {
		struct bus *bus;

		if (other->type != &three_wire_port)
			continue;
		bus = ((struct three_wire *)other)->bus;
		if (!bus->lost && line_equal(&bus->clk, &lines[PIN_CLK]) &&
		    line_equal(&bus->dio, &lines[PIN_DIO]))
			return bus;
	}
	return NULL;
}

static struct bus *join_bus(const struct port_list *others, const struct line *lines,
			    bool open_drain, struct error *err)
{
	struct bus *bus = find_bus(others, lines);

	if (bus && bus->pins.open_drain != open_drain) {
		error_set(err, ERROR_CONFLICT, NULL,
			  "another panel has the same dio with another dio_mode; make them agree");
		return NULL;
	}
	if (!bus) {
		bus = xcalloc(1, sizeof(*bus));
		bus->clk = lines[PIN_CLK];
		bus->dio = lines[PIN_DIO];
		if (pins_open(&bus->pins, lines, open_drain, err) < 0) {
			free(bus);
			return NULL;
		}
	}
	bus->ports++;
	return bus;
}

static struct strobe *join_strobe(const struct port_list *others, const struct line *lines,
				  struct chain chain, struct error *err)
{
	const struct bus *bus = find_bus(others, lines);
	struct strobe *stb = NULL;
	struct gpio_lines *request;
	struct port *other;

	LIST_FOREACH(other, others, entry) {
		struct three_wire *peer = (struct three_wire *)other;

		if (other->wires != bus || !chain.length || !other->chain.length ||
		    !line_equal(&peer->stb->line, &lines[PIN_STB]))
			continue;
		if (chain_check_pair(chain, other->chain, "another panel", err) < 0)
			return NULL;
		stb = peer->stb;
	}
	if (!stb) {
		request = line_request(&lines[PIN_STB], NULL, (struct gpio_options){ 0 }, err);
		if (!request)
			return NULL;
		stb = xcalloc(1, sizeof(*stb));
		*stb = (struct strobe){ .line = lines[PIN_STB], .request = request };
	}
	stb->ports++;
	return stb;
}

static void leave_strobe(struct strobe *stb)
{
	if (!stb || --stb->ports)
		return;
	gpio_release(stb->request);
	free(stb);
}

static struct port *three_wire_open(const struct port_list *others, UNUSED const struct chip *chip,
				    const struct wiring *wiring, struct error *err)
{
	struct line lines[PIN_COUNT];
	struct three_wire *self;
	struct strobe *stb;
	struct bus *bus;

	if (lines_find(wiring, lines, PIN_COUNT, err) < 0)
		return NULL;
	/* STB first: taking CLK may be an edge. */
	stb = join_strobe(others, lines, wiring->chain, err);
	bus = stb ? join_bus(others, lines, wiring->open_drain, err) : NULL;
	if (!bus) {
		leave_strobe(stb);
		return NULL;
	}

	self = xcalloc(1, sizeof(*self));
	self->bus = bus;
	self->stb = stb;
	self->half_period = NS_PER_MS / 2 / wiring->clock_khz;
	self->measures = wiring->measures;
	self->port.wires = bus;
	self->port.free_at = monotonic_ns() + STROBE_MIN;
	lines_describe(lines, PIN_COUNT, self->port.place, sizeof(self->port.place));
	return &self->port;
}

static void three_wire_close(struct port *port)
{
	struct three_wire *self = (struct three_wire *)port;

	if (self->bus->selected == self)
		self->bus->selected = NULL;
	/* STB last, for the same reason. */
	if (--self->bus->ports == 0) {
		pins_close(&self->bus->pins);
		free(self->bus);
	}
	leave_strobe(self->stb);
	free(self);
}

static void hold_until(struct bus *bus, int64_t time)
{
	bus->next_edge = MAX(bus->next_edge, time);
}

static int64_t rise_time(const struct three_wire *self)
{
	struct rise rise = self->measures ? self->bus->rise : (struct rise){ 0 };

	return MAX(rise_allowance(rise.time), rise.unseen);
}

static int64_t pulse_time(const struct three_wire *self)
{
	return MAX(self->half_period - IOCTL_ALLOWANCE, PULSE_MIN);
}

/* After a call that began at some time has moved CLK. */
static void hold_clock(struct three_wire *self, int64_t began)
{
	self->bus->next_edge =
		MAX(began + self->half_period, self->bus->pins.clk_at + pulse_time(self));
}

static void clock_edge(struct three_wire *self, bool level)
{
	int64_t began = delay_until(self->bus->next_edge);

	pins_set_clk(&self->bus->pins, level);
	hold_clock(self, began);
}

static bool nth_bit(const struct three_wire *self, uint8_t byte, unsigned n)
{
	return byte >> (self->port.chip->msb_first ? 7 - n : n) & 1;
}

static void write_byte(struct three_wire *self, uint8_t byte)
{
	struct pins *pins = &self->bus->pins;

	for (unsigned i = 0; i < 8 && !pins->error; i++) {
		int64_t began = delay_until(self->bus->next_edge);
		bool bit = nth_bit(self, byte, i);

		pins_set_both(pins, 0, bit);
		hold_clock(self, began);
		hold_until(self->bus, pins->dio_at + SETUP_MIN +
					      (bit && pins->open_drain ? rise_time(self) : 0));
		clock_edge(self, 1);
	}
}

/* Samples at the end of the high phase, which gives DIO the longest to rise. */
static uint8_t read_byte(struct three_wire *self)
{
	struct pins *pins = &self->bus->pins;
	uint8_t byte = 0;

	for (unsigned i = 0; i < 8 && !pins->error; i++) {
		int64_t settled;

		clock_edge(self, 0);
		settled = pins->clk_at + CHIP_DELAY_MAX + rise_time(self);
		clock_edge(self, 1);
		delay_until(MAX(self->bus->next_edge, settled));
		byte |= pins_get_dio(pins) << i;
	}
	return byte;
}

static void turn_to_read(struct three_wire *self)
{
	struct bus *bus = self->bus;

	delay_until(bus->next_edge);
	pins_release_dio(&bus->pins);
	hold_until(bus, MAX(bus->pins.clk_at + READ_WAIT_MIN, bus->pins.dio_at + rise_time(self)));
}

/* A slow clock or an open drain suggests a long cable or a level shifter, which slow STB too. */
static int64_t strobe_time(const struct three_wire *self)
{
	return MAX(self->half_period, STROBE_MIN) +
	       (self->bus->pins.open_drain ? rise_time(self) : 0);
}

/* Returns 0 or errno. */
static int set_stb(struct three_wire *self, bool level)
{
	int error;

	delay_until(self->bus->next_edge);
	error = gpio_set(self->stb->request, 0, level) < 0 ? errno : 0;
	if (!error || error == ENODEV)
		self->bus->selected = level || error ? NULL : self;
	self->bus->next_edge = monotonic_ns() + (level ? strobe_time(self) : pulse_time(self));
	return error;
}

static int deselect(struct three_wire *self)
{
	hold_until(self->bus, self->bus->pins.clk_at + strobe_time(self));
	return set_stb(self, 1);
}

/*
 * Ends a transaction that a failure has cut short. The modules of a chain would act on whatever
 * bits they hold, so those are first replaced by words that do nothing.
 */
static int abandon(struct three_wire *self)
{
	for (unsigned i = 0; i < self->port.chain.length * CHAIN_WORD_SIZE; i++)
		write_byte(self, 0);
	return self->port.chain.length && self->bus->pins.error ? 0 : deselect(self);
}

/* Every STB is high and CLK stands still, so no chip takes notice. */
static void measure(struct three_wire *self)
{
	struct bus *bus = self->bus;
	int64_t period;

	bus->rise = rise_measure(&bus->pins, 0);
	period = MAX(2 * self->half_period, CHIP_DELAY_MAX + rise_time(self));
	self->port.must_measure = false;
	self->port.pace = (struct pace){ bus->rise.time, MAX(NS_PER_MS / period, 1),
					 .only_for_keys = !bus->pins.open_drain };
}

static int select_chip(struct three_wire *self, const struct transaction *transaction)
{
	struct three_wire *stuck = self->bus->selected;
	struct pins *pins = &self->bus->pins;
	int error;

	/* A chip left selected would take in what is meant for this one, or talk over it. */
	if (stuck)
		abandon(stuck);
	if (self->bus->selected)
		return EIO;
	/* CLK is only low after a failure. DIO may still be an input from a key read. */
	if (pins->clk_level != 1)
		clock_edge(self, 1);
	delay_until(self->bus->next_edge);
	/* A push-pull DIO is only ever let go for a key read. */
	if (self->measures && self->port.must_measure && (transaction->in_size || pins->open_drain))
		measure(self);
	pins_set_dio(pins, nth_bit(self, transaction->out[0], 0));
	error = pins->error ? 0 : set_stb(self, 0);
	if (error)
		abandon(self); /* in case STB fell all the same */
	return error;
}

static void exchange(struct three_wire *self, struct transaction *transaction)
{
	uint8_t bytes[CHAIN_BYTES_MAX];
	unsigned size = chain_pad(self->port.chain, transaction, bytes);

	for (unsigned i = 0; i < size; i++)
		write_byte(self, bytes[i]);
	if (transaction->in_size)
		turn_to_read(self);
	for (unsigned i = 0; i < transaction->in_size; i++)
		transaction->in[i] = read_byte(self);
}

static int three_wire_transfer(struct port *port, struct transaction *transaction)
{
	struct three_wire *self = (struct three_wire *)port;
	int stb_error = select_chip(self, transaction), bus_error;

	if (!stb_error) {
		exchange(self, transaction);
		stb_error = self->bus->pins.error ? abandon(self) : deselect(self);
	}

	bus_error = pins_take_error(&self->bus->pins);
	if (bus_error == ENODEV)
		self->bus->lost = true;
	port->lost = self->bus->lost || stb_error == ENODEV;
	return bus_error ? bus_error : stb_error;
}

static void three_wire_explain(const struct port *port, int error, struct error *err)
{
	pins_explain(port->place, error, err);
}

const struct port_type three_wire_port = {
	.cost = { .burst = 8 + 2, .byte = 8 }, /* in clock periods */
	.spins = true,
	.open = three_wire_open,
	.transfer = three_wire_transfer,
	.explain = three_wire_explain,
	.close = three_wire_close,
};
