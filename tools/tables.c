/* SPDX-License-Identifier: MIT */
/* Prints the daemon's tables of INI keys, content members and boards as JSON, for generate.py. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include "config/board/draft.h"
#include "config/daemon.h"
#include "config/network.h"
#include "config/pages-icons.h"
#include "config/source.h"
#include "config/vocabulary.h"
#include "display/members.h"

/* What INI keys and content members have in common. A range without bounds is left out. */
static json_object *add_row(json_object *rows, const char *name, const char *type, double min,
			    double max, const char *const *words, const char *help)
{
	json_object *row = json_object_new_object();
	json_object *list = json_add(row, "words", json_object_new_array());

	json_add_string(row, "name", name);
	json_add_string(row, "type", type);
	json_add_string(row, "help", help);
	if (min < max && max < DBL_MAX) {
		json_add(row, "min", json_new_number(min));
		json_add(row, "max", json_new_number(max));
	}
	while (words && *words)
		json_append_string(list, *words++);
	json_object_array_add(rows, row);
	return row;
}

static json_object *key_rows(const struct ini_key *keys)
{
	static const char *const types[] = {
		[INI_TYPE_OTHER] = "other",	 [INI_TYPE_BOOL] = "bool",
		[INI_TYPE_UNSIGNED] = "integer", [INI_TYPE_DOUBLE] = "number",
		[INI_TYPE_WORD] = "word",	 [INI_TYPE_STRING] = "string",
		[INI_TYPE_PATH] = "path",
	};
	json_object *rows = json_object_new_array();

	for (const struct ini_key *key = keys; key->name; key++) {
		json_object *row = add_row(rows, key->name, types[key->type], key->min, key->max,
					   key->words, key->help);

		if (key->initial)
			json_add_string(row, "default", key->initial);
		if (key->otherwise)
			json_add_string(row, "otherwise", key->otherwise);
	}
	return rows;
}

static json_object *content_rows(void)
{
	static const char *const types[] = {
		[MEMBER_STRING] = "string",   [MEMBER_CLOCK] = "clock",
		[MEMBER_MASKS] = "masks",     [MEMBER_NUMBER] = "number",
		[MEMBER_INTEGER] = "integer", [MEMBER_BOOL] = "bool",
		[MEMBER_WORD] = "word",	      [MEMBER_NAME] = "name",
		[MEMBER_PERCENT] = "percent", [MEMBER_DEADLINE] = "deadline",
	};
	json_object *rows = json_object_new_array();

	for (const struct content_member *member = content_members; member->name; member++) {
		json_object *row = add_row(rows, member->name, types[member->type], member->min,
					   member->max, member->words, member->help);
		json_object *needs = json_add(row, "needs", json_object_new_array());

		json_add(row, "default", member_default(member));
		json_add_string(row, "example", member->example ? member->example : "");
		json_add_int(row, "align", member->align);
		json_add_bool(row, "is_kind", member->makes != CONTENT_NONE);
		json_add_bool(row, "for_pages", member_serves(member, USE_PAGE));
		json_add_bool(row, "for_notifications", member_serves(member, USE_NOTIFICATION));
		for (enum content_kind kind = CONTENT_TEXT; kind < CONTENT_KINDS; kind++)
			if (member->needs & KIND_BIT(kind))
				json_append_string(needs, member_of_kind(kind)->name);
	}
	return rows;
}

static json_object *board_names(void)
{
	size_t count;
	struct builtin_board *boards = builtin_boards(&count);
	json_object *names = json_object_new_array();

	for (size_t i = 0; i < count; i++)
		json_append_string(names, boards[i].name);
	builtin_boards_free(boards, count);
	return names;
}

int main(void)
{
	json_object *tables = json_object_new_object();
	json_object *ini = json_add(tables, "ini", json_object_new_object());

	json_add(ini, "daemon_keys", key_rows(daemon_keys));
	json_add(ini, "http_keys", key_rows(http_keys));
	json_add(ini, "mqtt_keys", key_rows(mqtt_keys));
	json_add(ini, "panel_keys", key_rows(panel_keys));
	json_add(ini, "wiring_keys", key_rows(wiring_keys));
	json_add(ini, "board_keys", key_rows(board_keys));
	json_add(ini, "board_only_keys", key_rows(board_only_keys));
	json_add(ini, "page_source_keys", key_rows(page_source_keys));
	json_add(ini, "icon_source_keys", key_rows(icon_source_keys));
	json_add(ini, "icon_keys", key_rows(icon_keys));
	json_add(tables, "content", content_rows());
	json_add(tables, "boards", board_names());
	puts(json_text(tables));
	json_object_put(tables);
	return EXIT_SUCCESS;
}
