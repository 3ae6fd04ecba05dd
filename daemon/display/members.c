/* SPDX-License-Identifier: MIT */
#include "display/members.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define AT(field) offsetof(struct content, field)
#define LONGEST_TIME_S 1e9 /* some 31 years */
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
	  .example = "24h", .help = "The local time or date" },
	{ "number", MEMBER_NUMBER, AT(value), -DBL_MAX, DBL_MAX,
	  .makes = CONTENT_NUMBER, .align = ALIGN_RIGHT,
	  .example = "21.5", .help = "A number, which is rounded to fit but never cut" },
	{ "countdown", MEMBER_DEADLINE, AT(value), 0, LONGEST_SPAN_S,
	  .makes = CONTENT_COUNTDOWN, .align = ALIGN_RIGHT,
	  .example = "180", .help = "Counts down so many seconds, or to a date, and stops at zero" },
	{ "stopwatch", MEMBER_NUMBER, AT(value), 0, LONGEST_TIME_S,
	  .makes = CONTENT_STOPWATCH, .align = ALIGN_RIGHT,
	  .example = "0", .help = "Counts up from so many seconds" },
	{ "duration", MEMBER_NUMBER, AT(value), 0, LONGEST_TIME_S,
	  .makes = CONTENT_DURATION, .align = ALIGN_RIGHT,
	  .example = "5400", .help = "Seconds, shown as a time that stands still" },
	{ "bar", MEMBER_PERCENT, AT(value), 0, 100, .makes = CONTENT_BAR,
	  .example = "75", .help = "A percentage, as a bar of two upright strokes a digit" },
	{ "segments", MEMBER_MASKS, AT(segments), 0, 0x7fff, .makes = CONTENT_SEGMENTS,
	  .example = "0x76 0x06", .help = "One bit mask for each digit, from the left" },

	{ "label", MEMBER_STRING, AT(label), .max = 16,
	  .help = "Shows at the left of the value, or else before it for a second" },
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
	{ "name", MEMBER_NAME, AT(name), .max = NAME_SIZE - 1, .scope = FOR_NOTIFICATIONS,
	  .help = "Replaces the waiting or current notification of the same name" },
	{ 0 },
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

bool member_is_numeric(const struct content_member *member)
{
	return member->type == MEMBER_NUMBER || member->type == MEMBER_INTEGER ||
	       member->type == MEMBER_PERCENT || member->type == MEMBER_DEADLINE;
}

json_object *member_default(const struct content_member *member)
{
	const char *word = member->words ? member->words[(int)member->initial] : NULL;

	if (member->type == MEMBER_BOOL)
		return json_object_new_boolean(member->initial != 0);
	if (member->type == MEMBER_WORD)
		return word ? json_object_new_string(word) : NULL;
	if (member->makes || !member_is_numeric(member) || member->initial < member->min)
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

static json_object *number_from_text(const struct content_member *member, const char *field,
				     const char *text, struct error *err)
{
	char *copy = xstrdup(text), *digits = trim(copy), *percent = strchr(digits, '%');
	json_object *value = NULL;
	double number;

	if (member->type == MEMBER_PERCENT && percent && !percent[1])
		*percent = '\0';
	if (parse_double(field, trim(digits), &number, err) == 0)
		value = json_new_number(number);
	else if (member->type == MEMBER_DEADLINE)
		value = json_object_new_string(digits);
	free(copy);
	return value;
}

json_object *member_from_text(const struct content_member *member, const char *field,
			      const char *text, struct error *err)
{
	bool flag;

	if (member_is_numeric(member))
		return number_from_text(member, field, text, err);
	if (member->type == MEMBER_MASKS)
		return masks_from_text(field, text, (long)member->max, err);
	if ((member->type == MEMBER_BOOL || member->type == MEMBER_CLOCK) &&
	    parse_bool(field, text, &flag, err) == 0)
		return json_object_new_boolean(flag);
	return member->type == MEMBER_BOOL ? NULL : json_object_new_string(text);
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
