/* SPDX-License-Identifier: MIT */
#include "header.h"

#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/parse.h"
#include "machine/devicetree.h"
#include "machine/pin-name.h"
#include "machine/sysfs.h"

#define TEXTS 4
#define TEXT_SIZE 128

static const char *const pi_pins[HEADER_PINS] = {
	/* clang-format off */
	"3.3 V",  "5 V",    "GPIO2",  "5 V",    "GPIO3",  "GND",    "GPIO4",  "GPIO14",
	"GND",    "GPIO15", "GPIO17", "GPIO18", "GPIO27", "GND",    "GPIO22", "GPIO23",
	"3.3 V",  "GPIO24", "GPIO10", "GND",    "GPIO9",  "GPIO25", "GPIO11", "GPIO8",
	"GND",    "GPIO7",  "GPIO0",  "GPIO1",  "GPIO5",  "GND",    "GPIO6",  "GPIO12",
	"GPIO13", "GND",    "GPIO19", "GPIO16", "GPIO26", "GPIO20", "GND",    "GPIO21",
	/* clang-format on */
};

int line_by_name(const char *name, struct line *line, struct error *err)
{
	struct wiring wiring = { 0 };

	if (wiring_set(&wiring, "clk", name, err) == 0 && lines_find(&wiring, line, 1, err) == 0)
		return 0;
	/* The line is not necessarily a clock. */
	if (strncmp(err->message, "clk: ", 5) == 0)
		error_set(err, err->code, NULL, "%s", err->message + 5);
	return -1;
}

/* The label of the gpiochip that has a Raspberry Pi's header, or NULL. */
static const char *pi_gpiochip(void)
{
	static const char *const labels[] = { "pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835" };
	static const char *found;
	static bool has_looked;

	for (size_t i = 0; !has_looked && !found && i < ARRAY_SIZE(labels); i++) {
		char name[TEXT_SIZE];
		struct error err;
		struct line line;

		snprintf(name, sizeof(name), "%s:0", labels[i]);
		/* The very first Raspberry Pi has other lines on three of its pins. */
		if (line_by_name(name, &line, &err) == 0 &&
		    !devicetree_has(DEVICETREE_ROOT, "model", "Raspberry Pi Model B Rev 1"))
			found = labels[i];
	}
	has_looked = true;
	return found;
}

bool header_is_raspberry_pi(void)
{
	return pi_gpiochip();
}

const char *header_pin_name(unsigned pin)
{
	return pi_pins[pin - 1];
}

/* Device trees write "PIN_13", "7J1 Header Pin13" or "CON1-P13". */
static unsigned pin_in_name(const char *name)
{
	unsigned pin = 0;
	regmatch_t parts[3];
	regex_t pattern;

	if (regcomp(&pattern, "^(pin|7J1 header pin|header[ _-]?pin|CON1-P)[ _-]?([0-9]{1,2})$",
		    REG_EXTENDED | REG_ICASE) != 0)
		return 0;
	if (regexec(&pattern, name, ARRAY_SIZE(parts), parts, 0) == 0)
		pin = strtoul(name + parts[2].rm_so, NULL, 10);
	regfree(&pattern);
	return pin;
}

static bool find_named_pin(unsigned pin, char name[GPIO_NAME_SIZE])
{
	glob_t nodes = sysfs_find("/dev/gpiochip*");
	struct gpio_line_info line = { 0 };
	bool found = false;

	for (size_t i = 0; i < nodes.gl_pathc && !found; i++) {
		struct gpio_chip_info info;
		struct gpio_chip *chip = gpio_chip_open(nodes.gl_pathv[i], &info);

		if (!chip)
			continue;
		for (unsigned offset = 0; offset < info.lines && !found; offset++)
			found = gpio_chip_line(chip, offset, &line) == 0 && *line.name &&
				pin_in_name(line.name) == pin;
		gpio_chip_close(chip);
	}
	globfree(&nodes);
	memcpy(name, line.name, GPIO_NAME_SIZE);
	return found;
}

int line_by_pin(unsigned pin, struct line *line, struct error *err)
{
	char name[TEXT_SIZE];

	if (!pin || pin > HEADER_PINS)
		return fail(err, ERROR_OUT_OF_RANGE, NULL, "The header's pins go from 1 to %d",
			    HEADER_PINS);
	if (!pi_gpiochip() && !find_named_pin(pin, name))
		return fail(err, ERROR_NOT_FOUND, NULL,
			    "This machine does not say which GPIO line is on pin %u. Look that up "
			    "in its pinout, and type the line's name",
			    pin);
	if (pi_gpiochip() && strncmp(header_pin_name(pin), "GPIO", 4) != 0)
		return fail(err, ERROR_INVALID_VALUE, NULL, "Pin %u is %s, and not a GPIO pin", pin,
			    header_pin_name(pin));
	if (pi_gpiochip())
		snprintf(name, sizeof(name), "%s:%s", pi_gpiochip(), header_pin_name(pin) + 4);
	return line_by_name(name, line, err);
}

unsigned line_pin(const struct line *line)
{
	char name[PIN_NAME_SIZE];

	if (!same_string(line->chip.label, pi_gpiochip()))
		return pin_in_name(line->info.name);
	snprintf(name, sizeof(name), "GPIO%u", line->offset);
	for (unsigned pin = 1; pin <= HEADER_PINS; pin++)
		if (strcmp(header_pin_name(pin), name) == 0)
			return pin;
	return 0;
}

static bool finds(const char *name, const struct line *line)
{
	struct line found;
	struct error err;

	return line_by_name(name, &found, &err) == 0 && line_equal(&found, line);
}

static char *next_text(void)
{
	static char texts[TEXTS][TEXT_SIZE];
	static unsigned used;

	return texts[used++ % TEXTS];
}

/* A gpiochip's number may change between kernels, so that is the last resort. */
static void write_name(const struct line *line, char name[TEXT_SIZE / 2])
{
	if (pin_name(line->chip.label, line->chip.lines, line->offset, name) && finds(name, line))
		return;
	snprintf(name, TEXT_SIZE / 2, "%s", line->info.name);
	if (!finds(name, line))
		snprintf(name, TEXT_SIZE / 2, "%s:%u", line->chip.label, line->offset);
	if (!finds(name, line))
		snprintf(name, TEXT_SIZE / 2, "%s:%u", line->chip.name, line->offset);
}

const char *line_name(const struct line *line)
{
	char *name = next_text();

	write_name(line, name);
	return name;
}

const char *line_label(const struct line *line)
{
	char name[TEXT_SIZE / 2], *label;

	if (!line_pin(line))
		return line_name(line);
	write_name(line, name);
	label = next_text();
	snprintf(label, TEXT_SIZE, "pin %u (%s)", line_pin(line), name);
	return label;
}
