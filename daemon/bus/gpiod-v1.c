/* SPDX-License-Identifier: MIT */
#include <assert.h>
#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "bus/gpio.h"

const unsigned gpio_lines_max = 1;
const char gpio_kernel_mismatch[] =
	"this paneld is built with libgpiod 1, and the kernel lacks the old GPIO interface that it "
	"uses; build paneld with libgpiod 2 (as in Debian 13), or use a kernel with "
	"CONFIG_GPIO_CDEV_V1";

struct gpio_lines {
	struct gpiod_chip *chip; /* owns the line */
	struct gpiod_line *line;
	int input_flags, output_flags;
};

static void copy_name(char *name, const char *from)
{
	snprintf(name, GPIO_NAME_SIZE, "%s", from ? from : "");
}

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return NULL;
	copy_name(info->name, gpiod_chip_name(chip));
	copy_name(info->label, gpiod_chip_label(chip));
	info->lines = gpiod_chip_num_lines(chip);
	return (struct gpio_chip *)chip;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	gpiod_chip_close((struct gpiod_chip *)chip);
}

int gpio_chip_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info)
{
	struct gpiod_line *line = gpiod_chip_get_line((struct gpiod_chip *)chip, offset);

	if (!line)
		return -1;
	copy_name(info->name, gpiod_line_name(line));
	copy_name(info->consumer, gpiod_line_consumer(line));
	return 0;
}

struct gpio_lines *gpio_request(const char *path, const unsigned *offsets, unsigned count,
				struct gpio_options options)
{
	struct gpio_lines *lines = xcalloc(1, sizeof(*lines));
	int error;

	assert(count == 1);
	if (options.pull_up)
		lines->input_flags = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP;
	lines->output_flags = lines->input_flags;
	if (options.open_drain)
		lines->output_flags |= GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN;

	lines->chip = gpiod_chip_open(path);
	if (lines->chip)
		lines->line = gpiod_chip_get_line(lines->chip, *offsets);
	if (lines->line && gpiod_line_request_output_flags(lines->line, GPIO_CONSUMER,
							   lines->output_flags, 1) == 0)
		return lines;

	error = errno;
	gpio_release(lines);
	errno = error;
	return NULL;
}

void gpio_release(struct gpio_lines *lines)
{
	if (lines && lines->chip)
		gpiod_chip_close(lines->chip);
	free(lines);
}

int gpio_set(struct gpio_lines *lines, UNUSED unsigned index, bool level)
{
	return gpiod_line_set_value(lines->line, level);
}

int gpio_set_all(struct gpio_lines *lines, const bool *levels)
{
	return gpio_set(lines, 0, *levels);
}

int gpio_get(struct gpio_lines *lines)
{
	return gpiod_line_get_value(lines->line);
}

int gpio_make_input(struct gpio_lines *lines)
{
	return gpiod_line_set_config(lines->line, GPIOD_LINE_REQUEST_DIRECTION_INPUT,
				     lines->input_flags, 0);
}

int gpio_make_output(struct gpio_lines *lines, bool level)
{
	return gpiod_line_set_config(lines->line, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
				     lines->output_flags, level);
}
