/* SPDX-License-Identifier: MIT */
#include "config/board/keys.h"

#include <stdio.h>

#include "base/alloc.h"
#include "chip/keys.h"

/* names holds, for each place in the chip's matrix, the line that names it. */
static void name_key(struct draft *draft, struct ini_entry *names[], struct ini_entry *entry)
{
	const struct chip *chip = draft->board->chip;
	struct ini_entry *rival;
	struct error err;
	int index = -1;

	if (draft_removes(draft, entry))
		return;
	if (check_name("key", entry_member(entry, "key."), &err) < 0 ||
	    (index = key_parse(chip, entry->key, entry->value, &err)) < 0) {
		draft_reject(draft, entry, "%s", err.message);
		return;
	}

	/* A panel that gives one of its board's keys another name renames it. */
	rival = names[index];
	if (rival && draft_owns(draft, rival) == draft_owns(draft, entry))
		draft_reject(draft, entry, "%s: %s is already %s", entry->key,
			     key_label(chip, index).text, rival->key);
	else if (!rival || draft_owns(draft, entry))
		names[index] = entry;
}

static void add_named_keys(struct draft *draft, struct ini_entry *const names[])
{
	struct board *board = draft->board;

	for (size_t i = 0; i < draft->line_count; i++) {
		for (unsigned index = 0; index < KEYS_MAX; index++) {
			struct board_key *key = &board->keys[board->key_count];

			if (names[index] != draft->lines[i])
				continue;
			*key = (struct board_key){ .index = index, .named = true };
			snprintf(key->name, sizeof(key->name), "%s",
				 entry_member(draft->lines[i], "key."));
			board->key_count++;
		}
	}
}

static void add_whole_matrix(struct board *board)
{
	for (unsigned index = 0; index < KEYS_MAX; index++) {
		struct board_key *key = &board->keys[board->key_count];
		struct key_lines lines = key_lines(board->chip, index);

		if (!(board->chip->keys & KEY_BIT(index)))
			continue;
		key->index = index;
		snprintf(key->name, sizeof(key->name), "k%d_ks%d", lines.k, lines.ks);
		board->key_count++;
	}
}

void board_wire_keys(struct draft *draft)
{
	/* A board that lists its digits would list its keys too, so by default it has no others. */
	bool scan = !draft->has_digit_lines;
	struct ini_entry *setting = draft_find(draft, "keys");
	bool is_set = draft_read(draft, "keys", &scan) && setting;
	bool turned_off = is_set && draft_owns(draft, setting) && !scan;
	struct ini_entry *names[KEYS_MAX] = { 0 };
	bool has_names = false;

	if (is_set && scan && !draft->board->chip->keys)
		draft_reject(draft, setting, "the %s cannot read keys", draft->board->chip->name);
	for (size_t i = 0; i < draft->line_count; i++) {
		struct ini_entry *entry = draft->lines[i];

		if (!entry_member(entry, "key."))
			continue;
		has_names = true;
		if (entry->faulty)
			draft->failed = true;
		else if (!turned_off)
			name_key(draft, names, entry);
		/* A later file may switch off the keys that an earlier one has named. */
		else if (draft_owns(draft, entry) &&
			 entry->place.file_order >= setting->place.file_order)
			draft_reject(draft, entry, "%s has no effect with keys = no", entry->key);
	}

	draft->board->keys = xcalloc(KEYS_MAX + 1, sizeof(struct board_key));
	if (has_names)
		add_named_keys(draft, names);
	else if (scan)
		add_whole_matrix(draft->board);
}
