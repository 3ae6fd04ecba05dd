/* SPDX-License-Identifier: MIT */
#include "hookup.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/append.h"
#include "header.h"

const char *chip_pin_marking(const struct chip *chip, enum pin pin)
{
	static const char *const usual[] = { "CLK", "DIO", "STB" };
	static const char *const chained[] = { "CLK", "DIN", "CS" };
	static const char *const i2c[] = { "SCL", "SDA", "" };

	assert(pin < PIN_COUNT);
	if (chip->chains)
		return chained[pin];
	return chip->fits_i2c ? i2c[pin] : usual[pin];
}

int hookup_from_wiring(struct hookup *hookup, const struct wiring *wiring, struct error *err)
{
	*hookup = (struct hookup){ .bus = wiring->bus };
	if (wiring->simulated)
		return fail(err, ERROR_NOT_FOUND, NULL, "the panel is simulated");
	hookup->line_count = bus_line_count(wiring->bus);
	if (hookup->line_count)
		return lines_find(wiring, hookup->lines, hookup->line_count, err);
	memcpy(hookup->device,
	       wiring->bus == BUS_I2C	? wiring->i2c
	       : wiring->bus == BUS_SPI ? wiring->spi
					: wiring->device,
	       DEVICE_PATH_SIZE);
	return 0;
}

void hookup_save(const struct hookup *hookup, struct sketch *sketch)
{
	static const char *const device_keys[] = {
		[BUS_SERIAL] = "device", [BUS_I2C] = "i2c", [BUS_SPI] = "spi"
	};

	json_object_put(sketch->wires);
	sketch->wires = json_object_new_object();
	if (*hookup->device)
		ini_lines_set(sketch->wires, device_keys[hookup->bus], hookup->device);
	for (unsigned pin = 0; pin < hookup->line_count; pin++)
		ini_lines_set(sketch->wires, wiring_keys[pin].name, line_name(&hookup->lines[pin]));
}

int hookup_role(const struct hookup *hookup, const struct line *line)
{
	for (unsigned pin = 0; pin < hookup->line_count; pin++)
		if (line_equal(&hookup->lines[pin], line))
			return (int)pin;
	return -1;
}

bool hookups_overlap(const struct hookup *a, const struct hookup *b)
{
	struct stat first, second;

	for (unsigned pin = 0; pin < a->line_count; pin++)
		if (hookup_role(b, &a->lines[pin]) >= 0)
			return true;
	if (*a->device && strcmp(a->device, b->device) == 0)
		return true;
	return stat(a->device, &first) == 0 && stat(b->device, &second) == 0 &&
	       first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

const char *hookup_describe(const struct hookup *hookup, const struct chip *chip)
{
	static char text[512];

	snprintf(text, sizeof(text), "%s", hookup->device);
	for (unsigned pin = 0; pin < hookup->line_count; pin++) {
		const char *joint = pin + 1 < hookup->line_count ? ", " : " and ";

		string_append(text, sizeof(text), "%s%s on %s", pin ? joint : "",
			      chip_pin_marking(chip, pin), line_label(&hookup->lines[pin]));
	}
	return text;
}
