/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "display/font.h"

/* Something to show, as a run of glyphs and marks that have not been given digits yet. */

enum token_kind {
	TOKEN_GLYPH,
	TOKEN_DOT,
	TOKEN_COLON,
};

struct token {
	enum token_kind kind;
	struct glyph glyph;
};

struct strip {
	struct token *tokens; /* to free() */
	size_t length;
};

struct strip strip_from_text(const char *text);
/* One token for each glyph given. A glyph may have its dot's bit set. */
struct strip strip_from_glyphs(const struct glyph *glyphs, size_t count);

/* The first character of text as font_fold() gives it; 0 if it gives none. */
int32_t first_folded_character(const char *text);

/* The next character at *text that shows as a blank for want of a glyph; -1 at the end. */
int32_t next_missing_character(const char **text);
