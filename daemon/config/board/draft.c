/* SPDX-License-Identifier: MIT */
#include "config/board/draft.h"

#include <stdio.h>
#include <string.h>

static const char *const common_words[] = { "cathode", "anode", NULL };
static const char *const segments_words[] = { "7", "14", NULL };

const struct ini_key board_keys[] = {
	/* clang-format off */
	{ "chip", .help = "One of the [chips](hardware.md), such as `tm1628`, `tm1637`, `tm1638` or `tm1652`" },
	{ "digit.N", .help = "The LEDs of digit N, counted from the left: a b c d e f g, or "
			     "a b c d e f g1 g2 h j k l m n; then optionally the dot" },
	{ "colon.N", .help = "The LEDs of the colon after digit N" },
	{ "icon.NAME", .help = "The LED or LEDs of that icon" },
	{ "key.NAME", .help = "The two pins that the key joins, such as `K1.KS3`" },
	{ "digits", .type = INI_TYPE_UNSIGNED, .min = 1, .max = DIGITS_MAX, .help = "How many digits there are",
	  .otherwise = "As many as are listed, or else as the chip can drive" },
	{ "common", .type = INI_TYPE_WORD, .words = common_words, .initial = "cathode",
	  .help = "Without `digit.N` lines: `anode` puts the segments on the grids, and the digits "
		  "on the SEG pins" },
	{ "segments", .type = INI_TYPE_WORD, .words = segments_words, .initial = "7",
	  .help = "Without `digit.N` lines: how many segments each digit has" },
	{ "keys", .type = INI_TYPE_BOOL, .otherwise = "`yes` without `digit.N` lines",
	  .help = "With `no`, the keys are not read. With `yes`, a board that names no key reports every key "
		  "of the matrix, as `k1_ks3` and so on" },
	{ 0 },
	/* clang-format on */
};

struct ini_entry *draft_find(const struct draft *draft, const char *key)
{
	struct ini_entry *entry = section_find(draft->own, key);

	return entry || !draft->base ? entry : section_find(draft->base, key);
}

bool draft_owns(const struct draft *draft, const struct ini_entry *entry)
{
	return entry && section_find(draft->own, entry->key) == entry;
}

void draft_reject(struct draft *draft, struct ini_entry *entry, const char *format, ...)
{
	struct section *own = draft->own;
	char cause[768];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);

	draft->failed = true;
	if (!entry)
		problem_add(own->problems, own->place, "%s", cause);
	else if (draft_owns(draft, entry))
		entry_reject(own, entry, "%s", cause);
	else /* Only the first such problem is reported, because one tends to cause many more. */
		entry_reject(own, section_find(own, "board"), "board %s does not fit here: %s",
			     draft->base->name, cause);
}

bool draft_removes(struct draft *draft, struct ini_entry *entry)
{
	if (strcmp(entry->value, "-") != 0)
		return false;
	if (!entry->overrides && !(draft->base && section_find(draft->base, entry->key)))
		draft_reject(draft, entry, "%s = - has no effect: there is no %s to take away",
			     entry->key, entry->key);
	return true;
}

bool draft_read(struct draft *draft, const char *name, void *value)
{
	const struct ini_key *key = ini_key_find(board_keys, name);
	struct ini_entry *entry = draft_find(draft, name);
	struct error err = { 0 };

	ini_key_default(key, value);
	if (!entry || (!entry->faulty && ini_key_parse(key, name, entry->value, value, &err) == 0))
		return true;
	draft_reject(draft, entry, "%s", err.message);
	return false;
}
