/* SPDX-License-Identifier: MIT */
#include "display/content.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/utf8.h"
#include "display/date.h"
#include "display/members.h"

static uint32_t member_bit(const struct content_member *member)
{
	return UINT32_C(1) << (member - content_members);
}

static bool suits(const struct content_member *member, const struct content *content)
{
	return !member->needs || member->needs & KIND_BIT(content->kind);
}

const char *content_key(enum content_use use, unsigned index)
{
	for (const struct content_member *member = content_members; member->name; member++)
		if (member_serves(member, use) && index-- == 0)
			return member->name;
	return NULL;
}

static const struct content_member *find_member(enum content_use use, const char *name,
						struct error *err)
{
	struct suggestion suggestion = { .word = name };

	for (const struct content_member *member = content_members; member->name; member++) {
		if (strcmp(member->name, name) != 0)
			continue;
		if (member_serves(member, use))
			return member;
		error_set(err, ERROR_UNKNOWN_FIELD, name, "%s is only for %s", name,
			  use == USE_PAGE ? "notifications" : "pages");
		return NULL;
	}
	for (unsigned i = 0; content_key(use, i); i++)
		suggestion_offer(&suggestion, content_key(use, i));
	error_set(err, ERROR_UNKNOWN_FIELD, name, "unknown field \"%.64s\"%s", name,
		  suggestion_phrase(&suggestion));
	return NULL;
}

void content_init(struct content *content, enum content_use use)
{
	*content = (struct content){ .use = use };
	for (const struct content_member *member = content_members; member->name; member++) {
		void *field = (char *)content + member->offset;

		if (member->type == MEMBER_NUMBER)
			*(double *)field = member->initial;
		else if (member->type == MEMBER_INTEGER)
			*(long *)field = (long)member->initial;
		else if (member->type == MEMBER_WORD)
			*(unsigned *)field = (unsigned)member->initial;
	}
}

/* A number is taken as the text that spells it, since templates drop the quotes around one. */
static const char *text_of(const char *name, json_object *value, struct error *err)
{
	double unused;

	if (!json_object_is_type(value, json_type_int) &&
	    !json_object_is_type(value, json_type_double))
		return json_to_string(name, value, err);
	if (json_to_double(name, value, -DBL_MAX, DBL_MAX, &unused, err) < 0)
		return NULL;
	return json_object_get_string(value);
}

static int set_string(char **field, const struct content_member *member, json_object *value,
		      struct error *err)
{
	const char *text = text_of(member->name, value, err);
	ssize_t length;

	if (!text || (member->type == MEMBER_NAME && check_name("notification", text, err) < 0))
		return -1;
	length = utf8_length(text, strlen(text));
	if (length > (ssize_t)member->max)
		return fail(err, ERROR_TOO_LARGE, member->name,
			    "%s has %zd characters; the limit is %.0f", member->name, length,
			    member->max);
	free(*field);
	*field = xstrdup(text);
	return 0;
}

static int check_clock_format(const char *format, const char *const words[], struct error *err)
{
	char text[TEXT_MAX + 1];

	if (!strchr(format, '%') && parse_word("clock", format, words, err) < 0)
		return fail(
			err, ERROR_INVALID_VALUE, "clock",
			"clock must be true, 12h, 24h, date or a strftime format such as %%H:%%M");
	format_local_time(text, sizeof(text), format, 0);
	if (!text[0])
		return fail(err, ERROR_INVALID_VALUE, "clock",
			    "the clock's format must give 1 to %d characters", TEXT_MAX);
	return 0;
}

static int set_clock(char **field, const struct content_member *member, json_object *value,
		     struct error *err)
{
	if (json_object_is_type(value, json_type_string))
		return set_string(field, member, value, err) < 0
			       ? -1
			       : check_clock_format(*field, member->words, err);
	if (!json_object_is_type(value, json_type_boolean) || !json_object_get_boolean(value))
		return fail(err, ERROR_WRONG_TYPE, member->name,
			    "clock must be true, 12h, 24h, date or a strftime format");
	free(*field);
	*field = NULL;
	return 0;
}

static int set_masks(struct content *content, const struct content_member *member,
		     json_object *value, struct error *err)
{
	size_t count;

	if (json_expect(member->name, value, json_type_array, err) < 0)
		return -1;
	count = json_object_array_length(value);
	if (count > DIGITS_MAX)
		return fail(err, ERROR_OUT_OF_RANGE, member->name,
			    "segments has %zu masks; no panel has more than %d digits", count,
			    DIGITS_MAX);
	for (size_t i = 0; i < count; i++) {
		long mask;

		if (json_to_long(member->name, json_object_array_get_idx(value, i), 0,
				 (long)member->max, &mask, err) < 0)
			return -1;
		content->segments[i] = mask;
	}
	content->segment_count = count;
	return 0;
}

static int set_word(unsigned *field, const struct content_member *member, json_object *value,
		    struct error *err)
{
	const char *text = json_to_string(member->name, value, err);
	int index = text ? parse_word(member->name, text, member->words, err) : -1;

	if (index < 0)
		return -1;
	*field = index;
	return 0;
}

static int set_deadline(struct content *content, const struct content_member *member,
			json_object *value, struct error *err)
{
	const char *date;

	if (!json_object_is_type(value, json_type_string))
		return json_to_double(member->name, value, member->min, member->max,
				      &content->value, err);
	date = json_to_string(member->name, value, err);
	if (!date || parse_date(member->name, date, &content->deadline, err) < 0)
		return -1;
	free(content->text);
	content->text = xstrdup(date);
	return 0;
}

static int set_member(struct content *content, const struct content_member *member,
		      json_object *value, struct error *err)
{
	void *field = (char *)content + member->offset;

	switch (member->type) {
	case MEMBER_STRING:
	case MEMBER_NAME:
		return set_string(field, member, value, err);
	case MEMBER_DEADLINE:
		return set_deadline(content, member, value, err);
	case MEMBER_CLOCK:
		return set_clock(field, member, value, err);
	case MEMBER_MASKS:
		return set_masks(content, member, value, err);
	case MEMBER_NUMBER:
	case MEMBER_PERCENT:
		return json_to_double(member->name, value, member->min, member->max, field, err);
	case MEMBER_INTEGER:
		return json_to_long(member->name, value, (long)member->min, (long)member->max,
				    field, err);
	case MEMBER_BOOL:
		return json_to_bool(member->name, value, field, err);
	default:
		return set_word(field, member, value, err);
	}
}

/* Templates put quotes around numbers. A string that holds none is still of the wrong type. */
static int set_quoted_number(struct content *content, const struct content_member *member,
			     json_object *string, struct error *err)
{
	json_object *value =
		member_from_text(member, member->name, json_object_get_string(string), err);
	int result = value ? set_member(content, member, value, err) : -1;

	if (!value)
		err->code = ERROR_WRONG_TYPE;
	json_object_put(value);
	return result;
}

int content_set(struct content *content, const char *name, json_object *value, struct error *err)
{
	const struct content_member *member = find_member(content->use, name, err);

	if (!member)
		return -1;
	if (member->makes && content->kind && content->kind != member->makes)
		return fail(err, ERROR_INVALID_VALUE, name, "give either %s or %s, not both",
			    member_of_kind(content->kind)->name, name);
	if (member_is_numeric(member) && json_object_is_type(value, json_type_string)
		    ? set_quoted_number(content, member, value, err) < 0
		    : set_member(content, member, value, err) < 0)
		return -1;
	if (member->makes)
		content->kind = member->makes;
	content->given |= member_bit(member);
	return 0;
}

int content_set_text(struct content *content, const char *name, const char *text, struct error *err)
{
	const struct content_member *member = find_member(content->use, name, err);
	json_object *value = member ? member_from_text(member, name, text, err) : NULL;
	int result = value ? content_set(content, name, value, err) : -1;

	json_object_put(value);
	return result;
}

int content_finish(const struct content *content, struct error *err)
{
	const struct content_member *member = content_members;
	char *kinds;

	while (member->name && (!(content->given & member_bit(member)) || suits(member, content)))
		member++;
	if (content->kind && !member->name)
		return 0;

	kinds = kind_names(content->kind ? member->needs : ~0U);
	if (content->kind)
		error_set(err, ERROR_INVALID_VALUE, member->name, "%s goes with %s, not %s",
			  member->name, kinds, member_of_kind(content->kind)->name);
	else
		error_set(err, ERROR_INVALID_VALUE, NULL, "nothing to show: give %s", kinds);
	free(kinds);
	return -1;
}

static int set_all(struct content *content, json_object *object, struct error *err)
{
	json_object_object_foreach(object, name, value) {
		if (content_set(content, name, value, err) < 0)
			return -1;
	}
	return content_finish(content, err);
}

int content_from_json(struct content *content, enum content_use use, json_object *object,
		      struct error *err)
{
	content_init(content, use);
	if (set_all(content, object, err) == 0)
		return 0;
	content_clear(content);
	return -1;
}

int content_check_board(const struct content *content, const struct board *board, struct error *err)
{
	unsigned most = 0xff;

	if (content->segment_count > board->digit_count)
		return fail(err, ERROR_OUT_OF_RANGE, "segments",
			    "segments has %u masks, but the panel has %u digits",
			    content->segment_count, board->digit_count);

	for (unsigned i = 0; i < board->digit_count; i++)
		if (board->digits[i].segments == 14)
			most = 0x7fff;
	for (unsigned i = 0; i < content->segment_count; i++)
		if (content->segments[i] > most)
			return fail(err, ERROR_OUT_OF_RANGE, "segments",
				    "segments must be from 0 to %u on seven-segment digits, not %u",
				    most, content->segments[i]);
	return 0;
}

bool content_runs_from_creation(const struct content *content)
{
	return content->kind == CONTENT_STOPWATCH ||
	       (content->kind == CONTENT_COUNTDOWN && !content->text);
}

static json_object *member_to_json(const struct content *content,
				   const struct content_member *member)
{
	const void *field = (const char *)content + member->offset;
	json_object *masks;

	switch (member->type) {
	case MEMBER_STRING:
	case MEMBER_NAME:
	case MEMBER_CLOCK:
		if (!*(char *const *)field)
			return json_object_new_boolean(true);
		return json_object_new_string(*(char *const *)field);
	case MEMBER_MASKS:
		masks = json_object_new_array();
		for (unsigned i = 0; i < content->segment_count; i++)
			json_object_array_add(masks, json_object_new_int(content->segments[i]));
		return masks;
	case MEMBER_DEADLINE:
		return content->text ? json_object_new_string(content->text)
				     : json_new_number(content->value);
	case MEMBER_NUMBER:
	case MEMBER_PERCENT:
		return json_new_number(*(const double *)field);
	case MEMBER_INTEGER:
		return json_object_new_int64(*(const long *)field);
	case MEMBER_BOOL:
		return json_object_new_boolean(*(const bool *)field);
	default:
		return json_object_new_string(member->words[*(const unsigned *)field]);
	}
}

/* A source may change its page from a number to text, which leaves the unit without effect. */
static bool in_effect(const struct content *content, const struct content_member *member)
{
	if (member->makes)
		return member->makes == content->kind;
	return content->given & member_bit(member) && suits(member, content);
}

json_object *content_to_json(const struct content *content)
{
	json_object *object = json_object_new_object();

	for (const struct content_member *member = content_members; member->name; member++)
		if (in_effect(content, member))
			json_add(object, member->name, member_to_json(content, member));
	return object;
}

void content_copy(struct content *copy, const struct content *content)
{
	*copy = *content;
	copy->text = xstrdup_or_null(content->text);
	copy->unit = xstrdup_or_null(content->unit);
	copy->label = xstrdup_or_null(content->label);
	copy->name = xstrdup_or_null(content->name);
}

bool content_equal(const struct content *a, const struct content *b)
{
	json_object *first, *second;
	bool equal;

	if (a->kind != b->kind || a->value != b->value || !same_string(a->text, b->text))
		return false;
	first = content_to_json(a);
	second = content_to_json(b);
	equal = json_object_equal(first, second);
	json_object_put(first);
	json_object_put(second);
	return equal;
}

void content_clear(struct content *content)
{
	free(content->text);
	free(content->unit);
	free(content->label);
	free(content->name);
	*content = (struct content){ 0 };
}
