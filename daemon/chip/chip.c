/* SPDX-License-Identifier: MIT */
#include "chip/chip.h"

#include <string.h>
#include <strings.h>

#include "base/append.h"
#include "base/parse.h"

static bool is_called(const struct chip *chip, const char *name, struct suggestion *suggestion)
{
	suggestion_offer(suggestion, chip->name);
	for (const char *const *alias = chip->aliases; alias && *alias; alias++) {
		if (strcasecmp(name, *alias) == 0)
			return true;
		suggestion_offer(suggestion, *alias);
	}
	return strcasecmp(name, chip->name) == 0;
}

const struct chip *chip_find(const char *name, struct error *err)
{
	struct suggestion suggestion = { .word = name };
	const struct chip *chip;
	char names[256] = "";

	for (size_t i = 0; (chip = chip_at(i)); i++) {
		if (is_called(chip, name, &suggestion))
			return chip;
		string_append(names, sizeof(names), "%s %s", i ? "," : "; the chips are",
			      chip->name);
	}
	error_set(err, ERROR_INVALID_VALUE, "chip", "unknown chip \"%.64s\"%s", name,
		  suggestion.best ? suggestion_phrase(&suggestion) : names);
	return NULL;
}

unsigned chip_nth_seg(const struct chip *chip, const struct chip_mode *mode, unsigned n)
{
	unsigned segs = mode->segs;

	if (chip->seg_order)
		return chip->seg_order[n];
	while (n--)
		segs &= segs - 1;
	return ffs(segs);
}

static uint16_t segs_of_grid(const struct chip_mode *mode, unsigned index)
{
	return index < mode->grids ? mode->segs : 0;
}

/* The first LED that a mode lacks, or one that is not wired. */
static struct led first_missing(const struct chip_mode *mode, const struct picture *leds)
{
	for (unsigned i = 0; i < GRIDS_MAX; i++) {
		int missing = leds->grid[i] & ~segs_of_grid(mode, i);

		if (missing)
			return (struct led){ .grid = i + 1, .seg = ffs(missing) };
	}
	return (struct led){ 0 };
}

bool chip_mode_has(const struct chip_mode *mode, const struct picture *leds)
{
	return !first_missing(mode, leds).grid;
}

const struct chip_mode *chip_mode_for(const struct chip *chip, const struct picture *leds,
				      struct error *err)
{
	const struct chip_mode *mode = chip->modes, *last = mode + chip->mode_count - 1;
	unsigned grids = GRIDS_MAX;
	struct led led;

	while (grids && !leds->grid[grids - 1])
		grids--;
	/* More grids only ever cost segments, so no later mode can do better. */
	while (mode < last && mode->grids < grids)
		mode++;

	led = first_missing(mode, leds);
	if (!led.grid)
		return mode;
	if (led.grid > mode->grids)
		error_set(err, ERROR_OUT_OF_RANGE, NULL, "the %s has no G%u.S%u: it has %u grids",
			  chip->name, led.grid, led.seg, mode->grids);
	else if (chip->modes[0].segs >> (led.seg - 1) & 1)
		error_set(
			err, ERROR_OUT_OF_RANGE, NULL,
			"the %s has no G%u.S%u while it drives %u grids: the pin of SEG%u is then "
			"a grid",
			chip->name, led.grid, led.seg, mode->grids, led.seg);
	else
		error_set(err, ERROR_OUT_OF_RANGE, NULL, "the %s has no G%u.S%u: it has no SEG%u",
			  chip->name, led.grid, led.seg, led.seg);
	return NULL;
}

/* Turns a grid's segments into its word of RAM, and back. */
static unsigned swap_moved_seg(const struct chip *chip, unsigned word)
{
	unsigned from = chip->moved.seg - 1, to = chip->moved.bit;

	if (chip->moved.seg && (word >> from ^ word >> to) & 1)
		word ^= 1U << from | 1U << to;
	return word;
}

void chip_ram_from_picture(const struct chip *chip, const struct chip_mode *mode,
			   const struct picture *picture, uint8_t *ram)
{
	memset(ram, 0, RAM_MAX);
	for (unsigned i = 0; i < mode->grids; i++) {
		unsigned word = swap_moved_seg(chip, picture->grid[i] & mode->segs);

		for (unsigned byte = 0; byte < chip->grid_size; byte++)
			*ram++ = word >> 8 * byte;
	}
}

struct picture chip_picture_from_ram(const struct chip *chip, const struct chip_mode *mode,
				     const uint8_t *ram)
{
	struct picture picture = { 0 };

	for (unsigned i = 0; i < mode->grids; i++) {
		unsigned word = 0;

		for (unsigned byte = 0; byte < chip->grid_size; byte++)
			word |= *ram++ << 8 * byte;
		picture.grid[i] = swap_moved_seg(chip, word) & mode->segs;
	}
	return picture;
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
	return a->mode == b->mode && a->level == b->level && a->on == b->on &&
	       memcmp(&a->picture, &b->picture, sizeof(a->picture)) == 0;
}
