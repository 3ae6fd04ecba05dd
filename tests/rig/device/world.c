/* SPDX-License-Identifier: MIT */

/* Builds the world and works it from outside. gpio.py calls the rig_ functions through ctypes. */
#include "world.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* The datasheets' 10 kOhm and 100 pF reach 0.7 VDD after 1.2 time constants. */
#define DEFAULT_RISE_NS 1200

static int (*true_clock)(clockid_t, struct timespec *);

struct world *world_map(int fd)
{
	void *world = mmap(NULL, sizeof(struct world), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	/* The C library's own, since libfaketime must not bend the chips' time. */
	true_clock = dlsym(dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD), "clock_gettime");
	return world == MAP_FAILED ? NULL : world;
}

int64_t now_ns(void)
{
	struct timespec now;

	true_clock(CLOCK_MONOTONIC, &now);
	return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

void log_append(struct log *log, const struct transaction *transaction)
{
	log->entries[log->count % LOG_SIZE] = *transaction;
	log->count++;
}

static unsigned add_bus(struct world *world, unsigned clk, unsigned dio)
{
	unsigned index = world->bus_count++;
	struct bus *bus = &world->buses[index];
	pthread_mutexattr_t attributes;

	/* Robust, because tests kill the daemon. */
	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
	pthread_mutex_init(&bus->lock, &attributes);
	pthread_mutex_init(&bus->host_lock, &attributes);
	pthread_mutexattr_destroy(&attributes);

	bus->knobs.rise_ns = DEFAULT_RISE_NS;
	bus->clk.high = bus->dio.high = true;
	bus->clk_line = clk;
	bus->dio_line = dio;
	world->lines[dio].bus = index;
	if (world->lines[clk].pin) {
		struct bus *first = &world->buses[world->lines[clk].bus];

		bus->clk = first->clk;
		bus->next_on_clk = first->next_on_clk;
		first->next_on_clk = index;
	} else {
		world->lines[clk].bus = index;
	}
	world->lines[clk].pin = PIN_CLK;
	world->lines[dio].pin = PIN_DIO;
	return index;
}

static void join_chain(struct world *world, unsigned last, unsigned newcomer)
{
	while (world->panels[last].after)
		last = world->panels[last].after;
	world->panels[last].after = newcomer;
	world->panels[newcomer].before = last;
	world->panels[newcomer].chip.chips_before = world->panels[last].chip.chips_before + 1;
}

/* The callers are in Python, so no header declares these. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

EXPORT struct world *rig_create(int fd)
{
	struct world *world = ftruncate(fd, sizeof(*world)) ? NULL : world_map(fd);

	if (world)
		world->edges.bus = -1;
	return world;
}

EXPORT void rig_destroy(struct world *world)
{
	munmap(world, sizeof(*world));
}

EXPORT struct gpiochip *rig_add_gpiochip(struct world *world, unsigned number, unsigned line_count)
{
	if (number >= GPIOCHIPS_MAX || world->line_count + line_count > LINES_MAX)
		return NULL;
	world->gpiochips[number].first_line = world->line_count;
	world->gpiochips[number].line_count = line_count;
	world->line_count += line_count;
	return &world->gpiochips[number];
}

EXPORT void rig_remove_gpiochip(struct world *world, struct gpiochip *gpiochip)
{
	gpiochip->generation++;
	for (unsigned i = 0; i < gpiochip->line_count; i++) {
		struct line *line = &world->lines[gpiochip->first_line + i];

		line_disturb(world, line);
		line_release(world, line);
	}
}

/* The lines are indexes into world->lines; stb is -1 for none. One in use makes a chain. */
EXPORT struct panel *rig_add_panel(struct world *world, const char *chip, int clk, int dio, int stb)
{
	struct panel *panel = &world->panels[world->panel_count];

	if (world->panel_count == PANELS_MAX || !model_init(&panel->chip, chip) ||
	    panel_has_stb(panel) != (stb >= 0))
		return NULL;
	panel->bus = world->lines[dio].pin ? world->lines[dio].bus : add_bus(world, clk, dio);
	panel->stb.high = true;
	if (stb >= 0 && world->lines[stb].pin) {
		join_chain(world, world->lines[stb].panel, world->panel_count);
	} else if (stb >= 0) {
		world->lines[stb].bus = panel->bus;
		world->lines[stb].panel = world->panel_count;
		world->lines[stb].pin = PIN_STB;
	}
	world->panel_count++;
	panel_plug(world, panel, true);
	return panel;
}

EXPORT void rig_plug(struct world *world, struct panel *panel, bool plugged)
{
	panel_plug(world, panel, plugged);
}

EXPORT void rig_scramble(struct world *world, struct panel *panel)
{
	bus_lock(&world->buses[panel->bus]);
	model_scramble(&panel->chip);
	bus_unlock(&world->buses[panel->bus]);
}

EXPORT void rig_scan_keys(struct world *world, struct panel *panel)
{
	bus_lock(&world->buses[panel->bus]);
	ht16k33_scan(&panel->chip, now_ns());
	bus_unlock(&world->buses[panel->bus]);
}

/* These two let a test be the host, on a clock of its own. */
EXPORT void rig_drive(struct world *world, struct line *line, uint32_t flags, bool high,
		      int64_t now)
{
	line_drive(world, line, flags, high, now);
}

EXPORT bool rig_sample(struct world *world, const struct line *line, int64_t now)
{
	return line_sample(world, line, now);
}

EXPORT struct model_state *rig_state(struct world *world, struct panel *panel)
{
	(void)world;
	return &panel->chip.state;
}

EXPORT struct log *rig_log(struct world *world, struct panel *panel)
{
	(void)world;
	return &panel->log;
}

EXPORT struct bus_knobs *rig_knobs(struct world *world, struct panel *panel)
{
	return &world->buses[panel->bus].knobs;
}

EXPORT struct line *rig_line(struct world *world, unsigned index)
{
	return &world->lines[index];
}

EXPORT struct port *rig_port(struct world *world, unsigned index)
{
	return index < PORTS_MAX ? &world->ports[index] : NULL;
}

EXPORT struct controller *rig_controller(struct world *world, unsigned index)
{
	return index < CONTROLLERS_MAX ? &world->controllers[index] : NULL;
}

EXPORT struct edges *rig_edges(struct world *world)
{
	return &world->edges;
}
