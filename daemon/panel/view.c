/* SPDX-License-Identifier: MIT */
#include "panel/view.h"

#include <string.h>

#include "base/json-writer.h"
#include "display/board-json.h"
#include "panel/warnings.h"

bool panel_online(const struct panel *panel)
{
	return !link_fault(panel_link(panel));
}

const struct link_stats *panel_stats(const struct panel *panel)
{
	return link_stats(panel_link(panel));
}

static void write_face(struct json_writer *out, const struct panel *panel)
{
	const struct board *board = &panel_config(panel)->board;
	struct face face = board_read(board, &panel_shown(panel)->picture);

	json_open(out, "segments", '[');
	for (unsigned i = 0; i < board->digit_count; i++)
		json_write_unsigned(out, NULL, face.segments[i]);
	json_close(out, ']');
	json_open(out, "colons", '[');
	for (unsigned i = 0; i < board->digit_count; i++)
		if (face.colons >> i & 1)
			json_write_unsigned(out, NULL, i + 1);
	json_close(out, ']');
}

char *panel_frame(const struct panel *panel)
{
	const struct board *board = &panel_config(panel)->board;
	struct json_writer out = { 0 };

	json_open(&out, NULL, '{');
	json_write_string(&out, "panel", panel_config(panel)->name);
	json_write_bool(&out, "on", panel_shown(panel)->on);
	json_write_unsigned(&out, "level", panel_shown(panel)->level);
	write_face(&out, panel);
	json_open(&out, "icons", '[');
	for (unsigned i = 0; i < board->icon_count; i++)
		if (picture_overlaps(&panel_shown(panel)->picture, &board->icons[i].leds))
			json_write_string(&out, NULL, board->icons[i].name);
	json_close(&out, ']');
	json_close(&out, '}');
	return json_finish(&out);
}

static void write_showing(struct json_writer *out, const struct panel *panel, bool with_face)
{
	const struct item *item = panel_playlist(panel)->showing;

	json_open(out, "showing", '{');
	if (panel_probe(panel)->active) {
		json_write_string(out, "source", "probe");
	} else if (!item) {
		json_write_string(out, "source", "idle");
	} else if (item->content.use == USE_NOTIFICATION) {
		json_write_string(out, "source", "notification");
	} else {
		json_write_string(out, "source", "page");
		json_write_string(out, "name", item->name);
		if (panel_playlist(panel)->rotating)
			json_write_bool(out, "rotating", true);
	}
	if (with_face)
		write_face(out, panel);
	json_close(out, '}');
}

static const char *main_text(const struct playlist *playlist)
{
	const struct item *page = playlist_find_uncovered(playlist, "main");

	return page && page->content.kind == CONTENT_TEXT ? page->content.text : "";
}

static void write_playlist(struct json_writer *out, const struct panel *panel)
{
	const struct item *item,
		*current = playlist_notification(panel_playlist(panel),
						 settings_power(panel_settings(panel)));

	json_open(out, "pages", '{');
	TAILQ_FOREACH(item, &panel_playlist(panel)->pages, entry)
		if (!item->covered)
			json_write(out, item->name, content_to_json(&item->content));
	json_close(out, '}');

	json_open(out, "notifications", '[');
	if (current)
		json_write(out, NULL, content_to_json(&current->content));
	TAILQ_FOREACH(item, &panel_playlist(panel)->notifications, entry)
		if (item != current)
			json_write(out, NULL, content_to_json(&item->content));
	json_close(out, ']');
}

/* These two members are left out while they are empty. */
static void write_configured_pages(struct json_writer *out, const struct panel *panel)
{
	const struct panel_config *config = panel_config(panel);
	json_object *problems = followers_page_problems(panel_followers(panel));

	if (config->page_count) {
		json_open(out, "configured_pages", '[');
		for (size_t i = 0; i < config->page_count; i++)
			if (!playlist_find(panel_playlist(panel), config->pages[i].name, false))
				json_write_string(out, NULL, config->pages[i].name);
		json_close(out, ']');
	}
	if (problems)
		json_write(out, "page_warnings", problems);
}

static void write_icons_and_keys(struct json_writer *out, const struct panel *panel)
{
	const struct board *board = &panel_config(panel)->board;

	json_open(out, "icons", '{');
	for (unsigned i = 0; i < board->icon_count; i++)
		json_write_string(out, board->icons[i].name,
				  icon_state_names[panel_icon(panel, i)]);
	json_close(out, '}');
	json_open(out, "keys", '{');
	for (unsigned i = 0; i < board->key_count; i++)
		json_write_bool(out, board->keys[i].name, keypad_is_down(panel_keypad(panel), i));
	json_close(out, '}');
}

static json_object *probe_json(const struct panel *panel)
{
	json_object *probe = json_object_new_object();

	json_add(probe, "leds", led_names(&panel_probe(panel)->leds));
	json_add(probe, "held",
		 key_names(panel_config(panel)->board.chip, panel_keypad(panel)->held));
	json_add(probe, "pressed",
		 key_names(panel_config(panel)->board.chip, panel_probe(panel)->pressed));
	return probe;
}

static void write_state(struct json_writer *out, const struct panel *panel, bool with_face)
{
	const struct panel_config *config = panel_config(panel);

	json_open(out, NULL, '{');
	json_write_string(out, "id", config->name);
	json_write_string(out, "label", config->label);
	json_write_string(out, "chip", config->board.chip->name);
	json_write_bool(out, "simulated", config->link.wiring.simulated);
	json_write_bool(out, "online", panel_online(panel));
	if (!panel_online(panel))
		json_write_string(out, "reason", link_fault(panel_link(panel)));
	json_write_bool(out, "power", settings_power(panel_settings(panel)));
	json_write_unsigned(out, "brightness", settings_brightness(panel_settings(panel)));
	json_write_bool(out, "flip", settings_flip(panel_settings(panel)));
	json_write_string(out, "text", main_text(panel_playlist(panel)));
	write_showing(out, panel, with_face);
	write_playlist(out, panel);
	write_configured_pages(out, panel);
	write_icons_and_keys(out, panel);
	if (panel_probe(panel)->active)
		json_write(out, "probe", probe_json(panel));
	json_write(out, "warnings", panel_warnings(panel));
	json_close(out, '}');
}

char *panel_state(const struct panel *panel, bool with_face)
{
	struct json_writer out = { 0 };

	write_state(&out, panel, with_face);
	return json_finish(&out);
}

char *all_panel_states(const struct node *node)
{
	struct json_writer out = { 0 };

	json_open(&out, NULL, '{');
	json_open(&out, "panels", '[');
	for (size_t i = 0; i < node_panel_count(node); i++)
		write_state(&out, node_panel(node, i), true);
	json_close(&out, ']');
	json_close(&out, '}');
	return json_finish(&out);
}

bool panel_resource_has_value(const char *resource)
{
	static const char *const words[] = { "text", "brightness", "power", "flip" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcmp(resource, words[i]) == 0)
			return true;
	return strncmp(resource, "pages/", 6) == 0 || strncmp(resource, "icons/", 6) == 0;
}

json_object *panel_resource_value(const struct panel *panel, const char *resource)
{
	const char *slash = strchr(resource, '/'), *name = slash ? slash + 1 : "main";
	const struct settings *settings = panel_settings(panel);
	const struct item *page;
	int icon;

	if (strcmp(resource, "brightness") == 0)
		return json_object_new_int((int)settings_brightness(settings));
	if (strcmp(resource, "power") == 0)
		return json_object_new_boolean(settings_power(settings));
	if (strcmp(resource, "flip") == 0)
		return json_object_new_boolean(settings_flip(settings));
	if (strncmp(resource, "icons/", 6) == 0) {
		icon = board_find_icon(&panel_config(panel)->board, name);
		return icon < 0 ? NULL
				: json_object_new_string(icon_state_names[panel_icon(panel, icon)]);
	}
	page = playlist_find_uncovered(panel_playlist(panel), name);
	return page ? content_to_json(&page->content) : NULL;
}
