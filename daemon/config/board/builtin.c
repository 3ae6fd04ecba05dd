/* SPDX-License-Identifier: MIT */
#include "config/board/builtin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "config/board/build.h"
#include "config/reader.h"
#include "config/vocabulary.h"
#include "display/board-json.h"

extern const struct embedded_file board_files[];

void builtin_boards_read(struct document *document, const char *wanted)
{
	for (const struct embedded_file *file = board_files; file->name; file++) {
		char name[NAME_SIZE];

		snprintf(name, sizeof(name), "%.*s", (int)strcspn(file->name, "."), file->name);
		if ((!wanted || strcmp(name, wanted) == 0) &&
		    !document_find(document, SECTION_BOARD, name))
			ini_read_one(document, file->name, file->data, file->size);
	}
}

static int compare_boards(const void *first, const void *second)
{
	const struct builtin_board *a = first, *b = second;

	return strcmp(a->name, b->name);
}

static void builtin_is_broken(UNUSED void *context, const char *problem)
{
	fprintf(stderr, "built-in board %s\n", problem);
	abort();
}

struct builtin_board *builtin_boards(size_t *count)
{
	struct problems problems = { 0 };
	struct document document = { .problems = &problems };
	struct builtin_board *boards;

	builtin_boards_read(&document, NULL);
	*count = document.section_count;
	boards = xcalloc(*count, sizeof(*boards));
	for (size_t i = 0; i < *count; i++) {
		struct section *section = document.sections[i];
		const char *description = section_text(section, "description");

		section_check_keys(section);
		snprintf(boards[i].name, sizeof(boards[i].name), "%s", section->name);
		boards[i].description = xstrdup(description ? description : "");
		board_build(&boards[i].board, section, NULL);
	}
	problems_flush(&problems, builtin_is_broken, NULL);
	document_clear(&document);
	qsort(boards, *count, sizeof(*boards), compare_boards);
	return boards;
}

void builtin_boards_free(struct builtin_board *boards, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		free(boards[i].description);
		board_clear(&boards[i].board);
	}
	free(boards);
}

json_object *builtin_boards_json(void)
{
	json_object *body = json_object_new_object();
	json_object *list = json_add(body, "boards", json_object_new_array());
	size_t count;
	struct builtin_board *boards = builtin_boards(&count);

	for (size_t i = 0; i < count; i++) {
		json_object *board = json_object_new_object();

		json_add_string(board, "name", boards[i].name);
		json_add_string(board, "description",
				boards[i].description ? boards[i].description : "");
		json_add(board, "layout", board_layout(&boards[i].board));
		json_object_array_add(list, board);
	}
	builtin_boards_free(boards, count);
	return body;
}
