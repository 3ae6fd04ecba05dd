/* SPDX-License-Identifier: MIT */
#include "wires.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "diagram.h"
#include "dialog.h"
#include "header.h"
#include "leave.h"
#include "machine/sysfs.h"
#include "places.h"

static bool is_number(const char *text)
{
	return *text && !text[strspn(text, "0123456789")];
}

/* Whether the word is the prefix and a number, perhaps with a space between. */
static const char *number_after(const char *prefix, const char *word, char **rest)
{
	if (strncasecmp(word, prefix, strlen(prefix)) != 0)
		return NULL;
	word += strlen(prefix);
	if (!*word)
		word = strtok_r(NULL, " \t,", rest);
	return word && is_number(word) ? word : NULL;
}

/* "pin 13", "GPIO 27", "BCM27", or a name as an INI file has it. */
static int parse_line(const char *word, char **rest, struct line *line, struct error *err)
{
	const char *number;
	char name[GPIO_NAME_SIZE];

	if (is_number(word))
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "Pins are counted in two ways, so write either \"pin %.8s\" for the "
			    "place on the header, or the line's name, such as \"GPIO%.8s\"",
			    word, word);
	if ((number = number_after("pin", word, rest)))
		return line_by_pin(MIN(strtoul(number, NULL, 10), HEADER_PINS + 1), line, err);
	if (!(number = number_after("gpio", word, rest)) &&
	    !(number = number_after("bcm", word, rest)))
		return line_by_name(word, line, err);
	snprintf(name, sizeof(name), "GPIO%s", number);
	return line_by_name(name, line, err);
}

static const char *list_markings(const struct chip *chip)
{
	static char text[32];

	if (bus_line_count(chip->bus) == PIN_COUNT)
		snprintf(text, sizeof(text), "%s, %s and %s", chip_pin_marking(chip, PIN_CLK),
			 chip_pin_marking(chip, PIN_DIO), chip_pin_marking(chip, PIN_STB));
	else
		snprintf(text, sizeof(text), "%s and %s", chip_pin_marking(chip, PIN_CLK),
			 chip_pin_marking(chip, PIN_DIO));
	return text;
}

static int parse_lines(struct hookup *hookup, const struct chip *chip, const char *answer,
		       struct error *err)
{
	char *copy = xstrdup(answer), *rest, *word = strtok_r(copy, " \t,", &rest);
	int result = 0;

	*hookup = (struct hookup){ .bus = chip->bus };
	for (; word && result == 0 && hookup->line_count < bus_line_count(chip->bus);
	     word = strtok_r(NULL, " \t,", &rest))
		if (strcasecmp(word, "and") != 0)
			result = parse_line(word, &rest, &hookup->lines[hookup->line_count++], err);
	if (result == 0 && (word || hookup->line_count < bus_line_count(chip->bus)))
		result = fail(err, ERROR_INVALID_VALUE, NULL, "Name %u pins: those of %s",
			      bus_line_count(chip->bus), list_markings(chip));
	free(copy);
	return result;
}

static int parse_device(struct hookup *hookup, const struct chip *chip, const char *path,
			struct error *err)
{
	*hookup = (struct hookup){ .bus = BUS_SERIAL };
	snprintf(hookup->device, sizeof(hookup->device), "%s", path);
	if (chip->fits_i2c && strstr(path, "i2c"))
		hookup->bus = BUS_I2C;
	else if (chip->bus == BUS_THREE_WIRE && strstr(path, "spi"))
		hookup->bus = BUS_SPI;
	else if (chip->bus != BUS_SERIAL)
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "This module cannot go on %.64s. Name the pins of %s", path,
			    list_markings(chip));
	else if (*path != '/')
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "This module needs a serial port, such as /dev/ttyUSB0");
	return 0;
}

static void explain_no_suggestion(const struct chip *chip, size_t devices)
{
	glob_t gpiochips = sysfs_find("/dev/gpiochip*");

	if (chip->bus == BUS_SERIAL) {
		say("This module needs a serial port%s. The easiest is a USB serial adapter: plug "
		    "one in, and wire the module's SDA to its TX, VCC to 5 V and GND to GND.",
		    devices ? "" : ", and none is free");
		if (header_is_raspberry_pi())
			say("For the header's own port, put dtoverlay=disable-bt in config.txt "
			    "(dtparam=uart0=on on a Pi 5), switch the serial login off in "
			    "raspi-config, and reboot.");
	} else if (!gpiochips.gl_pathc && !devices) {
		give_up(FAILED,
			"this machine has no GPIO pins (there is no /dev/gpiochip*); to try paneld "
			"without hardware, run: paneld --demo --listen localhost:1629");
	} else {
		say("Wire the module's VCC and GND to the supply, and %s to free GPIO pins. Your "
		    "board's pinout gives their names, and so does the command gpioinfo.",
		    list_markings(chip));
	}
	globfree(&gpiochips);
}

static void list_devices(const struct place_offer *offers, size_t count,
			 const struct hookup *suggested)
{
	bool is_first = true;

	for (size_t i = 0; i < count; i++) {
		if (!*offers[i].hookup.device ||
		    (suggested && hookups_overlap(&offers[i].hookup, suggested)))
			continue;
		if (is_first)
			say("You can also type one of these:");
		is_first = false;
		print_line("   %s  (%s)", offers[i].hookup.device, offers[i].note);
	}
}

static void explain(const struct newcomer *newcomer, const struct hookup *suggested,
		    const struct place_offer *offers, size_t count)
{
	const struct chip *chip = newcomer->chip;

	say_heading("The wires");
	if (suggested)
		draw_hookup(suggested, newcomer);
	else
		explain_no_suggestion(chip, count);
	warn_of_voltage(chip);
	if (chip->bus != BUS_SERIAL)
		say("It is safest to switch off while you plug wires in. Then run setup again.");
	putchar('\n');
	if (chip->has_address && header_is_raspberry_pi() && suggested && suggested->line_count)
		say("A HAT needs I2C, which is switched off. Switch it on with \"%sraspi-config "
		    "nonint do_i2c 0\", and run setup again.",
		    sudo_prefix());
	if (suggested && bus_line_count(chip->bus))
		say("If it is on other pins, type those of %s, like this: pin 16, pin 18%s",
		    list_markings(chip), bus_line_count(chip->bus) == PIN_COUNT ? ", pin 22" : "");
	list_devices(offers, count, suggested);
}

/* The wires that the sketch has already, if they suit its chip. */
static bool find_present(const struct sketch *sketch, const struct newcomer *newcomer,
			 struct hookup *hookup)
{
	struct error err;
	struct config *config = sketch_load(sketch, true, &err);
	bool found = config &&
		     hookup_from_wiring(hookup, &config->panels[0].link.wiring, &err) == 0 &&
		     place_check(newcomer, hookup, &err) == 0;

	config_free(config);
	return found;
}

static const char *ask_wires(const struct chip *chip, bool has_suggestion)
{
	char question[96];

	if (has_suggestion)
		return ask(OPTION_WIRES,
			   "Press Enter when it is wired as shown, or say where it is:", "");
	if (chip->bus == BUS_SERIAL)
		return ask(OPTION_WIRES, "Press Enter to look again, or type a port's path:",
			   will_ask(OPTION_WIRES) ? "" : NULL);
	snprintf(question, sizeof(question), "Which pins are %s on?", list_markings(chip));
	return ask(OPTION_WIRES, question, NULL);
}

/* False to look again. */
static bool ask_hookup(struct sketch *sketch, const struct newcomer *newcomer)
{
	struct place_offer offers[PLACES_MAX];
	size_t count = places_list(newcomer, offers);
	const struct chip *chip = newcomer->chip;
	struct hookup present, typed;
	const struct hookup *suggested = find_present(sketch, newcomer, &present) ? &present : NULL;
	bool is_explained = will_ask(OPTION_WIRES);
	const char *answer;
	struct error err;

	for (size_t i = 0; i < count && !suggested; i++)
		if (offers[i].is_likely)
			suggested = &offers[i].hookup;
	if (is_explained)
		explain(newcomer, suggested, offers, count);

	while (*(answer = ask_wires(chip, suggested))) {
		bool is_path = *answer == '/' && !strchr(answer, ':');

		if ((is_path || chip->bus == BUS_SERIAL ? parse_device : parse_lines)(
			    &typed, chip, answer, &err) < 0 ||
		    place_check(newcomer, &typed, &err) < 0) {
			refuse_answer("%s.", err.message);
			continue;
		}
		if (is_explained && is_path)
			draw_hookup(&typed, newcomer);
		hookup_save(&typed, sketch);
		return true;
	}
	if (suggested && suggested != &present)
		hookup_save(suggested, sketch);
	return suggested;
}

/* The panel that has this address on the sketch's adapter, or NULL. */
static const struct panel_config *address_owner(const struct sketch *sketch,
						const struct config *config, unsigned address)
{
	struct newcomer newcomer = { .config = config, .name = sketch->name };
	const char *adapter = ini_lines_get(sketch->wires, "i2c");
	struct hookup hookup = { .bus = BUS_I2C };
	const struct panel_config *panel = NULL;

	snprintf(hookup.device, sizeof(hookup.device), "%s", adapter ? adapter : "");
	do
		panel = place_neighbour(&newcomer, &hookup, panel);
	while (panel && panel->link.wiring.address != address);
	return panel;
}

void choose_address(struct sketch *sketch, const struct config *config)
{
	unsigned free_address = ADDRESS_MIN;
	char suggested[16];

	while (free_address < ADDRESS_MAX && address_owner(sketch, config, free_address))
		free_address++;
	snprintf(suggested, sizeof(suggested), "0x%x", free_address);
	if (will_ask(OPTION_ADDRESS))
		say("A module's address is 0x70. Solder on its pads A0, A1 and A2 adds 1, 2 and 4 "
		    "to that, and no two modules on the same wires may have the same.");
	for (;;) {
		const char *answer = ask(OPTION_ADDRESS, "What is its address?", suggested);
		const struct panel_config *owner;
		struct wiring wiring = { 0 };
		struct error err;

		if (wiring_set(&wiring, "address", answer, &err) < 0) {
			refuse_answer("The %s.", err.message);
		} else if ((owner = address_owner(sketch, config, wiring.address))) {
			refuse_answer("The panel \"%s\" already has that address.", owner->name);
		} else {
			ini_lines_set(sketch->wires, "address", answer);
			return;
		}
	}
}

void choose_wires(struct sketch *sketch, const struct config *config)
{
	struct newcomer newcomer = { config, sketch->name, sketch_chip(sketch) };

	while (!ask_hookup(sketch, &newcomer))
		continue;
	if (!newcomer.chip->has_address)
		return;
	if (has_flag(OPTION_ADDRESS) || (!ini_lines_get(sketch->wires, "address") &&
					 address_owner(sketch, config, ADDRESS_MIN)))
		choose_address(sketch, config);
}
