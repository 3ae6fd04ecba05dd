/* SPDX-License-Identifier: MIT */
#include "display/render.h"

#include <math.h>
#include <stdlib.h>

#include "display/label.h"
#include "display/members.h"
#include "display/number.h"
#include "display/times.h"

/* Scrolling text rests for this many extra steps at its start, so that the start can be read. */
#define REST_STEPS 2

#define LEFT_STROKES 0x30  /* e and f */
#define RIGHT_STROKES 0x06 /* b and c */

int64_t countdown_end(const struct content *content, int64_t created, struct moment now)
{
	if (content->text)
		return now.mono + (content->deadline - now.wall);
	return created + seconds_to_ns(content->value);
}

/* Rounded up, so that zero shows when the time is over and not a second before. */
static int64_t seconds_left(const struct content *content, const struct scene *scene,
			    int64_t *next_change)
{
	int64_t end = countdown_end(content, scene->created, scene->now);
	int64_t left = howmany(MAX(end - scene->now.mono, 0), NS_PER_S);

	if (left)
		*next_change = end - (left - 1) * NS_PER_S;
	return left;
}

static int64_t seconds_run(const struct content *content, const struct scene *scene,
			   int64_t *next_change)
{
	int64_t start = scene->created - seconds_to_ns(content->value);
	int64_t run = (scene->now.mono - start) / NS_PER_S;

	*next_change = start + (run + 1) * NS_PER_S;
	return run;
}

/* A source's value has not been checked against the member's range. -1 shows as dashes. */
static int64_t seconds_standing(const struct content *content)
{
	double max = member_of_kind(CONTENT_DURATION)->max;

	return content->value >= 0 && content->value <= max ? llround(content->value) : -1;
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

/* Takes text. */
static struct strip strip_of(char *text)
{
	struct strip strip = strip_from_text(text);

	free(text);
	return strip;
}

static struct strip content_strip(const struct content *content, const struct scene *scene,
				  const struct layout *layout, int64_t *next_change)
{
	switch (content->kind) {
	case CONTENT_NUMBER:
		return strip_of(number_text(content, layout));
	case CONTENT_CLOCK:
		*next_change = scene->now.mono + NS_PER_S - scene->now.wall % NS_PER_S;
		return strip_of(clock_text(content->text, layout, scene->now.wall));
	case CONTENT_COUNTDOWN:
		return strip_of(span_text(seconds_left(content, scene, next_change), layout));
	case CONTENT_STOPWATCH:
		return strip_of(span_text(seconds_run(content, scene, next_change), layout));
	case CONTENT_DURATION:
		return strip_of(span_text(seconds_standing(content), layout));
	case CONTENT_BAR:
		return bar_strip(content->value, layout);
	case CONTENT_SEGMENTS:
		return segments_strip(content);
	default:
		return strip_from_text(content->text);
	}
}

static enum align alignment(const struct content *content)
{
	return content->align == ALIGN_DEFAULT ? member_of_kind(content->kind)->align
					       : content->align;
}

/*
 * The text rests at its start, leaves to the left, and comes back in from the right. It rests
 * longer if it has a label, which covers the start of the first pass.
 */
static void scroll(const struct content *content, const struct layout *layout,
		   const struct strip *strip, const struct scene *scene,
		   struct rendering *rendering)
{
	int64_t step = content->scroll_ms * NS_PER_MS;
	int rest = REST_STEPS + (int)howmany(label_time(content), step);
	int width = layout_scroll_width(layout, strip), digits = layout->board->digit_count;
	int steps = rest + width + digits;
	int64_t steps_done = (scene->now.mono - scene->shown) / step;
	int offset = MAX((int)(steps_done % steps) - rest, 0);

	layout_scroll(layout, strip, offset <= width ? offset : offset - width - digits,
		      &rendering->face);
	rendering->next_change =
		MIN(rendering->next_change, scene->shown + (steps_done + 1) * step);
	rendering->pass = (rest + width + 1) * step;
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

static void show_alone(const struct content *content, const struct layout *layout,
		       const struct strip *strip, const struct scene *scene,
		       struct rendering *rendering)
{
	int64_t label_end = scene->lit + label_time(content);

	if (content->scroll == SCROLL_ALWAYS || !layout_fit(layout, strip, &rendering->face)) {
		/* A number that is cut is a wrong number. */
		if (content->scroll == SCROLL_NEVER && content->kind != CONTENT_NUMBER)
			layout_cut(layout, strip, &rendering->face);
		else
			scroll(content, layout, strip, scene, rendering);
	}
	if (scene->now.mono < label_end) {
		label_alone(content, layout, &rendering->face);
		rendering->next_change = MIN(rendering->next_change, label_end);
	}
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

	if (!label_beside(content, &layout, &strip, &rendering.face))
		show_alone(content, &layout, &strip, scene, &rendering);
	if (content->blink_ms)
		blink(MAX(content->blink_ms, 10) * NS_PER_MS, scene, &rendering);
	free(strip.tokens);
	return rendering;
}
