/* SPDX-License-Identifier: MIT */
#include "display/label.h"

#include <stdlib.h>

#include "base/clock.h"
#include "display/number.h"

static bool has_label(const struct content *content)
{
	return content->label && *content->label;
}

/* A bar and raw segments mean something only across the whole panel. */
static bool can_share_the_panel(const struct content *content)
{
	return content->kind != CONTENT_BAR && content->kind != CONTENT_SEGMENTS &&
	       content->scroll != SCROLL_ALWAYS;
}

static bool fit_value(const struct content *content, const struct layout *rest,
		      const struct strip *value, struct face *face)
{
	struct strip shorter;
	bool fits = layout_fit(rest, value, face);
	char *text;

	if (fits || content->kind != CONTENT_NUMBER ||
	    !(text = number_text_beside_label(content, rest)))
		return fits;
	shorter = strip_from_text(text);
	fits = layout_fit(rest, &shorter, face);
	free(shorter.tokens);
	free(text);
	return fits;
}

/* A blank is needed before text, and where the label could pass for a digit: CO2 612. */
static bool needs_blank(const struct content *content, const struct layout *layout,
			const struct strip *label)
{
	return content->kind == CONTENT_TEXT ||
	       (label->length && layout_looks_numeric(layout, &label->tokens[label->length - 1]));
}

bool label_beside(const struct content *content, const struct layout *layout,
		  const struct strip *value, struct face *face)
{
	struct layout rest = *layout;
	struct face label_face;
	struct strip label;
	bool fits;

	if (!has_label(content) || !can_share_the_panel(content))
		return false;
	label = strip_from_text(content->label);
	rest.needs_colons = true;
	rest.reserved = layout_cut(layout, &label, &label_face) + 1;
	fits = fit_value(content, &rest, value, face);
	if (!fits && !needs_blank(content, layout, &label)) {
		rest.reserved--;
		fits = fit_value(content, &rest, value, face);
	}
	free(label.tokens);
	if (!fits)
		return false;

	for (unsigned i = 0; i < DIGITS_MAX; i++)
		face->segments[i] |= label_face.segments[i];
	face->colons |= label_face.colons;
	return true;
}

int64_t label_time(const struct content *content)
{
	double turn_s = content->use == USE_PAGE ? content->dwell_s : content->duration_s;

	if (!has_label(content))
		return 0;
	/* The value must get to show, however short the turn is. */
	return turn_s > 0 && turn_s <= 1 ? seconds_to_ns(turn_s / 2) : NS_PER_S;
}

void label_alone(const struct content *content, const struct layout *layout, struct face *face)
{
	struct strip label = strip_from_text(content->label);

	layout_cut(layout, &label, face);
	free(label.tokens);
}
