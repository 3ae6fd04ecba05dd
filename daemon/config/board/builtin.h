/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json.h"
#include "base/parse.h"
#include "config/document.h"
#include "display/board.h"

struct builtin_board {
	char name[NAME_SIZE];
	char *description;
	struct board board;
};

/* Every compiled-in board, by name. Give them back to builtin_boards_free(). */
struct builtin_board *builtin_boards(size_t *count);
void builtin_boards_free(struct builtin_board *boards, size_t count);
/* {"boards": [...]}, each with its layout. */
json_object *builtin_boards_json(void);

/* Adds a compiled-in board, or with wanted NULL all, to a document that is kept for them. */
void builtin_boards_read(struct document *document, const char *wanted);
