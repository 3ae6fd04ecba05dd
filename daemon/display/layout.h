/* SPDX-License-Identifier: MIT */
#pragma once

#include "display/content.h"
#include "display/strip.h"

/* Gives each token of a strip its digit, dot or colon. */
struct layout {
	const struct board *board;
	bool flip;
	bool hide_colons; /* they keep their place, so that a blinking clock stands still */
	enum align align;
	/* These two are for layout_fit() only. */
	unsigned reserved; /* digits at the left that must stay free */
	bool needs_colons; /* each colon must have a colon or a dot to light */
};

/* Shows the whole strip, or returns false if it does not fit. */
bool layout_fit(const struct layout *layout, const struct strip *strip, struct face *face);
bool layout_fits_text(const struct layout *layout, const char *text);

/* Shows as much of the strip's start as fits. Returns how many digits all of it would take. */
unsigned layout_cut(const struct layout *layout, const struct strip *strip, struct face *face);

/* How many digits the strip takes while it scrolls. */
unsigned layout_scroll_width(const struct layout *layout, const struct strip *strip);

/* Shows the strip moved left by offset digits, which may be negative. */
void layout_scroll(const struct layout *layout, const struct strip *strip, int offset,
		   struct face *face);

/* Whether a reader could take the token for a part of a number that it stands next to. */
bool layout_looks_numeric(const struct layout *layout, const struct token *token);
