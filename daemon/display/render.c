/* SPDX-License-Identifier: MIT */
#include "display/render.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/layout.h"
#include "display/members.h"

/* Scrolling text rests for this many extra steps at its start, so that the start can be read. */
#define REST_STEPS 2

#define AUTO_DECIMALS 6
#define LEFT_STROKES 0x30  /* e and f */
#define RIGHT_STROKES 0x06 /* b and c */

static bool text_fits(const struct layout *layout, const char *text)
{
	struct strip strip = strip_from_text(text);
	struct face face;
	bool fits = layout_fit(layout, &strip, &face);

	free(strip.tokens);
	return fits;
}

static char *format_number(double number, int decimals, const char *unit)
{
	double scale = pow(10, decimals);

	/*
	 * printf() would round 22.5 to even, and 1.005 down because a double falls just short of
	 * it. Adding zero turns -0 into 0.
	 */
	if (fabs(number) * scale < 1e14)
		number = round(number * scale * (1 + 2 * DBL_EPSILON)) / scale + 0.0;
	return xasprintf("%.*f%s", decimals, number, unit ? unit : "");
}

static int decimals_needed(double number)
{
	char *text = format_number(number, AUTO_DECIMALS, NULL);
	const char *last = text + strlen(text) - 1;
	int decimals = AUTO_DECIMALS;

	for (; *last == '0'; last--)
		decimals--;
	free(text);
	return decimals;
}

static char *number_text(const struct content *content, const struct layout *layout)
{
	int wanted = content->decimals < 0 ? decimals_needed(content->value) : content->decimals;

	/* Decimals go first; the last try, at -1, is without the unit. */
	for (int decimals = wanted; decimals >= -1 && content->scroll != SCROLL_ALWAYS;
	     decimals--) {
		char *text = format_number(content->value, MAX(decimals, 0),
					   decimals >= 0 ? content->unit : NULL);

		if (text_fits(layout, text))
			return text;
		free(text);
	}
	return format_number(content->value, wanted, content->unit);
}

static bool has_room_for_seconds(const struct board *board)
{
	unsigned marks = 0;

	for (unsigned i = 0; i < board->digit_count; i++)
		marks += digit_has_dot(&board->digits[i]) || digit_has_colon(&board->digits[i]);
	return board->digit_count >= 6 && marks >= 2;
}

static char *format_clock(const char *format, int64_t wall)
{
	char text[2 * TEXT_MAX]; /* the format was checked on one date, and some are longer */

	format_local_time(text, sizeof(text), format, wall);
	return xstrdup(text);
}

static char *date_text(const struct layout *layout, int64_t wall)
{
	static const char *const formats[] = { "%d.%m.%y", "%d.%m" };

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		char *text = format_clock(formats[i], wall);

		if (text_fits(layout, text))
			return text;
		free(text);
	}
	return format_clock("%d%m", wall);
}

static char *clock_text(const char *format, const struct layout *layout, int64_t wall)
{
	bool seconds = has_room_for_seconds(layout->board);

	if (!format || strcasecmp(format, "24h") == 0)
		return format_clock(seconds ? "%H:%M:%S" : "%H:%M", wall);
	if (strcasecmp(format, "12h") == 0)
		return format_clock(seconds ? "%_I:%M:%S" : "%_I:%M", wall);
	return strcasecmp(format, "date") == 0 ? date_text(layout, wall)
					       : format_clock(format, wall);
}

static char *countdown_text(const struct content *content, const struct scene *scene,
			    int64_t *next_change)
{
	int64_t end = scene->created + seconds_to_ns(content->value);
	long left = (long)((MAX(end - scene->now.mono, 0) + NS_PER_S - 1) / NS_PER_S);

	if (left)
		*next_change = end - (left - 1) * NS_PER_S;
	if (left < 3600)
		return xasprintf("%ld:%02ld", left / 60, left % 60);
	return xasprintf("%ld:%02ld:%02ld", left / 3600, left / 60 % 60, left % 60);
}

/* Each digit is two strokes of the bar. */
static struct strip bar_strip(double percent, const struct layout *layout)
{
	unsigned strokes = lround(percent * 2 * layout->board->digit_count / 100);
	unsigned count = (strokes + 1) / 2;
	struct glyph glyphs[DIGITS_MAX];

	for (unsigned i = 0; i < count; i++) {
		uint16_t mask = LEFT_STROKES | RIGHT_STROKES;

		if (strokes % 2 && layout->align == ALIGN_RIGHT && i == 0)
			mask = RIGHT_STROKES;
		else if (strokes % 2 && layout->align != ALIGN_RIGHT && i == count - 1)
			mask = LEFT_STROKES;
		glyphs[i] = (struct glyph){ mask, mask };
	}
	return strip_from_glyphs(glyphs, count);
}

static struct strip segments_strip(const struct content *content)
{
	struct glyph glyphs[DIGITS_MAX];

	for (unsigned i = 0; i < content->segment_count; i++)
		glyphs[i] = (struct glyph){ content->segments[i], content->segments[i] };
	return strip_from_glyphs(glyphs, content->segment_count);
}

static struct strip content_strip(const struct content *content, const struct scene *scene,
				  const struct layout *layout, int64_t *next_change)
{
	struct strip strip;
	char *text;

	switch (content->kind) {
	case CONTENT_NUMBER:
		text = number_text(content, layout);
		break;
	case CONTENT_CLOCK:
		text = clock_text(content->text, layout, scene->now.wall);
		*next_change = scene->now.mono + NS_PER_S - scene->now.wall % NS_PER_S;
		break;
	case CONTENT_COUNTDOWN:
		text = countdown_text(content, scene, next_change);
		break;
	case CONTENT_BAR:
		return bar_strip(content->value, layout);
	case CONTENT_SEGMENTS:
		return segments_strip(content);
	default:
		return strip_from_text(content->text);
	}
	strip = strip_from_text(text);
	free(text);
	return strip;
}

static enum align alignment(const struct content *content)
{
	return content->align == ALIGN_DEFAULT ? member_of_kind(content->kind)->align
					       : content->align;
}

/* The text rests at its start, leaves to the left, and comes back in from the right. */
static void scroll(const struct layout *layout, const struct strip *strip, int64_t step,
		   const struct scene *scene, struct rendering *rendering)
{
	int width = layout_scroll_width(layout, strip), digits = layout->board->digit_count;
	int steps = REST_STEPS + width + digits;
	int64_t steps_done = (scene->now.mono - scene->shown) / step;
	int offset = MAX((int)(steps_done % steps) - REST_STEPS, 0);

	layout_scroll(layout, strip, offset <= width ? offset : offset - width - digits,
		      &rendering->face);
	rendering->next_change =
		MIN(rendering->next_change, scene->shown + (steps_done + 1) * step);
	rendering->pass = (REST_STEPS + width + 1) * step;
	rendering->period = steps * step;
}

static void blink(int64_t half_period, const struct scene *scene, struct rendering *rendering)
{
	int64_t halves = (scene->now.mono - scene->lit) / half_period;

	if (halves % 2)
		rendering->face = (struct face){ 0 };
	rendering->next_change =
		MIN(rendering->next_change, scene->lit + (halves + 1) * half_period);
}

struct rendering render(const struct content *content, const struct scene *scene)
{
	struct rendering rendering = { .next_change = NEVER };
	struct layout layout = {
		.board = scene->board,
		.flip = scene->flip,
		.hide_colons = content->blink_colon && scene->now.wall / NS_PER_S % 2,
		.align = alignment(content),
	};
	struct strip strip = content_strip(content, scene, &layout, &rendering.next_change);

	if (content->scroll == SCROLL_ALWAYS || !layout_fit(&layout, &strip, &rendering.face)) {
		/* A number that is cut is a wrong number. */
		if (content->scroll == SCROLL_NEVER && content->kind != CONTENT_NUMBER)
			layout_cut(&layout, &strip, &rendering.face);
		else
			scroll(&layout, &strip, content->scroll_ms * NS_PER_MS, scene, &rendering);
	}
	if (content->blink_ms)
		blink(MAX(content->blink_ms, 10) * NS_PER_MS, scene, &rendering);
	free(strip.tokens);
	return rendering;
}
