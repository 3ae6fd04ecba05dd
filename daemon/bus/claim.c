/* SPDX-License-Identifier: MIT */
#include "bus/claim.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/append.h"
#include "bus/advice.h"
#include "machine/box.h"
#include "machine/pin-user.h"

#define LINE_TEXT_SIZE 128
#define EPROBE_DEFER 517 /* the kernel's own, which it lets out for a line without a pin */

/* The lines of a wiring. There are none if it goes by a device node, or is simulated. */
struct claim {
	struct line lines[PIN_COUNT];
	unsigned count;
};

static int check_box_sizes(const struct box *box, const struct claim *claim, struct error *err)
{
	for (unsigned pin = 0; pin < claim->count; pin++) {
		const struct gpio_chip_info *chip = &claim->lines[pin].chip;

		if (chip->lines != box->pins[pin].lines)
			return fail(
				err, ERROR_CONFLICT, NULL,
				"board %s knows its pins on a %s of %u lines, but this kernel's "
				"has "
				"%u and may number them differently; give the pins yourself, from "
				"paneld --import-openvfd with this system's vfd.conf",
				box->board, chip->label, box->pins[pin].lines, chip->lines);
	}
	return 0;
}

static int find_lines(struct claim *claim, const struct wiring *wiring, struct error *err)
{
	claim->count = wiring->simulated ? 0 : bus_line_count(wiring->bus);
	if (claim->count && lines_find(wiring, claim->lines, claim->count, err) < 0)
		return -1;
	return wiring->box ? check_box_sizes(wiring->box, claim, err) : 0;
}

/* The lines that paneld holds may be those of a panel on the same bus. */
static const struct line *first_held(const struct claim *claim)
{
	for (const struct line *line = claim->lines; line < claim->lines + claim->count; line++)
		if (*line->info.consumer && strcmp(line->info.consumer, GPIO_CONSUMER) != 0)
			return line;
	return NULL;
}

static struct pin_place place_of(const struct line *line)
{
	return (struct pin_place){ .gpiochip = line->chip.name,
				   .label = line->chip.label,
				   .lines = line->chip.lines,
				   .offset = line->offset };
}

static bool find_user(const struct line *line, struct pin_user *user)
{
	struct pin_place place = place_of(line);

	return pin_user_find(&place, user);
}

static bool find_bus(const struct line *line, struct pin_user *user)
{
	struct pin_place place = place_of(line);

	return pin_user_find_bus(&place, user);
}

/* "the console (3f215040.serial)" or "3f804000.i2c (i2c-bcm2835)" */
static void describe_user(const struct pin_user *user, char text[LINE_TEXT_SIZE])
{
	if (user->kind == PIN_USER_CONSOLE)
		snprintf(text, LINE_TEXT_SIZE, "the console (%s)", user->device);
	else
		snprintf(text, LINE_TEXT_SIZE, "%s (%s)", user->device, user->driver);
}

void claim_foresee(const struct chip *chip, const struct wiring *wiring, char *warning, size_t size)
{
	struct pin_user user;
	unsigned on_adapter = 0;
	struct claim claim;
	struct error unused;

	*warning = '\0';
	if (find_lines(&claim, wiring, &unused) < 0 || first_held(&claim))
		return;
	for (const struct line *line = claim.lines; line < claim.lines + claim.count; line++) {
		char owner[LINE_TEXT_SIZE];

		if (!find_user(line, &user))
			continue;
		on_adapter += user.kind == PIN_USER_DEVICE && *user.node;
		describe_user(&user, owner);
		string_append(warning, size, "%s%s %s:%u belongs to %s", *warning ? ", " : "",
			      wiring_keys[line->pin].name, line->chip.name, line->offset, owner);
	}
	if (!*warning)
		return;
	string_append(warning, size,
		      "; a device whose pin paneld takes is dead until the next boot, so ");
	if (chip->fits_i2c && on_adapter == claim.count)
		string_append(warning, size, "write \"i2c = %s\" in place of the pins", user.node);
	else
		string_append(warning, size,
			      "use another line, or switch that device off in the device tree");
}

/* Linux names the line of a chip select after its bus and its number, as in "spi0 CS1". */
static bool find_spi_node(const char *holder, char node[LINE_TEXT_SIZE])
{
	char bus[8], select[8];

	return sscanf(holder, "spi%7[0-9] CS%7[0-9]", bus, select) == 2 &&
	       snprintf(node, LINE_TEXT_SIZE, "/dev/spidev%s.%s", bus, select) > 0;
}

static void explain_busy(const struct line *line, struct error *err)
{
	const char *holder = *line->info.consumer ? line->info.consumer : "kernel";
	char text[LINE_TEXT_SIZE], node[LINE_TEXT_SIZE];

	lines_describe(line, 1, text, sizeof(text));
	if (line->pin == PIN_STB && find_spi_node(holder, node))
		error_set(
			err, ERROR_CONFLICT, NULL,
			"%s is busy: \"%s\" holds it; if the panel is wired to that SPI bus, write "
			"\"spi = %s\" in place of the pins, or else use another line",
			text, holder, node);
	else
		error_set(err, ERROR_CONFLICT, NULL, "%s is busy: \"%s\" holds it; %s", text,
			  holder,
			  strcmp(holder, GPIO_CONSUMER) == 0
				  ? "stop the other daemon, or give each panel its own lines"
				  : "stop that program or driver, or use another line");
}

/*
 * The key that reaches the chip through a bus of the kernel, or NULL. The bus must have all the
 * panel's lines, each in its role. The last line's user has the node, since stb selects it.
 */
static const char *find_route(const struct chip *chip, const struct claim *claim,
			      struct pin_user *user)
{
	struct pin_user previous;

	for (unsigned pin = 0; pin < claim->count; pin++) {
		if (!find_bus(&claim->lines[pin], user) ||
		    strcmp(user->role, wiring_keys[pin].name) != 0 ||
		    (pin && strcmp(user->device, previous.device) != 0))
			return NULL;
		previous = *user;
	}
	if (*user->node && user->kind == PIN_USER_I2C_GPIO)
		return chip->fits_i2c ? "i2c" : NULL;
	return *user->node && chip->bus == BUS_THREE_WIRE ? "spi" : NULL;
}

int claim_prepare(const struct chip *chip, struct wiring *wiring, struct error *err)
{
	char text[LINE_TEXT_SIZE], offer[2 * LINE_TEXT_SIZE] = "";
	struct pin_user bus, route = { 0 };
	const struct line *held;
	struct claim claim;
	const char *key;

	if (find_lines(&claim, wiring, err) < 0)
		return -1;
	held = first_held(&claim);
	if (!held)
		return 0;
	if (!find_bus(held, &bus)) {
		explain_busy(held, err);
		return -1;
	}

	key = find_route(chip, &claim, &route);
	if (key && wiring->box && !route.needs_spidev) {
		wiring->bus = route.kind == PIN_USER_I2C_GPIO ? BUS_I2C : BUS_SPI;
		return wiring_set(wiring, key, route.node, err);
	}
	if (key)
		snprintf(offer, sizeof(offer), "write \"%s = %s\" in place of the pins%s, or ", key,
			 route.node,
			 route.needs_spidev ? " (paneld then says how to make that node)" : "");
	lines_describe(held, 1, text, sizeof(text));
	return fail(
		err, ERROR_CONFLICT, NULL,
		"%s is busy: the device tree gives it to the %s bus \"%s\" (%s); %sif the panel "
		"is alone on that bus, free the pins until the next boot, as root: echo %s > "
		"/sys/bus/platform/drivers/%s/unbind",
		text, bus.kind == PIN_USER_I2C_GPIO ? "I2C" : "SPI", bus.device, bus.driver, offer,
		bus.device, bus.driver);
}

/* One call asks for both lines, so the kernel does not say which of them it has refused. */
static void explain_refusal(const struct line *lines, unsigned count, int error, struct error *err)
{
	char text[2 * LINE_TEXT_SIZE], owner[LINE_TEXT_SIZE];
	struct pin_user user;

	lines_describe(lines, count, text, sizeof(text));
	if (error == EPROBE_DEFER) {
		error_set(err, ERROR_FORBIDDEN, NULL,
			  "no such pin: %s%s is a gap in the processor's ports; check the name or "
			  "the offset",
			  count > 1 ? "one of " : "", text);
		return;
	}
	for (const struct line *line = lines; line < lines + count; line++) {
		if (!find_user(line, &user))
			continue;
		lines_describe(line, 1, text, sizeof(text));
		describe_user(&user, owner);
		error_set(
			err, ERROR_FORBIDDEN, NULL,
			"cannot drive %s: the pin controller keeps it for %s, as dmesg shows; use "
			"another line, or switch that device off in the device tree",
			text, owner);
		return;
	}
	error_set(err, ERROR_FORBIDDEN, NULL,
		  "cannot drive %s: %s; see dmesg for why the kernel refuses, and reload paneld "
		  "once the pin is free to be a GPIO output",
		  text, strerror(error));
}

struct gpio_lines *line_request(const struct line *line, const struct line *second,
				struct gpio_options options, struct error *err)
{
	const struct line both[] = { *line, second ? *second : *line };
	unsigned offsets[] = { both[0].offset, both[1].offset }, count = second ? 2 : 1;
	struct gpio_lines *lines;

	if (line->only_pulls_low)
		options = (struct gpio_options){ .open_drain = true, .pull_up = true };
	lines = gpio_request(line->path, offsets, count, options);
	/* Linux before 5.5 has no pull-ups to offer. The module's own must do. */
	if (!lines && errno == EINVAL && options.pull_up) {
		options.pull_up = false;
		lines = gpio_request(line->path, offsets, count, options);
	}
	if (lines)
		return lines;
	if (errno == EBUSY)
		explain_busy(second && *second->info.consumer ? second : line, err);
	else if (errno == EMFILE || errno == ENFILE || errno == ENOENT || errno == EACCES)
		explain_open_failure(line->path, errno, err);
	else
		explain_refusal(both, count, errno, err);
	return NULL;
}
