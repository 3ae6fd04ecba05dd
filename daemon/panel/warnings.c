/* SPDX-License-Identifier: MIT */
#include "panel/warnings.h"

#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "display/strip.h"

#define MISSING_NAMED_MAX 16

struct missing {
	int32_t characters[MISSING_NAMED_MAX];
	unsigned count;
	bool more;
};

static void note_missing(struct missing *missing, const char *text)
{
	int32_t character;

	while (text && !missing->more && (character = next_missing_character(&text)) >= 0) {
		unsigned i = 0;

		while (i < missing->count && missing->characters[i] != character)
			i++;
		if (i == MISSING_NAMED_MAX)
			missing->more = true;
		else if (i == missing->count)
			missing->characters[missing->count++] = character;
	}
}

static void note_missing_in(struct missing *missing, const struct item_list *items)
{
	const struct item *item;

	TAILQ_FOREACH(item, items, entry) {
		note_missing(missing, item->covered ? NULL : item->content.text);
		note_missing(missing, item->covered ? NULL : item->content.unit);
		note_missing(missing, item->covered ? NULL : item->content.label);
		note_missing(missing, item->covered ? NULL : item->content.label);
	}
}

static void add_glyph_warnings(json_object *warnings, const struct panel *panel)
{
	struct missing missing = { 0 };

	note_missing_in(&missing, &panel_playlist(panel)->notifications);
	note_missing_in(&missing, &panel_playlist(panel)->pages);
	note_missing(&missing, panel_config(panel)->idle.text);

	for (unsigned i = 0; i < missing.count; i++) {
		int32_t character = missing.characters[i];
		char warning[64], encoded[5] = "?";

		if (utf8proc_category(character) != UTF8PROC_CATEGORY_CC)
			utf8proc_encode_char(character, (uint8_t *)encoded);
		snprintf(warning, sizeof(warning), "no glyph for %s (U+%04X): shown as a blank",
			 encoded, (unsigned)character);
		json_append_string(warnings, warning);
	}
	if (missing.more)
		json_append_string(warnings, "more characters have no glyph");
}

json_object *panel_warnings(const struct panel *panel)
{
	json_object *warnings = json_object_new_array_ext(1);
	char *stuck_keys = keypad_warning(panel_keypad(panel));

	if (link_warning(panel_link(panel)))
		json_append_string(warnings, link_warning(panel_link(panel)));
	if (stuck_keys)
		json_append_string(warnings, stuck_keys);
	free(stuck_keys);
	if (panel_host(panel)->storage_warning)
		json_append_string(warnings, panel_host(panel)->storage_warning);
	followers_add_warnings(panel_followers(panel), warnings);
	add_glyph_warnings(warnings, panel);
	return warnings;
}
