/* SPDX-License-Identifier: MIT */
#include "mqtt/page-menu.h"

#include <string.h>

#include "base/clock.h"

/* Home Assistant warns of an entity whose options change more than 100 times in an hour. */
#define CHANGE_PERIOD (60 * NS_PER_S)
#define CHANGES_IN_A_ROW 20

static bool has_name(json_object *names, const char *name)
{
	for (size_t i = 0; names && i < json_object_array_length(names); i++)
		if (strcmp(json_object_get_string(json_object_array_get_idx(names, i)), name) == 0)
			return true;
	return false;
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(json_object_get_string(*(json_object *const *)a),
		      json_object_get_string(*(json_object *const *)b));
}

/* To Home Assistant, an option called "none" means that none is selected. */
static void add_name(json_object *names, const char *name)
{
	if (!has_name(names, name) && strcmp(name, "none") != 0)
		json_append_string(names, name);
}

/* A configured page is listed even while its source has no value, which saves changes. */
static json_object *page_names(const struct panel *panel)
{
	const struct panel_config *config = panel_config(panel);
	json_object *names = json_object_new_array();
	const struct item *page;

	for (size_t i = 0; i < config->page_count; i++)
		add_name(names, config->pages[i].name);
	TAILQ_FOREACH(page, &panel_playlist(panel)->pages, entry)
		add_name(names, page->name);
	json_object_array_sort(names, compare_names);
	return names;
}

bool page_menu_is_stale(const struct page_menu *menu, const struct panel *panel)
{
	json_object *names = page_names(panel);
	bool stale = !json_object_equal(names, menu->names);

	json_object_put(names);
	return stale;
}

int64_t page_menu_next_change(const struct page_menu *menu)
{
	return menu->paid_until - (CHANGES_IN_A_ROW - 1) * CHANGE_PERIOD;
}

bool page_menu_take(struct page_menu *menu, const struct panel *panel, int64_t now)
{
	const struct item *page = panel_playlist(panel)->page;
	bool is_new = page && !has_name(menu->names, page->name);

	if (page_menu_is_stale(menu, panel)) {
		menu->paid_until = MAX(menu->paid_until, now) + CHANGE_PERIOD;
		json_object_put(menu->names);
		menu->names = page_names(panel);
	}
	return is_new;
}

void page_menu_clear(struct page_menu *menu)
{
	json_object_put(menu->names);
	*menu = (struct page_menu){ 0 };
}
