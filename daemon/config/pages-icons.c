/* SPDX-License-Identifier: MIT */
#include "config/pages-icons.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "config/source.h"
#include "display/members.h"

#define INI_STRUCT struct icon_config
const struct ini_key icon_keys[] = {
	/* clang-format off */
	{ "invert", INI_BOOL(invert), .initial = "no",
	  .help = "Lit when it would be dark, and the reverse" },
	{ 0 },
	/* clang-format on */
};

/* Reads every key that is not for a source. False if one of them is faulty. */
static bool read_content_keys(struct page_config *page, struct section *section)
{
	bool sound = true;

	content_init(&page->content, USE_PAGE);
	for (size_t i = 0; i < section->entry_count; i++) {
		struct ini_entry *entry = &section->entries[i];
		struct error err;

		if (ini_key_find(page_source_keys, entry->key))
			continue;
		if (section_text(section, entry->key) &&
		    content_set_text(&page->content, entry->key, entry->value, &err) < 0)
			entry_reject(section, entry, "%s", err.message);
		if (page->source.kind != SOURCE_NONE && page->content.kind != CONTENT_NONE &&
		    page->content.kind != CONTENT_TEXT) {
			section_forbid(section, entry->key, "on a page that follows a source");
			page->content.kind = CONTENT_NONE;
		}
		sound &= !entry->faulty;
	}
	return sound;
}

static void read_page(struct page_config *page, struct section *section, const struct board *board)
{
	bool sound = read_content_keys(page, section);
	struct error err;

	if (page->source.kind != SOURCE_NONE) {
		source_config_read_form(&page->source, section, &page->content);
		if (page->content.kind == CONTENT_NONE)
			section_forbid(section, "blink_colon", "on a page that follows a source");
		sound &= page->content.kind != CONTENT_NONE;
	} else if (sound && page->content.kind == CONTENT_NONE) {
		char *kinds = kind_names(~0U);

		problem_add(section->problems, section->place,
			    "the page has nothing to show: give %s, or else a source: topic, file, "
			    "system or ip",
			    kinds);
		free(kinds);
		return;
	} else if (page->content.kind != CONTENT_NONE) {
		for (const struct ini_key *key = page_source_keys; key->name; key++)
			section_forbid(section, key->name, "without topic, file, system or ip");
	}

	if (sound && (content_finish(&page->content, &err) < 0 ||
		      (board && content_check_board(&page->content, board, &err) < 0)))
		section_reject(section, &err);
}

void page_config_add(struct panel_draft *panel, const char *name, struct section *section,
		     bool has_broker)
{
	struct panel_config *config = panel->config;
	struct page_config *page;

	if (config->page_count >= PAGES_MAX) {
		if (!panel->told_page_limit)
			problem_add(section->problems, section->place,
				    "a panel can have at most %d pages", PAGES_MAX);
		panel->told_page_limit = true;
		return;
	}
	config->pages = xreallocarray(config->pages, config->page_count + 1, sizeof(*page));
	page = &config->pages[config->page_count++];
	snprintf(page->name, sizeof(page->name), "%s", name);
	source_config_read(&page->source, section, has_broker);
	read_page(page, section, panel->has_board ? &config->board : NULL);
}

void icon_config_add(struct panel_draft *panel, const char *name, struct section *section,
		     bool has_broker)
{
	struct panel_config *config = panel->config;
	int index = board_find_icon(&config->board, name);
	struct icon_config *icon;

	if (index < 0 && panel->has_board) {
		struct suggestion suggestion = { .word = name };

		for (unsigned i = 0; i < config->board.icon_count; i++)
			suggestion_offer(&suggestion, config->board.icons[i].name);
		problem_add(section->problems, section->place, "panel %s has no icon \"%.64s\"%s",
			    config->name, name, suggestion_phrase(&suggestion));
	}

	config->icons = xreallocarray(config->icons, config->icon_count + 1, sizeof(*icon));
	icon = &config->icons[config->icon_count++];
	*icon = (struct icon_config){ .icon = index };
	section_read(section, icon_keys, icon);
	source_config_read(&icon->source, section, has_broker);
	if (icon->source.kind == SOURCE_NONE)
		problem_add(section->problems, section->place,
			    "the icon has nothing to follow: give link, path or topic");
}
