/* SPDX-License-Identifier: MIT */
/* The commands that set, or print, one small thing. */
#include <stdlib.h>

#include "base/alloc.h"
#include "base/parse.h"
#include "commands.h"
#include "member.h"

static enum outcome send_named(const struct call *call, const char *group, const char *name,
			       const char *body)
{
	char *resource = xasprintf("%s/%s", group, name);
	enum outcome outcome = session_command(call->session, call->panel, resource, body);

	free(resource);
	return outcome;
}

static void print_value(const struct call *call, json_object *state, json_object *value)
{
	if (same_string(call->panel, "all"))
		print(stdout, "%s ", member_string(state, "id"));
	if (json_object_is_type(value, json_type_boolean))
		puts(json_object_get_boolean(value) ? "on" : "off");
	else
		print_line("%s", spelling_of(value));
}

/* Prints a member of the state, or of its object called group. */
static enum outcome print_setting(const struct call *call, const char *group, const char *key)
{
	json_object *answer, *state;
	enum outcome outcome = session_get(call->session, &answer, "panels/%s", call->panel);
	bool json = call->options->values[OPTION_JSON], found = false;

	if (outcome != DONE)
		return outcome;
	for (size_t i = 0; (state = state_at(answer, i)); i++) {
		json_object *value = member(group ? member(state, group) : state, key);

		if (value && !json)
			print_value(call, state, value);
		found |= value != NULL;
	}
	if (found && json)
		print_json(answer);
	json_object_put(answer);
	if (found)
		return DONE;
	return complain(NOT_FOUND, "no \"%s\" on \"%s\"; see \"panelctl status %s\"", key,
			call->panel, call->panel);
}

enum outcome run_show(const struct call *call)
{
	return session_command(call->session, call->panel, "show", call->name);
}

enum outcome run_clear(const struct call *call)
{
	return send_named(call, "pages", call->name ? call->name : "main", NULL);
}

enum outcome run_dismiss(const struct call *call)
{
	return session_command(call->session, call->panel, "notify", NULL);
}

enum outcome run_setting(const struct call *call)
{
	if (!call->value)
		return print_setting(call, NULL, call->command);
	return session_command(call->session, call->panel, call->command, call->value);
}

enum outcome run_icon(const struct call *call)
{
	if (!call->value)
		return print_setting(call, "icons", call->name);
	return send_named(call, "icons", call->name, call->value);
}

enum outcome run_press(const struct call *call)
{
	return send_named(call, "keys", call->name, call->value ? call->value : "click");
}
