/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json.h"
#include "panel/panel.h"

/*
 * The page names that Home Assistant's select has been given. Pages can come and go many times a
 * second, and each change of the list costs a whole discovery document, so changes are rationed.
 * Start zeroed.
 */
struct page_menu {
	json_object *names; /* NULL until the first page_menu_take() */
	int64_t paid_until; /* each change adds a minute to this */
};

/* Whether the panel's pages differ from the menu. */
bool page_menu_is_stale(const struct page_menu *menu, const struct panel *panel);
/* The earliest time at which the ration allows another change. */
int64_t page_menu_next_change(const struct page_menu *menu);
/* Takes the panel's pages. Returns whether the page that has its turn is new to the menu. */
bool page_menu_take(struct page_menu *menu, const struct panel *panel, int64_t now);
void page_menu_clear(struct page_menu *menu);
