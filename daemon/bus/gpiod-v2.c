/* SPDX-License-Identifier: MIT */
#include <assert.h>
#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "bus/gpio.h"

#define LINES_MAX 2

const unsigned gpio_lines_max = LINES_MAX;
const char gpio_kernel_mismatch[] =
	"this paneld is built with libgpiod 2, which needs Linux 5.10 or later; build paneld with "
	"libgpiod 1 (as in Debian 12), or use a newer kernel";

/* What the first line does. */
enum role {
	OUTPUT_LOW,
	OUTPUT_HIGH,
	INPUT,
	ROLE_COUNT,
};

struct gpio_lines {
	struct gpiod_line_request *request;
	struct gpiod_line_config *configs[ROLE_COUNT]; /* made ahead, since that allocates */
	unsigned offsets[LINES_MAX];
	unsigned count;
};

static void copy_name(char *name, const char *from)
{
	snprintf(name, GPIO_NAME_SIZE, "%s", from ? from : "");
}

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_chip_info *found = chip ? gpiod_chip_get_info(chip) : NULL;

	if (!found) {
		int error = errno;

		gpiod_chip_close(chip);
		errno = error;
		return NULL;
	}
	copy_name(info->name, gpiod_chip_info_get_name(found));
	copy_name(info->label, gpiod_chip_info_get_label(found));
	info->lines = gpiod_chip_info_get_num_lines(found);
	gpiod_chip_info_free(found);
	return (struct gpio_chip *)chip;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	gpiod_chip_close((struct gpiod_chip *)chip);
}

int gpio_chip_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info)
{
	struct gpiod_line_info *line = gpiod_chip_get_line_info((struct gpiod_chip *)chip, offset);

	if (!line)
		return -1;
	copy_name(info->name, gpiod_line_info_get_name(line));
	copy_name(info->consumer, gpiod_line_info_get_consumer(line));
	gpiod_line_info_free(line);
	return 0;
}

static enum gpiod_line_value value_of(bool level)
{
	return level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

static void add_line(struct gpiod_line_config *config, unsigned offset, enum role role,
		     struct gpio_options options)
{
	struct gpiod_line_settings *settings = check_alloc(gpiod_line_settings_new());

	if (role == INPUT) {
		gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT);
	} else {
		gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT);
		gpiod_line_settings_set_output_value(settings, value_of(role == OUTPUT_HIGH));
		if (options.open_drain)
			gpiod_line_settings_set_drive(settings, GPIOD_LINE_DRIVE_OPEN_DRAIN);
	}
	if (options.pull_up)
		gpiod_line_settings_set_bias(settings, GPIOD_LINE_BIAS_PULL_UP);

	/* It only fails for want of memory. */
	if (gpiod_line_config_add_line_settings(config, &offset, 1, settings) < 0)
		check_alloc(NULL);
	gpiod_line_settings_free(settings);
}

/* Reconfiguring needs the lines in the order of the request, and sets their values again. */
static struct gpiod_line_config *make_config(const struct gpio_lines *lines, enum role role,
					     struct gpio_options options)
{
	struct gpiod_line_config *config = check_alloc(gpiod_line_config_new());

	add_line(config, lines->offsets[0], role, options);
	for (unsigned i = 1; i < lines->count; i++)
		add_line(config, lines->offsets[i], OUTPUT_HIGH, (struct gpio_options){ 0 });
	return config;
}

struct gpio_lines *gpio_request(const char *path, const unsigned *offsets, unsigned count,
				struct gpio_options options)
{
	struct gpiod_request_config *consumer = check_alloc(gpiod_request_config_new());
	struct gpio_lines *lines = xcalloc(1, sizeof(*lines));
	struct gpiod_chip *chip;
	int error;

	assert(count >= 1 && count <= LINES_MAX);
	for (; lines->count < count; lines->count++)
		lines->offsets[lines->count] = offsets[lines->count];
	for (unsigned role = 0; role < ROLE_COUNT; role++)
		lines->configs[role] = make_config(lines, role, options);
	gpiod_request_config_set_consumer(consumer, GPIO_CONSUMER);

	chip = gpiod_chip_open(path);
	if (chip)
		lines->request =
			gpiod_chip_request_lines(chip, consumer, lines->configs[OUTPUT_HIGH]);
	error = errno;
	gpiod_chip_close(chip);
	gpiod_request_config_free(consumer);
	if (lines->request)
		return lines;

	gpio_release(lines);
	errno = error;
	return NULL;
}

void gpio_release(struct gpio_lines *lines)
{
	if (!lines)
		return;
	gpiod_line_request_release(lines->request);
	for (unsigned role = 0; role < ROLE_COUNT; role++)
		gpiod_line_config_free(lines->configs[role]);
	free(lines);
}

int gpio_set(struct gpio_lines *lines, unsigned index, bool level)
{
	return gpiod_line_request_set_value(lines->request, lines->offsets[index], value_of(level));
}

int gpio_set_all(struct gpio_lines *lines, const bool *levels)
{
	enum gpiod_line_value values[LINES_MAX];

	for (unsigned i = 0; i < lines->count; i++)
		values[i] = value_of(levels[i]);
	return gpiod_line_request_set_values(lines->request, values);
}

int gpio_get(struct gpio_lines *lines)
{
	return gpiod_line_request_get_value(lines->request, lines->offsets[0]);
}

int gpio_make_input(struct gpio_lines *lines)
{
	return gpiod_line_request_reconfigure_lines(lines->request, lines->configs[INPUT]);
}

int gpio_make_output(struct gpio_lines *lines, bool level)
{
	return gpiod_line_request_reconfigure_lines(
		lines->request, lines->configs[level ? OUTPUT_HIGH : OUTPUT_LOW]);
}
