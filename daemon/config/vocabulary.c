/* SPDX-License-Identifier: MIT */
#include "config/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/board/draft.h"
#include "config/daemon.h"
#include "config/network.h"
#include "config/pages-icons.h"
#include "config/source.h"

#define FAMILIES_MAX 8 /* keys with a dot in one kind of section */

const char *const section_words[SECTION_KINDS] = {
	[SECTION_DAEMON] = "daemon", [SECTION_HTTP] = "http",	[SECTION_MQTT] = "mqtt",
	[SECTION_BOARD] = "board",   [SECTION_PANEL] = "panel", [SECTION_PAGE] = "page",
	[SECTION_ICON] = "icon",
};

const struct ini_key board_only_keys[] = {
	{ "description", .help = "A note on what the board is" },
	{ 0 },
};

/* A [page] takes the members of content too. A new table also goes into tools/tables.c. */
static const struct ini_key *const tables[SECTION_KINDS][3] = {
	[SECTION_DAEMON] = { daemon_keys },
	[SECTION_HTTP] = { http_keys },
	[SECTION_MQTT] = { mqtt_keys },
	[SECTION_BOARD] = { board_keys, board_only_keys },
	[SECTION_PANEL] = { board_keys, panel_keys, wiring_keys },
	[SECTION_PAGE] = { page_source_keys },
	[SECTION_ICON] = { icon_source_keys, icon_keys },
};

/* What other software, or the label on a module, calls the same thing. */
static const struct {
	enum section_kind kind;
	const char *word, *key;
} synonyms[] = {
	{ SECTION_HTTP, "port", "listen" },  { SECTION_HTTP, "host", "listen" },
	{ SECTION_HTTP, "bind", "listen" },  { SECTION_MQTT, "server", "host" },
	{ SECTION_MQTT, "broker", "host" },  { SECTION_PANEL, "data", "dio" },
	{ SECTION_PANEL, "dat", "dio" },     { SECTION_PANEL, "sda", "dio" },
	{ SECTION_PANEL, "scl", "clk" },     { SECTION_PANEL, "strobe", "stb" },
	{ SECTION_PANEL, "port", "device" },
};

const char *section_key(enum section_kind kind, size_t index)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables[kind]) && tables[kind][i]; i++)
		for (const struct ini_key *key = tables[kind][i]; key->name; key++)
			if (index-- == 0)
				return key->name;
	return kind == SECTION_PAGE ? content_key(USE_PAGE, index) : NULL;
}

static bool kind_takes(enum section_kind kind, const struct ini_entry *entry)
{
	const char *key;

	for (size_t i = 0; (key = section_key(kind, i)); i++)
		if (strncmp(key, entry->key, strcspn(key, ".") + 1) == 0)
			return true;
	return false;
}

/* "usb" of "icons.usb", and "1" of "digit1". */
static const char *member_part(const char *key)
{
	const char *part = strchr(key, '.');

	if (part)
		return part + 1;
	part = key + strlen(key);
	while (part > key && isdigit((unsigned char)part[-1]))
		part--;
	return part;
}

/* To free(); NULL if nothing is near. */
static char *nearest_key(enum section_kind kind, const char *typo)
{
	struct suggestion suggestion = { .word = typo };
	const char *key, *member = member_part(typo);
	char spelled_out[FAMILIES_MAX][64];
	size_t families = 0;

	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++)
		if (synonyms[i].kind == kind && strcmp(synonyms[i].word, typo) == 0)
			return xstrdup(synonyms[i].key);

	for (size_t i = 0; (key = section_key(kind, i)); i++) {
		if (!strchr(key, '.')) {
			suggestion_offer(&suggestion, key);
		} else if (*member && families < FAMILIES_MAX) {
			snprintf(spelled_out[families], sizeof(spelled_out[0]), "%.*s.%.32s",
				 (int)strcspn(key, "."), key, member);
			suggestion_offer(&suggestion, spelled_out[families++]);
		}
	}
	return xstrdup_or_null(suggestion.best);
}

/* The word of a kind of section that does take the key, or NULL. */
static const char *home_of(const struct ini_entry *entry)
{
	for (enum section_kind kind = 0; kind < SECTION_KINDS; kind++)
		if (kind_takes(kind, entry))
			return section_words[kind];
	return NULL;
}

static void reject_unknown(struct section *section, struct ini_entry *entry)
{
	const char *word = section_words[section->kind], *home = home_of(entry);
	char *meant = nearest_key(section->kind, entry->key);
	char shown[80] = "", hint[160] = "";

	if (home || !entry->may_be_secret)
		snprintf(shown, sizeof(shown), " \"%.64s\"", entry->key);
	if (meant && home)
		snprintf(hint, sizeof(hint), "; did you mean \"%s\", or to put it in [%s]?", meant,
			 home);
	else if (meant)
		snprintf(hint, sizeof(hint), "; did you mean \"%s\"?", meant);
	else if (home)
		snprintf(hint, sizeof(hint), "; it belongs in [%s]", home);
	entry_reject(section, entry, "unknown key%s in [%s]%s", shown, word, hint);

	if (meant && !section_find(section, meant)) {
		free(entry->key);
		entry->key = meant;
	} else {
		free(meant);
	}
}

void section_check_keys(struct section *section)
{
	for (size_t i = 0; i < section->entry_count && !problems_full(section->problems); i++)
		if (!kind_takes(section->kind, &section->entries[i]))
			reject_unknown(section, &section->entries[i]);
}
