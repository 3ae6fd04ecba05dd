/* SPDX-License-Identifier: MIT */
#include "config/board/leds.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/board/pinout.h"

/*
 * LEDs are claimed in order of authority: by the section's own lines, by its board's, and last by
 * the datasheet's wiring. A dot, colon or icon gives way to a claim of higher authority, which is
 * how a panel renames an icon or turns a dot into a colon. Any other second use is an error.
 */

#define LEDS_MAX (GRIDS_MAX * SEGS_MAX)

struct claims {
	struct draft *draft;
	struct picture used;
	struct ini_entry *owner[GRIDS_MAX][SEGS_MAX];
	struct picture *icons; /* one for each of draft->lines */
	bool listed[DIGITS_MAX];
};

/* The N of "digit.N" or "colon.N", or 0. */
static unsigned position(const struct ini_entry *entry, const char *family)
{
	const char *text = entry_member(entry, family);
	char *end;
	unsigned long number;

	if (!text || *text < '1' || *text > '9')
		return 0;
	number = strtoul(text, &end, 10);
	return *end || number > DIGITS_MAX ? 0 : number;
}

static unsigned last_digit(const struct section *section)
{
	unsigned last = 0;

	for (size_t i = 0; section && i < section->entry_count; i++)
		last = MAX(last, position(&section->entries[i], "digit."));
	return last;
}

/* entry is NULL for the datasheet's wiring. An LED that gives way is left not wired. */
static bool claim(struct claims *claims, struct ini_entry *entry, struct led *led, bool gives_way)
{
	struct draft *draft = claims->draft;
	struct picture wanted = claims->used;
	const struct chip_mode *mode;
	struct ini_entry *rival;
	struct error err;

	if (!led->grid)
		return true;
	rival = claims->owner[led->grid - 1][led->seg - 1];
	if (rival && entry && draft_owns(draft, rival) == draft_owns(draft, entry)) {
		draft_reject(draft, entry, "%s: G%u.S%u is already used by %s", entry->key,
			     led->grid, led->seg, rival->key);
		return false;
	}
	if (rival && !gives_way) {
		draft_reject(draft, rival, "%s: G%u.S%u is already used by %s", rival->key,
			     led->grid, led->seg, entry ? entry->key : "one of the digits");
		return false;
	}
	if (rival) {
		*led = (struct led){ 0 };
		return true;
	}

	picture_add(&wanted, *led);
	mode = chip_mode_for(draft->board->chip, &wanted, &err);
	if (!mode) {
		draft_reject(draft, entry ? entry : draft_find(draft, "digits"), "%s: %s",
			     entry ? entry->key : "digits", err.message);
		return false;
	}
	draft->board->mode = mode;
	claims->used = wanted;
	claims->owner[led->grid - 1][led->seg - 1] = entry;
	return true;
}

static bool claim_digit(struct claims *claims, struct ini_entry *entry, unsigned index,
			struct board_digit wired)
{
	struct board_digit *digit = &claims->draft->board->digits[index];

	for (unsigned i = 0; i <= wired.segments; i++)
		if (!claim(claims, entry, &wired.leds[i], i == wired.segments))
			return false;
	wired.colon = digit->colon;
	*digit = wired;
	return true;
}

static int parse_leds(struct draft *draft, struct ini_entry *entry, struct led leds[LEDS_MAX])
{
	struct error err;
	int count = leds_parse(entry->key, entry->value, leds, LEDS_MAX, &err);

	if (count < 0)
		draft_reject(draft, entry, "%s", err.message);
	return count;
}

static void wire_digit(struct claims *claims, struct ini_entry *entry, unsigned index)
{
	struct led leds[LEDS_MAX];
	int count = parse_leds(claims->draft, entry, leds);
	struct board_digit digit = { .segments = count < 14 ? 7 : 14 };

	if (count < 0)
		return;
	if (count != 7 && count != 8 && count != 14 && count != 15) {
		draft_reject(claims->draft, entry,
			     "%s lists %d LEDs; a digit has 7 or 14, and one more for its dot",
			     entry->key, count);
		return;
	}
	memcpy(digit.leds, leds, count * sizeof(*leds));
	claim_digit(claims, entry, index, digit);
}

/* A colon or an icon. */
static void wire_group(struct claims *claims, struct ini_entry *entry, struct picture *group)
{
	struct led leds[LEDS_MAX];
	int count;

	if (draft_removes(claims->draft, entry))
		return;
	count = parse_leds(claims->draft, entry, leds);
	for (int i = 0; i < count && claim(claims, entry, &leds[i], true); i++)
		picture_add(group, leds[i]);
}

/* The index of the digit that a "digit.N" or "colon.N" line is for, or -1 to pass it over. */
static int digit_index(struct draft *draft, struct ini_entry *entry, const char *family,
		       unsigned count)
{
	unsigned number = position(entry, family);

	if (!number)
		draft_reject(draft, entry, "%.64s: the N of %sN must be from 1 to %d", entry->key,
			     family, DIGITS_MAX);
	else if (number <= count)
		return (int)number - 1;
	else if (draft_owns(draft, entry))
		draft_reject(draft, entry, "%s has no effect: the last digit is number %u",
			     entry->key, count);
	return -1;
}

static void wire_line(struct claims *claims, size_t line, unsigned count)
{
	struct draft *draft = claims->draft;
	struct ini_entry *entry = draft->lines[line];
	const char *icon = entry_member(entry, "icon.");
	struct error err;
	int index;

	if (entry->faulty) {
		draft->failed |= icon || position(entry, "digit.") || position(entry, "colon.");
	} else if (entry_member(entry, "digit.")) {
		if ((index = digit_index(draft, entry, "digit.", count)) >= 0)
			wire_digit(claims, entry, index);
	} else if (entry_member(entry, "colon.")) {
		if ((index = digit_index(draft, entry, "colon.", count)) >= 0)
			wire_group(claims, entry, &draft->board->digits[index].colon);
	} else if (icon && check_name("icon", icon, &err) < 0) {
		draft_reject(draft, entry, "%s", err.message);
	} else if (icon) {
		wire_group(claims, entry, &claims->icons[line]);
	}
}

static void wire_lines(struct claims *claims, unsigned count)
{
	struct draft *draft = claims->draft;
	struct board *board = draft->board;

	claims->icons = xcalloc(draft->line_count, sizeof(*claims->icons));
	for (size_t i = 0; i < draft->line_count; i++)
		if (draft_owns(draft, draft->lines[i]))
			wire_line(claims, i, count);
	for (size_t i = 0; i < draft->line_count; i++)
		if (!draft_owns(draft, draft->lines[i]))
			wire_line(claims, i, count);

	board->icons = xcalloc(draft->line_count, sizeof(*board->icons));
	for (size_t i = 0; i < draft->line_count; i++) {
		struct board_icon *icon = &board->icons[board->icon_count];
		unsigned number = position(draft->lines[i], "digit.");

		if (number)
			claims->listed[number - 1] = true;
		if (picture_is_empty(&claims->icons[i]))
			continue;
		snprintf(icon->name, sizeof(icon->name), "%s",
			 entry_member(draft->lines[i], "icon."));
		icon->leds = claims->icons[i];
		board->icon_count++;
	}
	free(claims->icons);
}

/* Reads a key that chooses among the datasheet's wirings. False if it is faulty. */
static bool read_choice(struct draft *draft, const char *key, unsigned *index)
{
	struct ini_entry *entry = draft_find(draft, key);
	const struct ini_entry *board = section_find(draft->own, "board");
	bool valid = draft_read(draft, key, index);

	/* A later file, such as the wizard's, may give the panel a board that lists its digits. */
	if (board && draft_owns(draft, entry) && entry->place.file_order < board->place.file_order)
		return valid;
	if (valid && entry && draft->has_digit_lines)
		draft_reject(draft, entry, "%s has no effect where digit.N lines give the wiring",
			     key);
	return valid;
}

/* False if the digits cannot have the datasheet's wiring. */
static bool read_pinout(struct draft *draft, struct pinout *pinout)
{
	unsigned anode, wide;
	bool valid = read_choice(draft, "common", &anode);
	const struct chip *chip = draft->board->chip;

	valid &= read_choice(draft, "segments", &wide);
	*pinout = (struct pinout){ .chip = chip, .segments = wide ? 14 : 7, .anode = anode };
	if (!valid || draft->has_digit_lines)
		return false;
	if (anode && !chip->drives_common_anode)
		draft_reject(draft, draft_find(draft, "common"),
			     "the %s cannot drive digits with common = anode; leave the key out",
			     chip->name);
	else if (anode && !wide && !pinout_capacity(pinout))
		draft_reject(draft, draft_find(draft, "common"),
			     "the %s has too few GRID pins for common = anode, which puts the "
			     "segments on them; leave the key out, even if the datasheet calls the "
			     "digits common anode",
			     chip->name);
	else if (!pinout_capacity(pinout))
		draft_reject(draft, draft_find(draft, wide ? "segments" : "common"),
			     "the %s has too few %s pins for digits of %u segments%s", chip->name,
			     anode ? "GRID" : "SEG", pinout->segments,
			     anode ? " with common = anode" : "");
	else
		return true;
	return false;
}

/* 0 if it is in doubt. */
static unsigned count_digits(struct draft *draft, unsigned capacity)
{
	struct ini_entry *entry = draft_find(draft, "digits");
	unsigned listed = MAX(last_digit(draft->own), last_digit(draft->base));
	unsigned usual = draft->board->chip->usual_digits;
	unsigned count = MAX(listed, usual ? MIN(usual, capacity) : capacity);

	if (!draft_read(draft, "digits", &count) ||
	    (!entry && !draft->has_digit_lines && !capacity))
		return 0;
	return draft_owns(draft, entry) ? count : MAX(count, last_digit(draft->own));
}

static void wire_unlisted_digits(struct claims *claims, struct pinout *pinout, unsigned count)
{
	struct draft *draft = claims->draft;
	unsigned needed = count, capacity;

	while (needed && claims->listed[needed - 1])
		needed--;
	for (unsigned grid = 0; grid < GRIDS_MAX; grid++)
		if (claims->used.grid[grid])
			pinout->grids = grid + 1;
	capacity = pinout_capacity(pinout);
	if (needed > capacity) {
		draft_reject(draft, draft_find(draft, "digits"),
			     "the %s can drive %u such digits here, not %u", pinout->chip->name,
			     capacity, count);
		return;
	}
	for (unsigned i = 0; i < needed; i++)
		if (!claims->listed[i] &&
		    !claim_digit(claims, NULL, i, pinout_digit(pinout, i, needed)))
			return;
}

void board_wire_leds(struct draft *draft)
{
	struct claims claims = { .draft = draft };
	struct pinout pinout;
	bool has_pinout;
	unsigned count;

	/* Over a board with the datasheet's wiring, a panel's digit.N line changes that one digit.
	 */
	draft->has_digit_lines = last_digit(draft->base ? draft->base : draft->own) > 0;
	has_pinout = read_pinout(draft, &pinout);
	count = count_digits(draft, has_pinout ? pinout_capacity(&pinout) : 0);
	draft->board->digit_count = count;
	draft->board->mode = &draft->board->chip->modes[0];
	wire_lines(&claims, count ? count : DIGITS_MAX);

	if (has_pinout)
		wire_unlisted_digits(&claims, &pinout, count);
	for (unsigned i = 0; draft->has_digit_lines && i < count; i++) {
		if (!claims.listed[i]) {
			draft_reject(draft, section_find(draft->own, "digits"),
				     "there are %u digits, but digit.%u is missing", count, i + 1);
			break;
		}
	}
}
