/* SPDX-License-Identifier: MIT */
#include "places.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "header.h"
#include "machine/pin-user.h"
#include "machine/serial-ports.h"
#include "machine/sysfs.h"

#define PI_HEADER_I2C "/dev/i2c-1"
#define PI_HEADER_UART "/dev/ttyAMA0"

const struct panel_config *place_neighbour(const struct newcomer *newcomer,
					   const struct hookup *hookup,
					   const struct panel_config *previous)
{
	const struct config *config = newcomer->config;

	for (const struct panel_config *panel = previous ? previous + 1 : config->panels;
	     panel < config->panels + config->panel_count; panel++) {
		struct hookup other;
		struct error err;

		if (strcmp(panel->name, newcomer->name) != 0 &&
		    hookup_from_wiring(&other, &panel->link.wiring, &err) == 0 &&
		    hookups_overlap(hookup, &other))
			return panel;
	}
	return NULL;
}

/* Taking a pin from a bus or the console leaves that dead until the next boot. */
static int check_line(const struct line *line, struct error *err)
{
	struct pin_place place = { .gpiochip = line->chip.name,
				   .label = line->chip.label,
				   .lines = line->chip.lines,
				   .offset = line->offset };
	const char *holder = line->info.consumer;
	struct pin_user user;

	if (pin_user_find(&place, &user))
		holder = user.kind == PIN_USER_CONSOLE ? "The serial console" : user.device;
	else if (!*holder || strcmp(holder, GPIO_CONSUMER) == 0)
		return 0;
	return fail(err, ERROR_CONFLICT, NULL, "%s%s is using %s. Choose another pin",
		    holder == user.device ? "The device " : "", holder, line_label(line));
}

/* Three-wire chips can share CLK and DIO together, and two-wire chips CLK. */
static bool can_share(const struct hookup *ours, const struct hookup *theirs)
{
	unsigned last = ours->line_count - 1;

	if (ours->bus != theirs->bus)
		return false;
	for (unsigned pin = 0; pin < last; pin++)
		if (!line_equal(&ours->lines[pin], &theirs->lines[pin]))
			return false;
	return !line_equal(&ours->lines[last], &theirs->lines[last]);
}

static int check_neighbours(const struct newcomer *newcomer, const struct hookup *hookup,
			    struct error *err)
{
	for (const struct panel_config *panel = NULL;
	     (panel = place_neighbour(newcomer, hookup, panel));) {
		struct hookup other;

		hookup_from_wiring(&other, &panel->link.wiring, err);
		if (hookup->line_count
			    ? can_share(hookup, &other)
			    : newcomer->chip->has_address || panel->link.chip->has_address)
			continue;
		return fail(err, ERROR_CONFLICT, NULL, "The panel \"%s\" already has %s",
			    panel->name, hookup_describe(&other, panel->link.chip));
	}
	return 0;
}

static int check_serial_port(const char *path, struct error *err)
{
	struct serial_port_info port = { 0 };

	serial_ports_find(path, &port);
	if (port.is_mini_uart)
		return fail(err, ERROR_CONFLICT, NULL,
			    "%s is the mini UART, which lacks the parity bit that this chip needs",
			    path);
	if (port.is_console)
		return fail(err, ERROR_CONFLICT, NULL,
			    "%s is the console, whose text would garble the display", path);
	return 0;
}

int place_check(const struct newcomer *newcomer, const struct hookup *hookup, struct error *err)
{
	if (hookup->bus == BUS_SERIAL && check_serial_port(hookup->device, err) < 0)
		return -1;
	for (unsigned pin = 0; pin < hookup->line_count; pin++) {
		if (hookup_role(hookup, &hookup->lines[pin]) != (int)pin)
			return fail(err, ERROR_CONFLICT, NULL,
				    "Each wire needs a pin of its own, but two have %s",
				    line_label(&hookup->lines[pin]));
		if (check_line(&hookup->lines[pin], err) < 0)
			return -1;
	}
	return check_neighbours(newcomer, hookup, err);
}

struct listing {
	const struct newcomer *newcomer;
	struct place_offer *offers;
	size_t count;
};

static void offer_device(struct listing *listing, enum bus_kind bus, const char *path,
			 const char *note, bool is_likely)
{
	struct place_offer offer = { .hookup.bus = bus, .is_likely = is_likely };
	struct error err;

	snprintf(offer.hookup.device, sizeof(offer.hookup.device), "%s", path);
	snprintf(offer.note, sizeof(offer.note), "%s", note);
	if (listing->count < PLACES_MAX && place_check(listing->newcomer, &offer.hookup, &err) == 0)
		listing->offers[listing->count++] = offer;
}

/* A USB adapter's number depends on the order of plugging, and its link in by-id does not. */
static void offer_serial_ports(struct listing *listing)
{
	struct serial_port_info ports[SERIAL_PORTS_MAX], linked;
	glob_t links = sysfs_find("/dev/serial/by-id/*");
	size_t count = serial_ports_list(ports);

	for (size_t i = 0; i < count; i++) {
		const char *path = ports[i].path;
		bool is_usb = strstr(path, "USB") || strstr(path, "ACM");

		for (size_t j = 0; j < links.gl_pathc; j++)
			if (serial_ports_find(links.gl_pathv[j], &linked) &&
			    strcmp(linked.path, ports[i].path) == 0)
				path = links.gl_pathv[j];
		if (!ports[i].is_console && !ports[i].is_mini_uart)
			offer_device(listing, BUS_SERIAL, path,
				     is_usb ? "USB adapter" : "serial port",
				     is_usb || (header_is_raspberry_pi() &&
						strcmp(path, PI_HEADER_UART) == 0));
	}
	globfree(&links);
}

/* Most adapters lead to HDMI or a power chip, so only the one on a known header is suggested. */
static void offer_i2c_adapters(struct listing *listing)
{
	glob_t found = sysfs_find("/sys/bus/i2c/devices/i2c-[0-9]*");

	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *name = sysfs_read(found.gl_pathv[i], "name", NULL), path[64], note[96];

		snprintf(path, sizeof(path), "/dev/%s", sysfs_name(found.gl_pathv[i]));
		snprintf(note, sizeof(note), "I2C: %s", name ? trim(name) : "");
		offer_device(listing, BUS_I2C, path, note,
			     header_is_raspberry_pi() && strcmp(path, PI_HEADER_I2C) == 0);
		free(name);
	}
	globfree(&found);
}

static void offer_spi_nodes(struct listing *listing)
{
	glob_t found = sysfs_find("/dev/spidev*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		offer_device(listing, BUS_SPI, found.gl_pathv[i], "SPI", false);
	globfree(&found);
}

/* A line that is not known to be on the header may switch the machine's own power. */
static void offer_pins(struct listing *listing)
{
	/* None of these belongs to I2C, SPI or the UART, which may be switched on later. */
	static const unsigned pins[] = { 13, 15, 11, 16, 18, 22, 29, 31, 37, 32, 33, 36 };
	const struct chip *chip = listing->newcomer->chip;
	struct place_offer offer = { .hookup.bus = chip->bus, .is_likely = true };
	struct hookup *hookup = &offer.hookup;

	for (size_t i = 0; i < ARRAY_SIZE(pins) && hookup->line_count < bus_line_count(chip->bus);
	     i++) {
		struct hookup one = { .line_count = 1 };
		struct error err;

		if (line_by_pin(pins[i], one.lines, &err) == 0 && !*one.lines->info.consumer &&
		    check_line(one.lines, &err) == 0 &&
		    !place_neighbour(listing->newcomer, &one, NULL))
			hookup->lines[hookup->line_count++] = one.lines[0];
	}
	if (hookup->line_count == bus_line_count(chip->bus) && listing->count < PLACES_MAX)
		listing->offers[listing->count++] = offer;
}

size_t places_list(const struct newcomer *newcomer, struct place_offer offers[PLACES_MAX])
{
	struct listing listing = { .newcomer = newcomer, .offers = offers };

	if (newcomer->chip->fits_i2c)
		offer_i2c_adapters(&listing);
	if (newcomer->chip->bus == BUS_SERIAL)
		offer_serial_ports(&listing);
	else
		offer_pins(&listing);
	if (newcomer->chip->bus == BUS_THREE_WIRE)
		offer_spi_nodes(&listing);
	return listing.count;
}
