/* SPDX-License-Identifier: MIT */
#include "config/board/build.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "config/board/keys.h"
#include "config/board/leds.h"

static void gather_lines(struct draft *draft)
{
	struct section *own = draft->own, *base = draft->base;
	size_t inherited = base ? base->entry_count : 0;

	draft->lines = xcalloc(inherited + own->entry_count + 1, sizeof(struct ini_entry *));
	for (size_t i = 0; i < inherited; i++)
		draft->lines[draft->line_count++] = draft_find(draft, base->entries[i].key);
	for (size_t i = 0; i < own->entry_count; i++)
		if (!base || !section_find(base, own->entries[i].key))
			draft->lines[draft->line_count++] = &own->entries[i];
}

static void find_chip(struct draft *draft)
{
	struct ini_entry *entry = draft_find(draft, "chip");
	struct error err;

	if (!entry)
		draft_reject(
			draft, NULL, "%s a chip, such as \"chip = tm1628\"",
			draft->own->kind == SECTION_PANEL
				? "the panel needs a board, such as \"board = led-and-key\", or"
				: "the board needs");
	else if (!entry->faulty && !(draft->board->chip = chip_find(entry->value, &err)))
		draft_reject(draft, entry, "%s", err.message);
}

bool board_build(struct board *board, struct section *section, struct section *base)
{
	struct draft draft = { .board = board, .own = section, .base = base };

	*board = (struct board){ 0 };
	find_chip(&draft);
	if (!board->chip)
		return false;
	gather_lines(&draft);
	board_wire_leds(&draft);
	board_wire_keys(&draft);
	free(draft.lines);
	return !draft.failed;
}

void board_clear(struct board *board)
{
	free(board->icons);
	free(board->keys);
}
