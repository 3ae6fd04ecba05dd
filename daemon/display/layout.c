/* SPDX-License-Identifier: MIT */
#include "display/layout.h"

#include <limits.h>
#include <stdlib.h>

#include "base/alloc.h"

#define ALL_DOTS UINT32_MAX
/* More than any misfit: a colon on a real colon matters more than the alignment. */
#define COLON_WORTH (2 * DIGITS_MAX * DIGITS_MAX)

/* What one digit will show. */
struct cell {
	struct glyph glyph;
	bool dot;
	bool colon;
	bool is_point; /* an underscore that stands for a dot */
};

struct row {
	struct cell *cells; /* to free() */
	unsigned length;
};

/* Positions count from the reader's left. Flipped, that is the board's last digit. */
static unsigned digit_at(const struct layout *layout, unsigned position)
{
	return layout->flip ? layout->board->digit_count - 1 - position : position;
}

/* The digit that owns the dot and colon to the right of a position; -1 at a flipped edge. */
static int marks_after(const struct layout *layout, unsigned position)
{
	return (int)digit_at(layout, position) - layout->flip;
}

static uint32_t positions_with(const struct layout *layout,
			       bool (*has_mark)(const struct board_digit *digit))
{
	uint32_t positions = 0;

	for (unsigned i = 0; i < layout->board->digit_count; i++) {
		int owner = marks_after(layout, i);

		if (owner >= 0 && has_mark(&layout->board->digits[owner]))
			positions |= UINT32_C(1) << i;
	}
	return positions;
}

static bool cell_has_dot(uint32_t dots, unsigned cell)
{
	return dots >> MIN(cell, 31) & 1;
}

static void add_dot(struct row *row, uint32_t dots)
{
	struct cell *last = row->length ? &row->cells[row->length - 1] : NULL;
	bool follows_digit = last && !last->dot && !last->colon && !last->is_point;

	if (follows_digit && cell_has_dot(dots, row->length - 1))
		last->dot = true;
	else if (!follows_digit && cell_has_dot(dots, row->length))
		row->cells[row->length++].dot = true;
	else
		row->cells[row->length++] = (struct cell){ font_glyph('_'), .is_point = true };
}

/* Bit n of dots says whether cell n will have a dot to light. */
static struct row gather(const struct strip *strip, uint32_t dots)
{
	struct row row = { .cells = xcalloc(strip->length, sizeof(struct cell)) };

	for (size_t i = 0; i < strip->length; i++) {
		switch (strip->tokens[i].kind) {
		case TOKEN_GLYPH:
			row.cells[row.length++].glyph = strip->tokens[i].glyph;
			break;
		case TOKEN_DOT:
			add_dot(&row, dots);
			break;
		case TOKEN_COLON:
			/* With nothing before it, it needs a blank to hang on. */
			row.length = MAX(row.length, 1);
			row.cells[row.length - 1].colon = true;
			break;
		}
	}
	return row;
}

static void draw_cell(const struct layout *layout, const struct cell *cell, unsigned position,
		      struct face *face)
{
	const struct board_digit *digits = layout->board->digits;
	unsigned index = digit_at(layout, position), segments = digits[index].segments;
	uint16_t mask = segments == 7 ? cell->glyph.narrow : cell->glyph.wide;
	bool dot = cell->dot || mask >> segments & 1;
	int owner = marks_after(layout, position);

	mask &= (1 << segments) - 1;
	face->segments[index] |= layout->flip ? font_turn(mask, segments) : mask;
	if (owner < 0)
		return;

	if (cell->colon && !layout->hide_colons) {
		if (digit_has_colon(&digits[owner]))
			face->colons |= 1 << owner;
		else
			dot = true;
	}
	if (dot && digit_has_dot(&digits[owner]))
		face->segments[owner] |= 1 << digits[owner].segments;
}

/* Puts the row's first cell at position start, and frees the row. */
static void draw(const struct layout *layout, struct row row, int start, struct face *face)
{
	*face = (struct face){ 0 };
	for (int position = MAX(start, 0); position < (int)layout->board->digit_count; position++)
		if (position - start < (int)row.length)
			draw_cell(layout, &row.cells[position - start], position, face);
	free(row.cells);
}

static int colons_landed(const struct row *row, uint32_t colons)
{
	int count = 0;

	for (unsigned i = 0; i < row->length; i++)
		count += row->cells[i].colon && colons >> i & 1;
	return count;
}

/* Lower is better. Of two equal places, right-aligned text takes the later, with more real dots. */
static int misfit(enum align align, int left_gap, int right_gap)
{
	switch (align) {
	case ALIGN_RIGHT:
		return right_gap * DIGITS_MAX - left_gap;
	case ALIGN_CENTER:
		return abs(left_gap - right_gap);
	default:
		return left_gap;
	}
}

bool layout_fit(const struct layout *layout, const struct strip *strip, struct face *face)
{
	uint32_t dots = positions_with(layout, digit_has_dot);
	uint32_t colons = positions_with(layout, digit_has_colon);
	int digits = layout->board->digit_count, best = -1, best_score = INT_MAX;

	/* The width depends on which dots the text meets, so every start has to be tried. */
	for (int start = (int)layout->reserved; start < digits; start++) {
		struct row row = gather(strip, dots >> start);
		int spare = digits - start - (int)row.length;

		if (spare >= 0 &&
		    (!layout->needs_colons || colons_landed(&row, (colons | dots) >> start) ==
						      colons_landed(&row, UINT32_MAX))) {
			int score = misfit(layout->align, start, spare) -
				    COLON_WORTH * colons_landed(&row, colons >> start);

			if (score < best_score) {
				best = start;
				best_score = score;
			}
		}
		free(row.cells);
		if (best >= 0 && layout->align == ALIGN_LEFT && !colons)
			break; /* nothing further right can be better */
	}
	if (best >= 0)
		draw(layout, gather(strip, dots >> best), best, face);
	return best >= 0;
}

bool layout_fits_text(const struct layout *layout, const char *text)
{
	struct strip strip = strip_from_text(text);
	struct face face;
	bool fits = layout_fit(layout, &strip, &face);

	free(strip.tokens);
	return fits;
}

unsigned layout_cut(const struct layout *layout, const struct strip *strip, struct face *face)
{
	struct row row = gather(strip, positions_with(layout, digit_has_dot));

	draw(layout, row, 0, face);
	return row.length;
}

/* A moving dot passes every gap between digits, so it is real only if they all have one. */
static struct row gather_scrolling(const struct layout *layout, const struct strip *strip)
{
	uint32_t gaps = (UINT32_C(1) << MAX(layout->board->digit_count - 1, 1)) - 1;

	return gather(strip, (positions_with(layout, digit_has_dot) & gaps) == gaps ? ALL_DOTS : 0);
}

unsigned layout_scroll_width(const struct layout *layout, const struct strip *strip)
{
	struct row row = gather_scrolling(layout, strip);

	free(row.cells);
	return row.length;
}

void layout_scroll(const struct layout *layout, const struct strip *strip, int offset,
		   struct face *face)
{
	draw(layout, gather_scrolling(layout, strip), -offset, face);
}

bool layout_looks_numeric(const struct layout *layout, const struct token *token)
{
	bool has_narrow = false;

	if (token->kind != TOKEN_GLYPH)
		return true;
	for (unsigned i = 0; i < layout->board->digit_count; i++)
		has_narrow |= layout->board->digits[i].segments == 7;
	/* Even 14 segments make O, S, I and | much like figures, and _ stands for a point. */
	for (const char *numeric = "0123456789OSI|-_"; *numeric; numeric++) {
		struct glyph glyph = font_glyph(*numeric);

		if (glyph.wide == token->glyph.wide ||
		    (has_narrow && glyph.narrow == token->glyph.narrow))
			return true;
	}
	return false;
}
