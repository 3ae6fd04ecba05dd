/* SPDX-License-Identifier: MIT */

/* The copper between the GPIO lines and the chips: who drives, who pulls, and how fast. */
#include "world.h"

#include <errno.h>

/* From CLK's fall to the chip's output, at the datasheets' worst. */
#define PULL_DELAY_NS 100
#define RELEASE_DELAY_NS 300

void lock_robust(pthread_mutex_t *lock)
{
	if (pthread_mutex_lock(lock) == EOWNERDEAD)
		pthread_mutex_consistent(lock);
}

void bus_lock(struct bus *bus)
{
	lock_robust(&bus->lock);
}

void bus_unlock(struct bus *bus)
{
	pthread_mutex_unlock(&bus->lock);
}

static bool drives(const struct line *line, bool high)
{
	uint32_t floats = high ? GPIO_V2_LINE_FLAG_OPEN_DRAIN : GPIO_V2_LINE_FLAG_OPEN_SOURCE;

	return line->flags & GPIO_V2_LINE_FLAG_OUTPUT && line->high == high &&
	       !(line->flags & floats);
}

static bool is(const struct panel *panel, enum family family)
{
	return panel->chip.sheet.family == family;
}

bool panel_has_stb(const struct panel *panel)
{
	return is(panel, FAMILY_THREE_WIRE) || is(panel, FAMILY_MAX7219);
}

static struct panel *listener(struct world *world, const struct bus *bus, unsigned index)
{
	return &world->panels[bus->listeners[index]];
}

static void set_listening(struct world *world, struct bus *bus, struct panel *panel, bool listening)
{
	for (unsigned i = 0; i < bus->listener_count; i++)
		if (listener(world, bus, i) == panel)
			bus->listeners[i] = bus->listeners[--bus->listener_count];
	if (listening)
		bus->listeners[bus->listener_count++] = panel - world->panels;
}

static void record_edge(struct world *world, const struct line *line, bool high, int64_t when)
{
	struct edges *edges = &world->edges;

	if (edges->bus != line->bus || edges->count == EDGES_MAX)
		return;
	edges->entries[edges->count] = (struct edge){ when, line - world->lines, high };
	edges->count++;
}

/* Whether the wire changed. With nothing driving or pulling, it keeps its charge. */
static bool follow(struct world *world, const struct line *line, struct wire *wire, bool pulled_low,
		   int64_t when)
{
	const struct bus *bus = &world->buses[line->bus];
	bool pulled_up = bus->plugged_count || line->flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
	bool driven_high = drives(line, true);
	bool high = !pulled_low && !drives(line, false) && (driven_high || pulled_up || wire->high);

	if (high == wire->high) {
		if (driven_high && wire->since > when)
			wire->since = when;
		return false;
	}
	wire->high = high;
	wire->since = high && !driven_high ? when + bus->knobs.rise_ns : when;
	record_edge(world, line, high, when);
	return true;
}

/* Returns whether a frame has ended. */
static bool tell_dio(const struct bus *bus, struct panel *panel)
{
	if (is(panel, FAMILY_HT16K33))
		return ht16k33_dio(&panel->chip, &bus->clk, &bus->dio);
	if (!panel_has_stb(panel))
		return two_wire_dio(&panel->chip, &bus->clk, &bus->dio);
	if (is(panel, FAMILY_THREE_WIRE))
		three_wire_dio(&panel->chip, &bus->dio);
	return false;
}

static void tell_clk(const struct world *world, const struct bus *bus, struct panel *panel)
{
	struct model *chip = &panel->chip;

	if (is(panel, FAMILY_MAX7219))
		max7219_clk(chip, &bus->clk,
			    chip->chips_before ? &world->panels[panel->before].chip.dout
					       : &bus->dio);
	else if (is(panel, FAMILY_HT16K33))
		ht16k33_clk(chip, &bus->clk, &bus->dio);
	else if (is(panel, FAMILY_THREE_WIRE))
		three_wire_clk(chip, &bus->clk, &bus->dio);
	else
		two_wire_clk(chip, &bus->clk, &bus->dio);
}

static void settle_dio(struct world *world, struct bus *bus, int64_t when, bool after_clock)
{
	const struct line *line = &world->lines[bus->dio_line];
	bool pulled_low = false;

	for (unsigned i = 0; i < bus->listener_count; i++) {
		struct model *chip = &listener(world, bus, i)->chip;

		pulled_low |= chip->pulls_dio;
		if (chip->owns_dio && drives(line, true))
			model_violate(chip, "contention on DIO", chip->bits);
	}
	if (!follow(world, line, &bus->dio, pulled_low, when))
		return;
	if (after_clock)
		bus->dio.since += pulled_low ? PULL_DELAY_NS : RELEASE_DELAY_NS;

	for (unsigned i = 0; i < bus->listener_count; i++) {
		struct panel *panel = listener(world, bus, i);

		if (tell_dio(bus, panel))
			log_append(&panel->log, &panel->chip.frame);
	}
}

static void settle_clk(struct world *world, struct bus *bus, int64_t when)
{
	if (!follow(world, &world->lines[bus->clk_line], &bus->clk, false, when))
		return;
	for (unsigned i = 0; i < bus->listener_count; i++)
		tell_clk(world, bus, listener(world, bus, i));
	settle_dio(world, bus, when, true);
}

static void load_chain(struct world *world, struct panel *panel, const struct wire *load)
{
	for (; panel; panel = panel->after ? &world->panels[panel->after] : NULL)
		if (panel->plugged && max7219_load(&panel->chip, load))
			log_append(&panel->log, &panel->chip.frame);
}

static bool any_selected(struct world *world, const struct bus *bus)
{
	for (unsigned i = 0; i < bus->listener_count; i++)
		if (is(listener(world, bus, i), FAMILY_THREE_WIRE))
			return true;
	return false;
}

static void settle_stb(struct world *world, struct bus *bus, const struct line *line, int64_t when)
{
	struct panel *panel = &world->panels[line->panel];

	if (!follow(world, line, &panel->stb, false, when))
		return;
	if (is(panel, FAMILY_MAX7219))
		load_chain(world, panel, &panel->stb);
	if (is(panel, FAMILY_MAX7219) || !panel->plugged)
		return;
	if (three_wire_stb(&panel->chip, &panel->stb))
		log_append(&panel->log, &panel->chip.frame);
	if (!panel->stb.high && any_selected(world, bus))
		model_violate(&panel->chip, "two STB lines low at once", 0);
	set_listening(world, bus, panel, !panel->stb.high);
	settle_dio(world, bus, when, false);
}

/* Buses that share a CLK have a DIO each, so only CLK leads on to another. */
static struct bus *next_bus(struct world *world, const struct line *line, const struct bus *bus)
{
	return line->pin == PIN_CLK && bus->next_on_clk ? &world->buses[bus->next_on_clk] : NULL;
}

void line_drive(struct world *world, struct line *line, uint32_t flags, bool high, int64_t now)
{
	if (!line->pin) {
		line->flags = flags;
		line->high = high;
		return;
	}
	for (struct bus *bus = &world->buses[line->bus]; bus; bus = next_bus(world, line, bus)) {
		bus_lock(bus);
		line->flags = flags;
		line->high = high;
		if (line->pin == PIN_CLK)
			settle_clk(world, bus, now);
		else if (line->pin == PIN_DIO)
			settle_dio(world, bus, now, false);
		else
			settle_stb(world, bus, line, now);
		bus_unlock(bus);
	}
}

/* Outside a frame, and where DIO cannot make a start or a stop, a host may watch it rise. */
static void judge_early_read(struct world *world, const struct bus *bus, int64_t early_by)
{
	for (unsigned i = 0; i < bus->listener_count; i++) {
		struct panel *panel = listener(world, bus, i);

		if (panel->chip.in_frame || (!panel_has_stb(panel) && bus->clk.high))
			model_violate(&panel->chip, "DIO read before it settled", early_by);
	}
}

bool line_sample(struct world *world, const struct line *line, int64_t now)
{
	struct bus *bus = &world->buses[line->bus];
	bool high;

	if (line->pin != PIN_DIO)
		return drives(line, true) ||
		       (!drives(line, false) &&
			(line->pin || line->flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP));

	bus_lock(bus);
	high = bus->dio.high;
	if (now < bus->dio.since) {
		high = !high;
		judge_early_read(world, bus, bus->dio.since - now);
	}
	bus_unlock(bus);
	return high;
}

void line_disturb(struct world *world, const struct line *line)
{
	if (!line->pin)
		return;
	for (struct bus *bus = &world->buses[line->bus]; bus; bus = next_bus(world, line, bus)) {
		bus_lock(bus);
		for (unsigned i = 0; i < bus->listener_count; i++)
			listener(world, bus, i)->chip.excused = true;
		bus_unlock(bus);
	}
}

void line_release(struct world *world, struct line *line)
{
	line_drive(world, line, 0, false, now_ns());
	line->consumer[0] = '\0';
	line->owner = 0;
}

void panel_plug(struct world *world, struct panel *panel, bool plugged)
{
	struct bus *bus = &world->buses[panel->bus];

	bus_lock(bus);
	if (plugged != panel->plugged) {
		panel->plugged = plugged;
		bus->plugged_count += plugged ? 1 : -1;
		if (!plugged)
			model_power_cycle(&panel->chip);
		/* Dated long ago, since the host is not to blame for when this happens. */
		set_listening(world, bus, panel, false);
		settle_dio(world, bus, 0, false);
		set_listening(world, bus, panel, plugged && !is(panel, FAMILY_THREE_WIRE));
	}
	bus_unlock(bus);
}
