/* SPDX-License-Identifier: MIT */
#include "display/strip.h"

#include <string.h>
#include <utf8proc.h>

#include "base/alloc.h"

#define REPLACEMENT_CHARACTER 0xfffd

static int32_t next_character(const char **text)
{
	int32_t character;
	ssize_t step;

	*text += strncmp(*text, "\r\n", 2) == 0; /* one line end */
	step = utf8proc_iterate((const uint8_t *)*text, -1, &character);
	/* Input is validated, but strftime() also copies in the name of the time zone. */
	*text += MAX(step, 1);
	return step > 0 ? character : REPLACEMENT_CHARACTER;
}

static struct token token_for(int32_t character)
{
	if (character == '.' || character == ',')
		return (struct token){ .kind = TOKEN_DOT };
	if (character == ':')
		return (struct token){ .kind = TOKEN_COLON };
	return (struct token){ .kind = TOKEN_GLYPH, .glyph = font_glyph(character) };
}

struct strip strip_from_text(const char *text)
{
	struct strip strip = { .tokens = xcalloc(strlen(text) * FOLDED_MAX, sizeof(struct token)) };

	while (*text) {
		int32_t folded[FOLDED_MAX];
		int count = font_fold(next_character(&text), folded);

		if (count < 0)
			strip.tokens[strip.length++] = token_for(' ');
		for (int i = 0; i < count; i++)
			strip.tokens[strip.length++] = token_for(folded[i]);
	}
	return strip;
}

struct strip strip_from_glyphs(const struct glyph *glyphs, size_t count)
{
	struct strip strip = { .tokens = xcalloc(count, sizeof(struct token)), .length = count };

	for (size_t i = 0; i < count; i++)
		strip.tokens[i] = (struct token){ .kind = TOKEN_GLYPH, .glyph = glyphs[i] };
	return strip;
}

int32_t first_folded_character(const char *text)
{
	int32_t folded[FOLDED_MAX];

	return *text && font_fold(next_character(&text), folded) > 0 ? folded[0] : 0;
}

int32_t next_missing_character(const char **text)
{
	while (**text) {
		int32_t character = next_character(text), folded[FOLDED_MAX];

		if (font_fold(character, folded) < 0)
			return character;
	}
	return -1;
}
