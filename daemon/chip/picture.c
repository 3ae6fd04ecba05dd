/* SPDX-License-Identifier: MIT */
#include "chip/picture.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " \t,"

struct range {
	int first, last;
};

void picture_add(struct picture *picture, struct led led)
{
	if (!led.grid)
		return;
	assert(led.grid <= GRIDS_MAX && led.seg >= 1 && led.seg <= SEGS_MAX);
	picture->grid[led.grid - 1] |= 1U << (led.seg - 1);
}

bool picture_has(const struct picture *picture, struct led led)
{
	return led.grid && picture->grid[led.grid - 1] >> (led.seg - 1) & 1;
}

void picture_merge(struct picture *picture, const struct picture *other)
{
	for (unsigned i = 0; i < GRIDS_MAX; i++)
		picture->grid[i] |= other->grid[i];
}

bool picture_overlaps(const struct picture *picture, const struct picture *other)
{
	for (unsigned i = 0; i < GRIDS_MAX; i++)
		if (picture->grid[i] & other->grid[i])
			return true;
	return false;
}

bool picture_is_empty(const struct picture *picture)
{
	return !picture_overlaps(picture, picture);
}

/* Reads a prefix and the number after it. Returns the rest; NULL, as text, is passed on. */
static const char *read_number(const char *text, const char *prefix, int *number)
{
	size_t length = strlen(prefix);
	char *end;
	long value;

	if (!text || strncasecmp(text, prefix, length) != 0 ||
	    !isdigit((unsigned char)text[length]))
		return NULL;
	value = strtol(text + length, &end, 10);
	*number = MIN(value, UINT8_MAX);
	return end;
}

static const char *read_range(const char *text, const char *prefix, struct range *range)
{
	text = read_number(text, prefix, &range->first);
	range->last = range->first;
	return text && *text == '-' ? read_number(text, "-", &range->last) : text;
}

static bool range_within(struct range range, int max)
{
	return MIN(range.first, range.last) >= 1 && MAX(range.first, range.last) <= max;
}

static unsigned range_size(struct range range)
{
	return abs(range.last - range.first) + 1;
}

static int range_at(struct range range, int index)
{
	return range.first + (range.last < range.first ? -index : index);
}

static int read_ranges(const char *field, const char *word, size_t length, struct range *grids,
		       struct range *segs, struct error *err)
{
	int shown = MIN(length, 32);

	if (read_range(read_range(word, "G", grids), ".S", segs) != word + length)
		return fail(err, ERROR_INVALID_VALUE, field,
			    "%s: \"%.*s\" is not an LED such as G3.S5, a range such as G1.S1-8, "
			    "or - for none",
			    field, shown, word);
	if (!range_within(*grids, GRIDS_MAX) || !range_within(*segs, SEGS_MAX))
		return fail(err, ERROR_OUT_OF_RANGE, field,
			    "%s: \"%.*s\" is out of range: grids are G1-%d and segments S1-%d",
			    field, shown, word, GRIDS_MAX, SEGS_MAX);
	return 0;
}

int leds_parse(const char *field, const char *text, struct led *leds, unsigned capacity,
	       struct error *err)
{
	unsigned count = 0;

	while (*(text += strspn(text, SEPARATORS))) {
		size_t length = strcspn(text, SEPARATORS);
		struct range grids = { 0 }, segs = { 0 };
		bool unwired = length == 1 && *text == '-';

		if (!unwired && read_ranges(field, text, length, &grids, &segs, err) < 0)
			return -1;
		if (range_size(grids) * range_size(segs) > capacity - count)
			return fail(err, ERROR_OUT_OF_RANGE, field, "%s has more than %u LEDs",
				    field, capacity);
		for (unsigned g = 0; g < range_size(grids); g++)
			for (unsigned s = 0; s < range_size(segs); s++)
				leds[count++] =
					(struct led){ range_at(grids, g), range_at(segs, s) };
		text += length;
	}
	return count;
}

int key_lines_parse(const char *field, const char *text, struct key_lines *lines, struct error *err)
{
	const char *end = read_number(read_number(text, "K", &lines->k), ".KS", &lines->ks);

	if (!end || *end)
		return fail(err, ERROR_INVALID_VALUE, field,
			    "%s must be a key such as K1.KS3, not \"%.64s\"", field, text);
	return 0;
}
