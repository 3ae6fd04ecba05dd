/* SPDX-License-Identifier: MIT */
#include "panel/command.h"

#include <string.h>

#include "base/log.h"
#include "panel/panel.h"

struct targets {
	const char *name;
	struct panel *const *panels;
	size_t count;
};

/* With "all", an icon or key need only exist on one panel. */
static int check_icon_exists(const struct targets *targets, const char *name, struct error *err)
{
	struct suggestion suggestion = { .word = name };

	for (size_t i = 0; i < targets->count; i++) {
		const struct board *board = &panel_config(targets->panels[i])->board;

		if (board_find_icon(board, name) >= 0)
			return 0;
		for (unsigned j = 0; j < board->icon_count; j++)
			suggestion_offer(&suggestion, board->icons[j].name);
	}
	return fail(err, ERROR_NOT_FOUND, name, "no icon \"%s\" on \"%s\"%s", name, targets->name,
		    suggestion_phrase(&suggestion));
}

/* A configured page counts even while it waits for a message. */
static int check_page_exists(const struct targets *targets, const char *name, struct error *err)
{
	struct suggestion suggestion = { .word = name };

	for (size_t i = 0; i < targets->count; i++) {
		const struct panel_config *config = panel_config(targets->panels[i]);
		const struct item *page;

		TAILQ_FOREACH(page, &panel_playlist(targets->panels[i])->pages, entry)
			suggestion_offer(&suggestion, page->name);
		for (size_t j = 0; j < config->page_count; j++)
			suggestion_offer(&suggestion, config->pages[j].name);
	}
	if (same_string(suggestion.best, name))
		return 0;
	return fail(err, ERROR_NOT_FOUND, "page", "no page \"%s\" on \"%s\"%s", name, targets->name,
		    suggestion_phrase(&suggestion));
}

static int simulated_key(const struct panel *panel, const char *name)
{
	return panel_config(panel)->link.wiring.simulated
		       ? board_find_key(&panel_config(panel)->board, name)
		       : -1;
}

static int check_key_exists(const struct targets *targets, const char *name, struct error *err)
{
	struct suggestion suggestion = { .word = name };
	bool is_real = false;

	for (size_t i = 0; i < targets->count; i++) {
		const struct board *board = &panel_config(targets->panels[i])->board;

		if (simulated_key(targets->panels[i], name) >= 0)
			return 0;
		is_real |= board_find_key(board, name) >= 0;
		for (unsigned j = 0; j < board->key_count; j++)
			suggestion_offer(&suggestion, board->keys[j].name);
	}
	if (is_real)
		return fail(err, ERROR_CONFLICT, name,
			    "key %s is a real one; only keys of simulated panels can be worked",
			    name);
	return fail(err, ERROR_NOT_FOUND, name, "no key \"%s\" on \"%s\"%s", name, targets->name,
		    suggestion_phrase(&suggestion));
}

static int check_kind(const struct change *change, const struct panel *panel, struct error *err)
{
	const struct playlist *playlist = panel_playlist(panel);
	const struct board *board = &panel_config(panel)->board;

	switch (change->kind) {
	case CHANGE_SET_PAGE:
		if (!playlist_has_room_for_page(playlist, change->name))
			return fail(err, ERROR_LIMIT_REACHED, NULL,
				    "there are %d pages already; remove one first", PAGES_MAX);
		return content_check_board(&change->content, board, err);
	case CHANGE_REMOVE_PAGE:
		if (playlist_find(playlist, change->name, true) &&
		    !playlist_find(playlist, change->name, false))
			return fail(err, ERROR_CONFLICT, NULL,
				    "page %s comes from the configuration; remove it there",
				    change->name);
		return 0;
	case CHANGE_NOTIFY:
		if (!playlist_has_room_for_notification(playlist, &change->content))
			return fail(err, ERROR_LIMIT_REACHED, NULL,
				    "%d notifications are queued already; dismiss one first",
				    NOTIFICATIONS_MAX);
		return content_check_board(&change->content, board, err);
	case CHANGE_SIMULATE_KEY:
		if (simulated_key(panel, change->name) >= 0 &&
		    !link_can_simulate_key(panel_link(panel)))
			return fail(err, ERROR_LIMIT_REACHED, NULL,
				    "too many key actions are waiting for a scan");
		return 0;
	case CHANGE_PROBE:
		return chip_mode_for(board->chip, &change->probe_leds, err) ? 0 : -1;
	default:
		return 0;
	}
}

static int check_panel(const struct change *change, const struct panel *panel, struct error *err)
{
	for (size_t i = 0; i < change->icon_count; i++) {
		const char *name = change->icons[i].name;
		int icon = board_find_icon(&panel_config(panel)->board, name);

		if (icon >= 0 && panel_icon_has_source(panel, icon))
			return fail(err, ERROR_CONFLICT, name,
				    "icon %s follows a source in the configuration", name);
	}
	return check_kind(change, panel, err);
}

static int check(const struct change *change, const struct targets *targets, struct error *err)
{
	for (size_t i = 0; i < change->icon_count; i++)
		if (check_icon_exists(targets, change->icons[i].name, err) < 0)
			return -1;
	if (change->kind == CHANGE_SIMULATE_KEY && check_key_exists(targets, change->name, err) < 0)
		return -1;
	if (change->kind == CHANGE_SHOW_PAGE && check_page_exists(targets, change->name, err) < 0)
		return -1;

	for (size_t i = 0; i < targets->count; i++)
		if (check_panel(change, targets->panels[i], err) < 0)
			return fail(err, err->code, err->field, "%s: %s",
				    panel_config(targets->panels[i])->name, err->message);
	return 0;
}

static bool toggles(const struct change *change)
{
	for (size_t i = 0; i < change->icon_count; i++)
		if (change->icons[i].to == SWITCH_TOGGLE)
			return true;
	return change->power == SWITCH_TOGGLE || change->flip == SWITCH_TOGGLE;
}

static void apply(const struct change *change, struct panel *panel, const struct command *command)
{
	const char *name = panel_config(panel)->name;

	if (command->maybe_outdated && panel_has_own_settings(panel))
		log_debug("%s: ignoring the retained command for \"%s\", which may be out of date",
			  name, command->resource);
	else if (command->replayed && (!change_is_lasting(change) || toggles(change)))
		log_info(
			"%s: ignoring the retained command for \"%s\", since an action counts only "
			"when it is sent",
			name, command->resource);
	else
		panel_apply(panel, change, command->replayed);
}

int command_run(struct node *node, const struct command *command, struct error *err)
{
	struct targets targets = { command->panel, node_panels(node), node_panel_count(node) };
	struct change change;
	struct panel *only;
	int result;

	if (strcmp(command->panel, "all") != 0) {
		only = node_find_panel(node, command->panel, err);
		if (!only)
			return -1;
		targets.panels = &only;
		targets.count = 1;
	}

	result = change_parse(&change, command, err) < 0 ? -1 : check(&change, &targets, err);
	for (size_t i = 0; result == 0 && i < targets.count; i++)
		apply(&change, targets.panels[i], command);
	change_clear(&change);
	return result;
}
