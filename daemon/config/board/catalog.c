/* SPDX-License-Identifier: MIT */
#include "config/board/catalog.h"

#include <string.h>

#include "base/append.h"
#include "config/textfile.h"

#define LIST_SIZE 400

/* The user's own board hides a built-in one, so that a new release cannot change a panel. */
static struct section *board_named(struct catalog *catalog, const char *name)
{
	struct section *board = document_find(catalog->files, SECTION_BOARD, name);

	if (board)
		return board;
	builtin_boards_read(&catalog->builtin, name);
	return document_find(&catalog->builtin, SECTION_BOARD, name);
}

/* Names the built-in boards that have a chip, or with NULL all of them. */
static void list_boards(const struct builtin_board *boards, size_t count, const struct chip *chip,
			char list[LIST_SIZE])
{
	list[0] = '\0';
	for (size_t i = 0; i < count; i++)
		if (!chip || boards[i].board.chip == chip)
			string_append(list, LIST_SIZE, "%s%s", *list ? ", " : "", boards[i].name);
}

static void reject_unknown(struct catalog *catalog, struct section *panel, const char *name)
{
	struct ini_entry *entry = section_find(panel, "board");
	struct suggestion suggestion = { .word = name };
	struct error err;
	const struct chip *chip = chip_find(name, &err);
	size_t count;
	struct builtin_board *boards = builtin_boards(&count);
	char list[LIST_SIZE];

	list_boards(boards, count, chip, list);
	if (chip) {
		entry_reject(
			panel, entry,
			"%s is a chip, not a board; %s%s%swrite \"chip = %s\" and give the number "
			"of digits, as in \"digits = 4\"",
			name, *list ? "choose one of " : "", list,
			*list ? ", or for another module " : "", name);
	} else {
		for (size_t i = 0; i < catalog->files->section_count; i++)
			if (catalog->files->sections[i]->kind == SECTION_BOARD)
				suggestion_offer(&suggestion, catalog->files->sections[i]->name);
		for (size_t i = 0; i < count; i++)
			suggestion_offer(&suggestion, boards[i].name);
		entry_reject(panel, entry, "unknown board \"%.64s\"%s The built-in ones are %s",
			     name, suggestion.best ? suggestion_phrase(&suggestion) : ".", list);
	}
	builtin_boards_free(boards, count);
}

struct section *catalog_find(struct catalog *catalog, struct section *panel, const char *name)
{
	struct section *board = board_named(catalog, name);

	if (!board)
		reject_unknown(catalog, panel, name);
	return board;
}

void catalog_check_chip(struct catalog *catalog, struct section *panel)
{
	struct ini_entry *chip = section_get(panel, "chip");
	struct error err;

	if (!chip || chip_find(chip->value, &err))
		return;
	lower_case(chip->value);
	if (board_named(catalog, chip->value))
		entry_reject(panel, chip, "%s is a board, not a chip; write \"board = %s\"",
			     chip->value, chip->value);
}
