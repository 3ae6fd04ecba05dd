/* SPDX-License-Identifier: MIT */
#include "source/field.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/append.h"
#include "base/json.h"
#include "base/parse.h"

#define BLANKS " \t\r\n"
#define MEMBERS_NAMED_MAX 16

static const char *copy_string(const char *in, FILE *out)
{
	char quote = *in++;

	fputc('"', out);
	for (; *in && *in != quote; in++) {
		/* An escape that JSON lacks, as in a Windows path, stands for itself. */
		if (*in == '\\' && in[1] && strchr("\"\\/bfnrt", in[1]))
			fputc(*in++, out);
		else if (*in == '"' ||
			 (*in == '\\' &&
			  (in[1] != 'u' || strspn(in + 2, "0123456789abcdefABCDEF") < 4)))
			fputc('\\', out);
		fputc(*in, out);
	}
	if (*in)
		fputc('"', out);
	return in + (*in != '\0');
}

/* The length of the ",6" in {"t":20,6}, or 0. Digits that end a member cannot be a name. */
static size_t decimal_comma_length(const char *text)
{
	size_t length = *text == ',' ? 1 + strspn(text + 1, "0123456789") : 0;

	return length > 1 && strchr(",}", text[length + strspn(text + length, BLANKS)]) ? length
											: 0;
}

static const char *copy_word(const char *in, bool is_value, FILE *out)
{
	size_t length = strcspn(in, is_value ? ",]}\"\\" : ":,]}\"\\");

	if (is_value)
		length += decimal_comma_length(in + length);
	fprintf(out, "\"%.*s\"", (int)length, in);
	return in + MAX(length, 1);
}

/*
 * Firmware prints its JSON by hand, so one member may be nan, 07.5 or missing. With every bare
 * word in quotes, such a member is only a string, and the others can still be read.
 * Sets *rest to what follows the first message.
 */
static json_object *parse_leniently(const char *in, const char **rest)
{
	char *text, last = '\0';
	int depth = 0;
	size_t size;
	FILE *out = check_alloc(open_memstream(&text, &size));
	json_object *value;

	while ((!last || depth > 0) && *(in += strspn(in, BLANKS))) {
		char next = *in;

		depth += (next == '{' || next == '[') - (next == '}' || next == ']');
		if (last == ':' && (next == ',' || next == '}'))
			fputs("null", out);
		if (strchr("{}[]:,", next))
			fputc(*in++, out);
		else if (next == '"' || next == '\'')
			in = copy_string(in, out);
		else
			in = copy_word(in, last == ':', out);
		last = next;
	}
	*rest = in;
	fclose(out);
	value = json_tokener_parse(check_alloc(text));
	free(text);
	return value;
}

static bool get_child(json_object *parent, const char *name, json_object **child)
{
	struct error err;
	long index;

	if (!json_object_is_type(parent, json_type_array))
		return json_object_object_get_ex(parent, name, child);
	if (parse_long("", name, 0, (long)json_object_array_length(parent) - 1, &index, &err) < 0)
		return false;
	*child = json_object_array_get_idx(parent, index);
	return true;
}

/* parse_leniently() has put a bare null in quotes. */
static bool is_null(json_object *value)
{
	return !value || (json_object_is_type(value, json_type_string) &&
			  strcmp(json_object_get_string(value), "null") == 0);
}

/* NOLINTBEGIN(misc-no-recursion): json-c limits the depth to 32. */

/* Any dot may be part of a name, so try the longest name first. */
static bool find(json_object *parent, char *path, json_object **found)
{
	if (get_child(parent, path, found))
		return true;
	for (char *dot = path + strlen(path); dot-- > path;) {
		json_object *child = NULL;
		bool has_child;

		if (*dot != '.')
			continue;
		*dot = '\0';
		has_child = get_child(parent, path, &child);
		*dot = '.';
		/* All that is inside a null is null too. */
		*found = child;
		if (has_child && (is_null(child) || find(child, dot + 1, found)))
			return true;
	}
	return false;
}

/* Adds the path of each value in parent, itself included. Takes path, which may be NULL. */
static void list_paths(json_object *parent, char *path, json_object *paths)
{
	const char *head = path ? path : "", *dot = path ? "." : "";

	if (json_object_is_type(parent, json_type_object)) {
		json_object_object_foreach(parent, name, child) {
			list_paths(child, xasprintf("%.128s%s%.64s", head, dot, name), paths);
		}
	} else if (json_object_is_type(parent, json_type_array)) {
		for (size_t i = 0; i < MIN(json_object_array_length(parent), 4); i++)
			list_paths(json_object_array_get_idx(parent, i),
				   xasprintf("%.128s%s%zu", head, dot, i), paths);
	} else {
		json_append_string(paths, head);
	}
	free(path);
}

/* NOLINTEND(misc-no-recursion) */

static const char *last_name(const char *path)
{
	return strrchr(path, '.') ? strrchr(path, '.') + 1 : path;
}

/* "a, b.c and more; did you mean ...?", for the values in parent. Takes path. To free(). */
static char *describe_members(json_object *parent, char *path, const char *field)
{
	struct suggestion suggestion = { .word = field };
	json_object *paths = json_object_new_array();
	char list[256] = "", *text;
	bool more = false;

	list_paths(parent, path, paths);
	for (size_t i = 0; i < json_object_array_length(paths); i++) {
		const char *each = json_object_get_string(json_object_array_get_idx(paths, i));

		/* The commonest mistake is to leave out the names around the right one. */
		if (strcasecmp(last_name(each), last_name(field)) == 0 &&
		    (!suggestion.best || suggestion.distance))
			suggestion = (struct suggestion){ .word = field, .best = each };
		suggestion_offer(&suggestion, each);
		more |= i == MEMBERS_NAMED_MAX || strlen(list) + strlen(each) + 3 > sizeof(list);
		if (!more)
			string_append(list, sizeof(list), "%s%s", i ? ", " : "", each);
	}
	text = xasprintf("%s%s%s", *list ? list : "no members", more ? " and more" : "",
			 suggestion_phrase(&suggestion));
	json_object_put(paths);
	return text;
}

void field_pick(const char *field, const char *json, struct reading *reading)
{
	const char *rest;
	json_object *message = parse_leniently(json, &rest), *value;
	char *path = xstrdup(field), *members = NULL;

	if (!message) {
		reading_lacks_value(reading, READING_FAILED, "the JSON is broken or cut short");
	} else if (strpbrk(rest, "{[")) {
		/* In a log with a message on each line, the first is the oldest. */
		reading_lacks_value(reading, READING_FAILED,
				    "there are several JSON messages, and field needs just one");
	} else if (!find(message, path, &value)) {
		members = describe_members(message, NULL, field);
		reading_lacks_value(reading, READING_UNRELATED,
				    "no field \"%.64s\" yet: the last message had %s", field,
				    members);
	} else if (json_object_is_type(value, json_type_object) ||
		   json_object_is_type(value, json_type_array)) {
		members = describe_members(value, xstrdup(field), field);
		reading_lacks_value(reading, READING_JUNK,
				    "field \"%.64s\" is not one value: it has %s", field, members);
	} else {
		reading->verdict = READING_VALUE;
		reading->value = xstrdup(value ? json_object_get_string(value) : "");
	}
	free(members);
	free(path);
	json_object_put(message);
}
