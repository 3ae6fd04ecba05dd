/* SPDX-License-Identifier: MIT */
#include "diagram.h"

#include <stdlib.h>
#include <string.h>

#include "dialog.h"
#include "header.h"
#include "machine/sysfs.h"

#define WIRES_MAX 6
#define ROWS_MIN 5

struct diagram {
	struct wire {
		const char *marking; /* on the module */
		unsigned pin;	     /* on a Raspberry Pi's header, or 0 */
		char end[128];	     /* the same in words */
	} wires[WIRES_MAX];
	unsigned count;
};

static bool needs_5_volts(const struct chip *chip)
{
	return chip->chains || chip->bus == BUS_SERIAL;
}

void warn_of_voltage(const struct chip *chip)
{
	if (chip->chains)
		say("Careful: this chip needs 5 V. It only works reliably with a 5 V buffer, such "
		    "as a 74AHCT125, in its three signal wires. Use the end marked DIN: DOUT gives "
		    "5 V, which can damage a GPIO pin.");
	else if (needs_5_volts(chip))
		say("Careful: go by the markings on the module, and not by colour. Its cable has "
		    "red on SDA, and 5 V belongs only on VCC.");
	else
		say("Careful: feed the module 3.3 V, even if it says 5 V. On 5 V it can damage the "
		    "GPIO pins, unless there is a level shifter between them.");
}

static void add(struct diagram *diagram, const char *marking, unsigned pin, const char *end)
{
	struct wire *wire = &diagram->wires[diagram->count++];

	*wire = (struct wire){ .marking = marking, .pin = header_is_raspberry_pi() ? pin : 0 };
	snprintf(wire->end, sizeof(wire->end), "%s", end);
}

static bool is_device(const struct hookup *hookup, const char *name)
{
	char *target = realpath(hookup->device, NULL);
	bool same = strcmp(sysfs_name(target ? target : hookup->device), name) == 0;

	free(target);
	return same;
}

static void add_signals(struct diagram *diagram, const struct hookup *hookup,
			const struct chip *chip)
{
	const char *clk = chip_pin_marking(chip, PIN_CLK), *dio = chip_pin_marking(chip, PIN_DIO);

	for (unsigned pin = 0; pin < hookup->line_count; pin++)
		add(diagram, chip_pin_marking(chip, pin), line_pin(&hookup->lines[pin]),
		    line_label(&hookup->lines[pin]));
	if (hookup->bus == BUS_SERIAL) {
		add(diagram, "SDA", is_device(hookup, "ttyAMA0") ? 8 : 0, "TX");
	} else if (hookup->bus == BUS_I2C) {
		add(diagram, clk, is_device(hookup, "i2c-1") ? 5 : 0, "SCL");
		add(diagram, dio, is_device(hookup, "i2c-1") ? 3 : 0, "SDA");
	} else if (hookup->bus == BUS_SPI) {
		unsigned select = is_device(hookup, "spidev0.0")   ? 24
				  : is_device(hookup, "spidev0.1") ? 26
								   : 0;

		add(diagram, clk, 23, "SCLK");
		add(diagram, dio, 19, "MOSI");
		add(diagram, chip_pin_marking(chip, PIN_STB), select, "CS (chip select)");
	}
}

static const char *marking_on(const struct diagram *diagram, unsigned pin)
{
	for (unsigned i = 0; i < diagram->count; i++)
		if (diagram->wires[i].pin == pin)
			return diagram->wires[i].marking;
	return NULL;
}

static void draw_header(const struct diagram *diagram, unsigned last_pin)
{
	puts("   Module     Raspberry Pi's header");
	for (unsigned odd = 1; odd <= MAX(last_pin, 2 * ROWS_MIN); odd += 2) {
		const char *left = marking_on(diagram, odd), *right = marking_on(diagram, odd + 1);

		if (left)
			printf("   %-4s ----- %-6s %2u | @ ", left, header_pin_name(odd), odd);
		else
			printf("%23u | . ", odd);
		if (right)
			printf("@ | %-2u %6s ----- %s\n", odd + 1, header_pin_name(odd + 1), right);
		else
			printf(". | %u\n", odd + 1);
	}
	putchar('\n');
	say("Pin 1 is in the inner row, at the end where the SD card is.");
}

void draw_hookup(const struct hookup *hookup, const struct newcomer *newcomer)
{
	const struct config *config = newcomer->config;
	const struct chip *chip = newcomer->chip;
	struct diagram diagram = { 0 };
	unsigned first_pin = HEADER_PINS, last_pin = 0;
	/* The first panel has probably taken the first pins with power. */
	bool is_second = config->panel_count && strcmp(config->panels[0].name, newcomer->name) != 0;

	add_signals(&diagram, hookup, chip);
	for (unsigned i = 0; i < diagram.count; i++) {
		first_pin = MIN(first_pin, diagram.wires[i].pin);
		last_pin = MAX(last_pin, diagram.wires[i].pin);
	}
	if (needs_5_volts(chip))
		add(&diagram, "VCC", is_second ? 4 : 2, "5 V");
	else
		add(&diagram, "VCC", is_second ? 17 : 1, "3.3 V");
	add(&diagram, "GND", is_second ? 20 : 9, "GND");

	putchar('\n');
	if (first_pin) {
		draw_header(&diagram, MAX(last_pin, is_second ? 20 : 0));
	} else {
		print_line("   Module     %s", *hookup->device ? hookup->device : "This machine");
		for (unsigned i = 0; i < diagram.count; i++)
			print_line("   %-4s ----- %s", diagram.wires[i].marking,
				   diagram.wires[i].end);
		putchar('\n');
	}
	if (hookup->bus == BUS_SPI && chip->keys)
		say("For the keys, put a 1 kOhm resistor in the wire from MOSI, and join DIO to "
		    "MISO%s.",
		    first_pin ? " (pin 21)" : "");
}
