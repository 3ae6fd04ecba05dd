/* SPDX-License-Identifier: MIT */
#include "display/members.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define AT(field) offsetof(struct content, field)
#define SPAN .min = 0.01, .max = LONGEST_SPAN_S

static const char *const align_words[] = { "left", "center", "right", NULL };
static const char *const clock_words[] = { "12h", "24h", "date", NULL };
static const char *const scroll_words[] = { "auto", "never", "always", NULL };

/* After a change here, run "./run generate". */
const struct content_member content_members[] = {
	/* clang-format off */
	{ "text", MEMBER_STRING, AT(text), .max = TEXT_MAX, .makes = CONTENT_TEXT,
	  .example = "HELLO", .help = "Text, which scrolls if it does not fit" },
	{ "clock", MEMBER_CLOCK, AT(text), .max = 128, .words = clock_words,
	  .makes = CONTENT_CLOCK, .align = ALIGN_CENTER,
	  .example = "12h", .help = "The local time or date" },
	{ "number", MEMBER_NUMBER, AT(value), -DBL_MAX, DBL_MAX,
	  .makes = CONTENT_NUMBER, .align = ALIGN_RIGHT,
	  .example = "21.5", .help = "A number, which is rounded to fit but never cut" },
	{ "countdown", MEMBER_NUMBER, AT(value), 0, LONGEST_SPAN_S,
	  .makes = CONTENT_COUNTDOWN, .align = ALIGN_RIGHT,
	  .example = "180", .help = "Counts down so many seconds, and stops at zero" },
	{ "bar", MEMBER_NUMBER, AT(value), 0, 100, .makes = CONTENT_BAR,
	  .example = "75", .help = "A percentage, as a bar of two upright strokes a digit" },
	{ "segments", MEMBER_MASKS, AT(segments), 0, 0x7fff, .makes = CONTENT_SEGMENTS,
	  .example = "0x76 0x06", .help = "One bit mask for each digit, from the left" },

	{ "decimals", MEMBER_INTEGER, AT(decimals), 0, DECIMALS_MAX, .initial = -1,
	  .needs = KIND_BIT(CONTENT_NUMBER),
	  .help = "Rounds a number to so many decimals; without it, it keeps those that it has" },
	{ "unit", MEMBER_STRING, AT(unit), .max = 16, .needs = KIND_BIT(CONTENT_NUMBER),
	  .help = "Follows a number, if there is room" },
	{ "blink_colon", MEMBER_BOOL, AT(blink_colon), .needs = KIND_BIT(CONTENT_CLOCK),
	  .help = "Hides a clock's colon on odd seconds" },
	{ "align", MEMBER_WORD, AT(align), .words = align_words, .initial = ALIGN_DEFAULT,
	  .help = "Where short content stands; the default depends on its kind" },
	{ "scroll", MEMBER_WORD, AT(scroll), .words = scroll_words, .initial = SCROLL_AUTO,
	  .help = "When content scrolls; auto is when it does not fit" },
	{ "scroll_ms", MEMBER_INTEGER, AT(scroll_ms), 10, 60000, .initial = 300,
	  .help = "The time of one scroll step" },
	{ "blink_ms", MEMBER_INTEGER, AT(blink_ms), 0, 60000,
	  .help = "Lit for so long, then dark for as long; 0 is steady" },

	{ "priority", MEMBER_INTEGER, AT(priority), 0, 100, .initial = 50, .scope = FOR_PAGES,
	  .help = "Only the pages of the highest priority show, in rotation" },
	{ "ttl_s", MEMBER_NUMBER, AT(ttl_s), SPAN, .scope = FOR_PAGES,
	  .help = "Removes the page so long after it was last set" },
	{ "dwell_s", MEMBER_NUMBER, AT(dwell_s), SPAN, .initial = 5, .scope = FOR_PAGES,
	  .help = "The length of the page's turn; a scrolling page also finishes its pass" },

	{ "duration_s", MEMBER_NUMBER, AT(duration_s), SPAN, .scope = FOR_NOTIFICATIONS,
	  .help = "How long it shows; without it, 5 seconds or one full scroll" },
	{ "hold", MEMBER_BOOL, AT(hold), .scope = FOR_NOTIFICATIONS,
	  .help = "Stays until it is dismissed, while the others wait" },
	{ "wake", MEMBER_BOOL, AT(wake), .scope = FOR_NOTIFICATIONS,
	  .help = "Shows although the power is off" },
	{ NULL },
	/* clang-format on */
};

_Static_assert(ARRAY_SIZE(content_members) - 1 <= MEMBERS_MAX, "content.given is too narrow");

const struct content_member *member_of_kind(enum content_kind kind)
{
	return &content_members[kind - CONTENT_TEXT];
}

bool member_serves(const struct content_member *member, enum content_use use)
{
	return member->scope != (use == USE_PAGE ? FOR_NOTIFICATIONS : FOR_PAGES);
}

json_object *member_default(const struct content_member *member)
{
	const char *word = member->words ? member->words[(int)member->initial] : NULL;

	if (member->type == MEMBER_BOOL)
		return json_object_new_boolean(member->initial != 0);
	if (member->type == MEMBER_WORD)
		return word ? json_object_new_string(word) : NULL;
	if (member->makes || member->type == MEMBER_STRING || member->initial < member->min)
		return NULL;
	return json_new_number(member->initial);
}

static json_object *masks_from_text(const char *field, const char *text, long max,
				    struct error *err)
{
	json_object *masks = json_object_new_array();
	char *copy = xstrdup(text), *rest = copy, *word;

	while (masks && (word = strtok_r(rest, "[], \t", &rest))) {
		long mask;

		if (parse_long(field, word, 0, max, &mask, err) == 0) {
			json_object_array_add(masks, json_object_new_int64(mask));
		} else {
			json_object_put(masks);
			masks = NULL;
		}
	}
	free(copy);
	return masks;
}

json_object *member_from_text(const struct content_member *member, const char *field,
			      const char *text, struct error *err)
{
	double number;
	bool flag;

	switch (member->type) {
	case MEMBER_MASKS:
		return masks_from_text(field, text, (long)member->max, err);
	case MEMBER_NUMBER:
	case MEMBER_INTEGER:
		return parse_double(field, text, &number, err) ? NULL : json_new_number(number);
	case MEMBER_BOOL:
	case MEMBER_CLOCK:
		if (parse_bool(field, text, &flag, err) == 0)
			return json_object_new_boolean(flag);
		return member->type == MEMBER_CLOCK ? json_object_new_string(text) : NULL;
	default:
		return json_object_new_string(text);
	}
}

char *kind_names(unsigned kinds)
{
	char *list = xstrdup("");

	kinds &= KIND_BIT(CONTENT_KINDS) - 1;
	for (enum content_kind kind = CONTENT_TEXT; kind < CONTENT_KINDS; kind++) {
		const char *joint = kinds >> (kind + 1) ? ", " : " or ";
		char *before = list;

		if (!(kinds & KIND_BIT(kind)))
			continue;
		list = xasprintf("%s%s%s", before, *before ? joint : "",
				 member_of_kind(kind)->name);
		free(before);
	}
	return list;
}
