/* SPDX-License-Identifier: MIT */
#include "panel/change.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/utf8.h"

#define JSON_DEPTH_MAX 8
#define PROBE_TIMEOUT_S 60
#define PROBE_TIMEOUT_MAX 600

static int set_name(char name[NAME_SIZE], const char *what, const char *text, struct error *err)
{
	if (check_name(what, text, err) < 0)
		return -1;
	snprintf(name, NAME_SIZE, "%s", text);
	return 0;
}

static int unknown_field(const char *name, const char *const known[], struct error *err)
{
	struct suggestion suggestion = { .word = name };

	for (; *known; known++)
		suggestion_offer(&suggestion, *known);
	return fail(err, ERROR_UNKNOWN_FIELD, name, "unknown field \"%.64s\"%s", name,
		    suggestion_phrase(&suggestion));
}

static int take_switch(const char *field, json_object *value, bool may_blink, enum switching *to,
		       struct error *err)
{
	const char *text = json_object_get_string(value);
	long number = json_object_get_boolean(value);
	bool on;

	if (json_object_is_type(value, json_type_int) ||
	    json_object_is_type(value, json_type_double)) {
		if (json_to_long(field, value, 0, 1, &number, err) < 0)
			return -1;
		*to = number ? SWITCH_ON : SWITCH_OFF;
	} else if (!json_object_is_type(value, json_type_string) &&
		   json_expect(field, value, json_type_boolean, err) < 0) {
		return -1;
	} else if (parse_bool(field, text, &on, err) == 0) {
		*to = on ? SWITCH_ON : SWITCH_OFF;
	} else if (strcmp(text, "0.0") == 0 || strcmp(text, "1.0") == 0) {
		*to = text[0] == '1' ? SWITCH_ON : SWITCH_OFF;
	} else if (strcasecmp(text, "toggle") == 0) {
		*to = SWITCH_TOGGLE;
	} else if (may_blink && strcasecmp(text, "blink") == 0) {
		*to = SWITCH_BLINK;
	} else {
		return fail(err, ERROR_INVALID_VALUE, field, "%s must be on, off%s, not \"%.64s\"",
			    field, may_blink ? ", toggle or blink" : " or toggle", text);
	}
	return 0;
}

static int parse_switch(const char *field, char *body, bool may_blink, enum switching *to,
			struct error *err)
{
	json_object *word = json_object_new_string(unquote(body));
	int result = take_switch(field, word, may_blink, to, err);

	json_object_put(word);
	return result;
}

static struct icon_change *add_icon(struct change *change, const char *name, struct error *err)
{
	struct icon_change *icon;

	change->icons = xreallocarray(change->icons, change->icon_count + 1, sizeof(*icon));
	icon = &change->icons[change->icon_count++];
	return set_name(icon->name, "icon", name, err) < 0 ? NULL : icon;
}

static void drop_line_end(json_object *string)
{
	size_t size = json_object_get_string_len(string);
	char *text = xmemdup0(size ? json_object_get_string(string) : "", size);
	size_t kept = size - (size && text[size - 1] == '\n');

	kept -= kept && text[kept - 1] == '\r';
	if (kept < size)
		json_object_set_string_len(string, text, (int)kept);
	free(text);
}

/* value is a content object, or a string that stands for its text. */
static int take_content(struct content *content, enum content_use use, json_object *value,
			struct error *err)
{
	if (json_object_is_type(value, json_type_object)) {
		drop_line_end(json_object_object_get(value, "text"));
		return content_from_json(content, use, value, err);
	}
	drop_line_end(value);
	content_init(content, use);
	return content_set(content, "text", value, err);
}

static int parse_content(struct content *content, enum content_use use, const char *body,
			 struct error *err)
{
	json_object *value = NULL;
	int result;

	/*
	 * Templates leave white space before JSON. Text may also start with a space and a brace,
	 * so such a body counts as JSON only if it parses.
	 */
	if (body[strspn(body, " \t\r\n")] == '{')
		value = json_parse_object(body, strlen(body), JSON_DEPTH_MAX, err);
	if (!value && body[0] != '{')
		value = json_object_new_string(body);
	result = value ? take_content(content, use, value, err) : -1;
	json_object_put(value);
	return result;
}

static int parse_page(struct change *change, const char *name, char *body, struct error *err)
{
	if (set_name(change->name, "page", name ? name : "main", err) < 0)
		return -1;
	change->kind = *body ? CHANGE_SET_PAGE : CHANGE_REMOVE_PAGE;
	return *body ? parse_content(&change->content, USE_PAGE, body, err) : 0;
}

static int parse_notify(struct change *change, UNUSED const char *name, char *body,
			struct error *err)
{
	change->kind = *body ? CHANGE_NOTIFY : CHANGE_DISMISS;
	return *body ? parse_content(&change->content, USE_NOTIFICATION, body, err) : 0;
}

static int parse_show(struct change *change, UNUSED const char *name, char *body, struct error *err)
{
	change->kind = CHANGE_SHOW_PAGE;
	return set_name(change->name, "page", unquote(body), err);
}

static int set_brightness(struct change *change, double percent, struct error *err)
{
	/* A template that scales from 255 may give a hair more than 100. */
	if (percent < 0 || percent > 100 + 1e-6)
		return fail(err, ERROR_OUT_OF_RANGE, "brightness",
			    "brightness must be from 0 to 100, not %.15g", percent);
	change->has_brightness = true;
	change->brightness = percent > 0 ? MAX(lround(percent), 1) : 0;
	return 0;
}

static int parse_brightness(struct change *change, UNUSED const char *name, char *body,
			    struct error *err)
{
	char *text = unquote(body), *sign = strrchr(text, '%');
	double percent;
	long whole;

	if (sign && !sign[1])
		*sign = '\0';
	if (parse_long("brightness", trim(text), 0, 100, &whole, err) == 0)
		percent = (double)whole; /* which may be in hex */
	else if (parse_double("brightness", text, &percent, err) < 0)
		return -1;
	return set_brightness(change, percent, err);
}

static int take_brightness(struct change *change, json_object *value, struct error *err)
{
	double percent;
	char *text;
	int result;

	if (!json_object_is_type(value, json_type_string))
		return json_to_double("brightness", value, -DBL_MAX, DBL_MAX, &percent, err) < 0
			       ? -1
			       : set_brightness(change, percent, err);
	text = xstrdup(json_object_get_string(value));
	result = parse_brightness(change, NULL, text, err);
	free(text);
	return result;
}

static int parse_power(struct change *change, UNUSED const char *name, char *body,
		       struct error *err)
{
	return parse_switch("power", body, false, &change->power, err);
}

static int parse_flip(struct change *change, UNUSED const char *name, char *body, struct error *err)
{
	return parse_switch("flip", body, false, &change->flip, err);
}

static int parse_icon(struct change *change, const char *name, char *body, struct error *err)
{
	struct icon_change *icon = add_icon(change, name, err);

	return icon ? parse_switch(name, body, true, &icon->to, err) : -1;
}

static int parse_key(struct change *change, const char *name, char *body, struct error *err)
{
	static const char *const actions[] = {
		[KEY_DOWN] = "down",
		[KEY_UP] = "up",
		[KEY_CLICK] = "click",
		NULL,
	};
	int action;

	if (set_name(change->name, "key", name, err) < 0 ||
	    (action = parse_word(name, unquote(body), actions, err)) < 0)
		return -1;
	change->kind = CHANGE_SIMULATE_KEY;
	change->key_action = action;
	return 0;
}

/* Hands each member of a JSON object to take(). */
static int parse_members(struct change *change, const char *body,
			 int (*take)(struct change *, const char *, json_object *, struct error *),
			 struct error *err)
{
	json_object *object = json_parse_object(body, strlen(body), JSON_DEPTH_MAX, err);
	int result = 0;

	if (!object)
		return -1;
	json_object_object_foreach(object, name, value) {
		if ((result = take(change, name, value, err)) < 0)
			break;
	}
	json_object_put(object);
	return result;
}

static int take_probe_leds(struct change *change, json_object *list, struct error *err)
{
	if (json_expect("leds", list, json_type_array, err) < 0)
		return -1;
	for (size_t i = 0; i < json_object_array_length(list); i++) {
		const char *text = json_to_string("leds", json_object_array_get_idx(list, i), err);
		struct led leds[GRIDS_MAX * SEGS_MAX];
		int count = text ? leds_parse("leds", text, leds, ARRAY_SIZE(leds), err) : -1;

		if (count < 0)
			return -1;
		while (count--)
			picture_add(&change->probe_leds, leds[count]);
	}
	return 0;
}

static int take_probe_member(struct change *change, const char *name, json_object *value,
			     struct error *err)
{
	if (strcmp(name, "leds") == 0)
		return take_probe_leds(change, value, err);
	if (strcmp(name, "timeout_s") == 0)
		return json_to_double(name, value, 0.1, PROBE_TIMEOUT_MAX, &change->probe_timeout_s,
				      err);
	return unknown_field(name, (const char *const[]){ "leds", "timeout_s", NULL }, err);
}

static int parse_probe(struct change *change, UNUSED const char *name, char *body,
		       struct error *err)
{
	change->kind = *body ? CHANGE_PROBE : CHANGE_END_PROBE;
	change->probe_timeout_s = PROBE_TIMEOUT_S;
	return *body ? parse_members(change, body, take_probe_member, err) : 0;
}

static int take_text(struct change *change, json_object *value, struct error *err)
{
	bool is_empty =
		json_object_is_type(value, json_type_string) && !json_object_get_string_len(value);

	snprintf(change->name, NAME_SIZE, "main");
	change->kind = is_empty ? CHANGE_REMOVE_PAGE : CHANGE_SET_PAGE;
	return take_content(&change->content, USE_PAGE, value, err);
}

static int take_icons(struct change *change, json_object *icons, struct error *err)
{
	if (json_expect("icons", icons, json_type_object, err) < 0)
		return -1;
	json_object_object_foreach(icons, name, value) {
		struct icon_change *icon = add_icon(change, name, err);

		if (!icon || take_switch(name, value, true, &icon->to, err) < 0)
			return -1;
	}
	return 0;
}

static int take_panel_member(struct change *change, const char *name, json_object *value,
			     struct error *err)
{
	static const char *const known[] = { "text", "brightness", "power", "flip", "icons", NULL };

	if (strcmp(name, "text") == 0)
		return take_text(change, value, err);
	if (strcmp(name, "power") == 0)
		return take_switch(name, value, false, &change->power, err);
	if (strcmp(name, "flip") == 0)
		return take_switch(name, value, false, &change->flip, err);
	if (strcmp(name, "icons") == 0)
		return take_icons(change, value, err);
	if (strcmp(name, "brightness") == 0)
		return take_brightness(change, value, err);
	return unknown_field(name, known, err);
}

static int parse_panel(struct change *change, UNUSED const char *name, char *body,
		       struct error *err)
{
	return parse_members(change, body, take_panel_member, err);
}

static const struct resource {
	const char *path; /* one that ends in a slash takes a name */
	int (*parse)(struct change *change, const char *name, char *body, struct error *err);
	bool removable; /* and then removing it is the same as an empty body */
} resources[] = {
	{ "", parse_panel, false },	  { "text", parse_page, true },
	{ "pages/", parse_page, true },	  { "show", parse_show, false },
	{ "notify", parse_notify, true }, { "brightness", parse_brightness, false },
	{ "power", parse_power, false },  { "flip", parse_flip, false },
	{ "icons/", parse_icon, false },  { "keys/", parse_key, false },
	{ "probe", parse_probe, true },
};

static const struct resource *find_resource(const char *path, const char **name, struct error *err)
{
	struct suggestion suggestion = { .word = path };

	for (size_t i = 0; i < ARRAY_SIZE(resources); i++) {
		const char *own = resources[i].path;
		bool named = strchr(own, '/') != NULL;

		*name = named ? path + strnlen(path, strlen(own)) : NULL;
		if (named ? strncmp(path, own, strlen(own)) == 0 : strcmp(path, own) == 0)
			return &resources[i];
		suggestion_offer(&suggestion, own);
	}
	error_set(err, ERROR_NOT_FOUND, NULL, "no resource \"%.64s\"%s", path,
		  suggestion.best
			  ? suggestion_phrase(&suggestion)
			  : "; try text, pages/NAME, notify, brightness, power or icons/NAME");
	return NULL;
}

const char *command_resource(size_t index)
{
	return index < ARRAY_SIZE(resources) ? resources[index].path : NULL;
}

int command_check_resource(const char *path, bool *removable, struct error *err)
{
	const char *name;
	const struct resource *resource = find_resource(path, &name, err);

	if (!resource)
		return -1;
	*removable = resource->removable;
	return 0;
}

int change_parse(struct change *change, const struct command *command, struct error *err)
{
	const char *name, *data = command->body;
	const struct resource *resource = find_resource(command->resource, &name, err);
	size_t size = command->remove ? 0 : command->size;
	char *body;
	int result;

	*change = (struct change){ 0 };
	if (!resource)
		return -1;
	if (size > BODY_MAX)
		return command_too_large(err);
	utf8_skip_bom(&data, &size);
	if (utf8_length(data, size) < 0)
		return fail(err, ERROR_INVALID_UTF8, NULL,
			    "the body must be UTF-8 without NUL bytes; over HTTP, Content-Type may "
			    "name "
			    "another charset, as in \"text/plain; charset=iso-8859-1\"");

	body = xmemdup0(data, size);
	result = resource->parse(change, name, body, err);
	free(body);
	return result;
}

int command_too_large(struct error *err)
{
	return fail(err, ERROR_TOO_LARGE, NULL, "the body is larger than the limit of %d bytes",
		    BODY_MAX);
}

bool change_is_lasting(const struct change *change)
{
	return change->kind == CHANGE_SETTINGS_ONLY || change->kind == CHANGE_SET_PAGE ||
	       change->kind == CHANGE_REMOVE_PAGE;
}

void change_clear(struct change *change)
{
	content_clear(&change->content);
	free(change->icons);
}
