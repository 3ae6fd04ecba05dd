/* SPDX-License-Identifier: MIT */
#include "bus/line.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/append.h"
#include "bus/advice.h"
#include "machine/pin-name.h"

/* The machine's chips, in the order of their numbers. */
struct survey {
	struct line *chips; /* only path and chip are filled in */
	size_t count;
	struct error closed; /* about one that could not be opened, if any */
};

static bool is_node_name(const char *name)
{
	return strncmp(name, "gpiochip", strlen("gpiochip")) == 0;
}

static int is_chip_node(const struct dirent *entry)
{
	return is_node_name(entry->d_name);
}

/* Fills in line->chip from line->path. Returns 0, or an errno value that it has explained. */
static int identify_chip(struct line *line, struct error *err)
{
	struct gpio_chip *chip = gpio_chip_open(line->path, &line->chip);
	int error = chip ? 0 : errno;

	if (chip)
		gpio_chip_close(chip);
	else
		explain_open_failure(line->path, error, err);
	return error;
}

static void survey_add(struct survey *survey, const char *node)
{
	struct line *chip = &survey->chips[survey->count];

	snprintf(chip->path, sizeof(chip->path), "/dev/%.64s", node);
	if (identify_chip(chip, &survey->closed))
		return;
	/* Raspberry Pi OS keeps gpiochip4 as a link to gpiochip0. */
	for (size_t i = 0; i < survey->count; i++)
		if (line_same_chip(chip, &survey->chips[i]))
			return;
	survey->count++;
}

static void survey_take(struct survey *survey)
{
	struct dirent **nodes = NULL;
	int count = scandir("/dev", &nodes, is_chip_node, versionsort);

	if (count < 0)
		explain_open_failure("/dev", errno, &survey->closed);
	survey->chips = xcalloc(MAX(count, 1), sizeof(*survey->chips));
	for (int i = 0; i < count; i++) {
		survey_add(survey, nodes[i]->d_name);
		free(nodes[i]);
	}
	free(nodes);
}

/* Adds to the message what could have been meant. Returns -1. */
static int offer_chips(const struct survey *survey, struct error *err)
{
	if (*survey->closed.message)
		return fail(err, ERROR_SYSTEM, NULL, "%s among those that can be opened: %s",
			    err->message, survey->closed.message);
	if (!survey->count)
		return fail(err, ERROR_NOT_FOUND, NULL,
			    "%s: there is no /dev/gpiochip* at all; load the GPIO driver, or pass "
			    "the device to the container",
			    err->message);

	for (size_t i = 0; i < survey->count; i++) {
		const struct gpio_chip_info *chip = &survey->chips[i].chip;

		error_set(err, ERROR_NOT_FOUND, NULL, "%s%s %s (%s, %u lines)", err->message,
			  i ? "," : "; gpioinfo lists the lines of", chip->name, chip->label,
			  chip->lines);
	}
	return -1;
}

/* For a path, a node's name, or a bare number as libgpiod's tools take it. */
static bool node_path(const char *name, char *path)
{
	if (*name == '/')
		snprintf(path, DEVICE_PATH_SIZE, "%s", name);
	else if (is_node_name(name))
		snprintf(path, DEVICE_PATH_SIZE, "/dev/%.64s", name);
	else if (!name[strspn(name, "0123456789")])
		snprintf(path, DEVICE_PATH_SIZE, "/dev/gpiochip%.64s", name);
	else
		return false;
	return true;
}

static int find_chip(const struct survey *survey, const char *name, struct line *line,
		     struct error *err)
{
	int error;

	for (size_t i = 0; i < survey->count; i++) {
		if (strcasecmp(name, survey->chips[i].chip.label) == 0 ||
		    strcasecmp(name, survey->chips[i].chip.name) == 0) {
			*line = survey->chips[i];
			return 0;
		}
	}
	error = node_path(name, line->path) ? identify_chip(line, err) : ENOENT;
	if (error != ENOENT)
		return error ? -1 : 0;
	error_set(err, ERROR_NOT_FOUND, NULL, "GPIO chip \"%s\" not found", name);
	return offer_chips(survey, err);
}

/* The kernel says EINVAL to an ioctl that it does not know, and the offset is a valid one. */
static int explain_no_info(const struct line *line, int error, struct error *err)
{
	if (error == EINVAL || error == ENOTTY)
		return fail(err, ERROR_SYSTEM, NULL, "cannot use %s: %s", line->path,
			    gpio_kernel_mismatch);
	return explain_open_failure(line->path, error, err);
}

/* Looks on line's chip. Returns 1 if it is there, 0 if not, or -1. */
static int look_on_chip(const struct line_spec *spec, struct line *line, struct error *err)
{
	struct gpio_chip *chip = gpio_chip_open(line->path, &line->chip);
	int found = 0;

	if (!chip)
		return explain_open_failure(line->path, errno, err);
	for (unsigned offset = spec->offset; !found && offset < line->chip.lines; offset++) {
		line->offset = offset;
		if (gpio_chip_line(chip, offset, &line->info) < 0)
			found = explain_no_info(line, errno, err);
		else
			found = !*spec->name || strcasecmp(spec->name, line->info.name) == 0;
	}
	gpio_chip_close(chip);
	return found;
}

/* As look_on_chip(), for the name that the processor's maker gives the pin. */
static int look_for_pin(const char *wanted, struct line *line, struct error *err)
{
	for (unsigned offset = 0; offset < line->chip.lines; offset++) {
		char name[PIN_NAME_SIZE];

		if (pin_name(line->chip.label, line->chip.lines, offset, name) &&
		    strcasecmp(name, wanted) == 0)
			return look_on_chip(&(struct line_spec){ .offset = offset }, line, err);
	}
	return 0;
}

/*
 * A name is looked for on the chip given, if any, and then on all. The makers' names come last, so
 * that they never hide a line to which the device tree gives that name.
 */
static int find_line(const struct survey *survey, const struct line_spec *spec, const char *key,
		     struct line *line, struct error *err)
{
	int found = 0;

	if (*spec->chip) {
		if (find_chip(survey, spec->chip, line, err) < 0)
			return -1;
		found = look_on_chip(spec, line, err);
	}
	if (!found && !*spec->name)
		return fail(
			err, ERROR_OUT_OF_RANGE, NULL,
			"%s: %s (%s) has no line %u, only %u lines; check the offset and the chip",
			key, line->chip.name, line->chip.label, spec->offset, line->chip.lines);

	for (size_t i = 0; !found && i < survey->count; i++) {
		*line = survey->chips[i];
		found = look_on_chip(spec, line, err);
	}
	for (size_t i = 0; !found && i < survey->count; i++) {
		*line = survey->chips[i];
		found = look_for_pin(spec->name, line, err);
	}
	if (found)
		return MIN(found, 0);
	error_set(err, ERROR_NOT_FOUND, NULL, "%s: GPIO line \"%s\" not found", key, spec->name);
	return offer_chips(survey, err);
}

int lines_find(const struct wiring *wiring, struct line *lines, unsigned count, struct error *err)
{
	struct survey survey = { 0 };
	int result = 0;

	survey_take(&survey);
	for (unsigned pin = 0; pin < count && result == 0; pin++) {
		result = find_line(&survey, &wiring->lines[pin], wiring_keys[pin].name, &lines[pin],
				   err);
		lines[pin].pin = pin;
		lines[pin].only_pulls_low = wiring->only_pulls_low;
		for (unsigned earlier = 0; earlier < pin && result == 0; earlier++)
			if (line_equal(&lines[pin], &lines[earlier]))
				result = fail(err, ERROR_CONFLICT, NULL,
					      "%s and %s are both %s:%u; give each its own line",
					      wiring_keys[earlier].name, wiring_keys[pin].name,
					      lines[pin].chip.name, lines[pin].offset);
	}
	free(survey.chips);
	return result;
}

void lines_describe(const struct line *lines, unsigned count, char *text, size_t size)
{
	*text = '\0';
	for (const struct line *line = lines; line < lines + count; line++)
		string_append(text, size, "%s%s %s:%u (%s%s%s)", *text ? ", " : "",
			      wiring_keys[line->pin].name, line->chip.name, line->offset,
			      line->chip.label, *line->info.name ? " " : "", line->info.name);
}

bool line_same_chip(const struct line *a, const struct line *b)
{
	return strcmp(a->chip.name, b->chip.name) == 0;
}

bool line_equal(const struct line *a, const struct line *b)
{
	return line_same_chip(a, b) && a->offset == b->offset;
}
