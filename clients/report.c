/* SPDX-License-Identifier: MIT */
/* The commands that describe the daemon, its panels and its boards. */
#include <string.h>

#include "commands.h"
#include "config/board/builtin.h"
#include "member.h"

#define LABEL "%-13s"

static const char *on_or_off(json_object *state, const char *key)
{
	return member_bool(state, key) ? "on" : "off";
}

static int column_width(json_object *answer, const char *list, const char *key, const char *title)
{
	size_t width = strlen(title);

	for (size_t i = 0; i < member_count(answer, list); i++)
		width = MAX(width, strnlen(member_string(member_item(answer, list, i), key), 32));
	return (int)width;
}

static void print_showing(json_object *state)
{
	json_object *showing = member(state, "showing");

	print_line("%s%s%s", member_string(showing, "source"), member(showing, "name") ? " " : "",
		   member_string(showing, "name"));
}

static void print_panels(json_object *answer)
{
	int width = column_width(answer, "panels", "id", "PANEL");
	json_object *state;

	printf("%-*s  CHIP       STATUS   POWER  BRIGHTNESS  SHOWING\n", width, "PANEL");
	for (size_t i = 0; (state = member_item(answer, "panels", i)); i++) {
		print(stdout, "%-*s  %-9s  %-7s  %-5s  %-10d  ", width, member_string(state, "id"),
		      member_string(state, "chip"),
		      member_bool(state, "online") ? "online" : "offline",
		      on_or_off(state, "power"), member_int(state, "brightness"));
		print_showing(state);
	}
}

static void print_list(const char *label, json_object *object, const char *key)
{
	for (size_t i = 0; i < member_count(object, key); i++)
		print_line(LABEL "%s", label, spelling_of(member_item(object, key, i)));
}

/* Icons and keys, as NAME=STATE. */
static void print_parts(json_object *state, const char *key)
{
	json_object *parts = member_object(state, key);

	if (json_object_object_length(parts) == 0)
		return;
	printf("%-12s", key);
	json_object_object_foreach(parts, name, value) {
		if (json_object_is_type(value, json_type_boolean))
			print(stdout, " %s=%s", name,
			      json_object_get_boolean(value) ? "down" : "up");
		else
			print(stdout, " %s=%s", name, spelling_of(value));
	}
	putchar('\n');
}

static void print_state(json_object *state)
{
	json_object *pages = member_object(state, "pages");
	json_object *reasons = member(state, "page_warnings");

	print_line(LABEL "%s", "panel", member_string(state, "id"));
	print_line(LABEL "%s", "label", member_string(state, "label"));
	print_line(LABEL "%s%s", "chip", member_string(state, "chip"),
		   member_bool(state, "simulated") ? " (simulated)" : "");
	print_line(LABEL "%s", "status", member_bool(state, "online") ? "online" : "offline");
	printf(LABEL "%s\n", "power", on_or_off(state, "power"));
	printf(LABEL "%d\n", "brightness", member_int(state, "brightness"));
	printf(LABEL "%s\n", "flip", on_or_off(state, "flip"));
	printf(LABEL, "showing");
	print_showing(state);
	json_object_object_foreach(pages, name, content) {
		print_line(LABEL "%s %s", "page", name, spelling_of(content));
		if (member(reasons, name))
			print_line(LABEL "%s", "", member_string(reasons, name));
	}
	print_list("notification", state, "notifications");
	print_parts(state, "icons");
	print_parts(state, "keys");
	print_list("warning", state, "warnings");
}

static void print_states(json_object *answer)
{
	json_object *state;

	for (size_t i = 0; (state = state_at(answer, i)); i++) {
		if (i)
			putchar('\n');
		print_state(state);
	}
}

static void print_daemon(json_object *status)
{
	json_object *broker = member(status, "mqtt");

	print_line(LABEL "%s", "daemon", member_string(status, "name"));
	print_line(LABEL "%s", "version", member_string(status, "version"));
	if (!member(broker, "host"))
		printf(LABEL "off\n", "mqtt");
	else
		print_line(LABEL "%s:%s, %s%s", "mqtt", member_string(broker, "host"),
			   member_string(broker, "port"),
			   member_bool(broker, "connected") ? "connected" : "not connected: ",
			   member_string(broker, "reason"));
	if (member(broker, "warning"))
		print_line(LABEL "%s", "warning", member_string(broker, "warning"));
	if (member_bool(status, "reload_failed"))
		printf(LABEL "the last reload failed; see: sudo journalctl -u paneld\n", "warning");
	for (size_t i = 0; i < member_count(status, "needs_restart"); i++)
		print_line(LABEL
			   "%s has changed, and needs a restart: sudo systemctl restart paneld",
			   "warning", spelling_of(member_item(status, "needs_restart", i)));
}

static void print_boards(json_object *answer)
{
	int width = column_width(answer, "boards", "name", "BOARD");
	json_object *board;

	printf("%-*s  CHIP       DIGITS  ICONS  KEYS  DESCRIPTION\n", width, "BOARD");
	for (size_t i = 0; (board = member_item(answer, "boards", i)); i++) {
		json_object *layout = member(board, "layout");

		print_line("%-*s  %-9s  %-6zu  %-5zu  %-4zu  %s", width,
			   member_string(board, "name"),
			   member_string(member(layout, "chip"), "name"),
			   member_count(layout, "digits"), member_count(layout, "icons"),
			   member_count(layout, "keys"), member_string(board, "description"));
	}
}

static void present(const struct call *call, json_object *answer, void (*in_words)(json_object *))
{
	if (call->options->values[OPTION_JSON])
		print_json(answer);
	else
		in_words(answer);
}

static enum outcome report(const struct call *call, const char *path,
			   void (*in_words)(json_object *))
{
	json_object *answer;
	enum outcome outcome = session_get(call->session, &answer, "%s", path);

	if (outcome == DONE)
		present(call, answer, in_words);
	json_object_put(answer);
	return outcome;
}

enum outcome run_list(const struct call *call)
{
	return report(call, "panels", print_panels);
}

enum outcome run_boards(const struct call *call)
{
	json_object *own;

	if (option_string(call->options, OPTION_URL, "PANELD_URL"))
		return report(call, "boards", print_boards);
	/* People look for their board before the daemon will start, so do not depend on it. */
	own = builtin_boards_json();
	present(call, own, print_boards);
	json_object_put(own);
	return DONE;
}

enum outcome run_status(const struct call *call)
{
	json_object *answer, *state;
	enum outcome outcome =
		session_get(call->session, &answer, "panels/%s", call->panel ? call->panel : "all");

	if (outcome != DONE)
		return outcome;
	if (call->panel)
		present(call, answer, print_states);
	else
		outcome = report(call, "status", print_daemon);
	if (outcome == DONE && !call->panel && !call->options->values[OPTION_JSON]) {
		putchar('\n');
		print_panels(answer);
	}

	for (size_t i = 0; (state = state_at(answer, i)); i++)
		if (check_online(state) != DONE && outcome == DONE)
			outcome = OFFLINE;
	json_object_put(answer);
	return outcome;
}

enum outcome check_online(json_object *state)
{
	if (member_bool(state, "online"))
		return DONE;
	return complain(OFFLINE, "%s is offline: %s", member_string(state, "id"),
			member_string(state, "reason"));
}
