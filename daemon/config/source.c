/* SPDX-License-Identifier: MIT */
#include "config/source.h"

#include <float.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/network.h"
#include "config/textfile.h"

static int check_interface(const char *key, const char *name, struct error *err)
{
	if (*name && strlen(name) < IF_NAMESIZE && !strchr(name, '/') && !*find_blank(name))
		return 0;
	return fail(err, ERROR_INVALID_VALUE, key,
		    "%s must name a network interface, such as eth0, not \"%.64s\"", key, name);
}

/* Leaves the origin NULL for whichever interface has an address. */
static int parse_ip(const char *key, const char *text, void *origin, struct error *err)
{
	bool wanted = true;

	if (strcasecmp(text, "auto") != 0 && parse_bool(key, text, &wanted, err) < 0) {
		*(char **)origin = xstrdup(text);
		return check_interface(key, text, err);
	}
	return wanted ? 0
		      : fail(err, ERROR_INVALID_VALUE, key,
			     "ip must be auto or an interface, such as eth0");
}

static int check_field(const char *key, const char *field, struct error *err)
{
	if (field[0] != '.' && field[strlen(field) - 1] != '.' && !strstr(field, ".."))
		return 0;
	return fail(err, ERROR_INVALID_VALUE, key,
		    "field must be a name, or names joined by dots, not \"%.64s\"", field);
}

static const char *const show_words[] = { "number", "text", "bar", NULL };
static const enum content_kind show_kinds[] = { CONTENT_NUMBER, CONTENT_TEXT, CONTENT_BAR };

#define INI_STRUCT struct source_config
const struct ini_key page_source_keys[] = {
	/* clang-format off */
	{ "topic", .type = INI_TYPE_STRING, .check = check_topic,
	  .help = "Source: an MQTT topic, without wildcards" },
	{ "file", .type = INI_TYPE_PATH, .help = "Source: a file, such as one in `/sys`" },
	{ "ip", .parse = parse_ip, .help = "Source: this machine's address. `auto`, or an interface" },
	{ "field", INI_STRING(field), .check = check_field,
	  .help = "For a topic or file that holds JSON: the member to show, dotted for nesting" },
	{ "show", .type = INI_TYPE_WORD, .words = show_words, .otherwise = "As it comes",
	  .help = "How the value shows. `decimals`, `unit` and `scale` imply `number`" },
	{ "scale", INI_DOUBLE(scale, -DBL_MAX, DBL_MAX), .initial = "1", .help = "Multiplies the value" },
	{ "every_s", INI_DOUBLE(every_s, 0.01, LONGEST_SPAN_S), .initial = "5",
	  .help = "How often a file or the address is read" },
	{ "stale_s", INI_DOUBLE(stale_s, 0, LONGEST_SPAN_S), .initial = "0",
	  .help = "Shows dashes once a topic has been quiet, or a file has not been written, for "
		  "this long. 0 is never" },
	{ NULL },
	/* clang-format on */
};

const struct ini_key icon_source_keys[] = {
	/* clang-format off */
	{ "link", .type = INI_TYPE_STRING, .check = check_interface,
	  .help = "Source: lit while this network interface is up, such as `eth0`" },
	{ "path", .type = INI_TYPE_PATH,
	  .help = "Source: lit while this path exists, such as `/dev/sda`" },
	{ "topic", .type = INI_TYPE_STRING, .check = check_topic,
	  .help = "Source: an MQTT topic that says on or off" },
	{ "field", INI_STRING(field), .check = check_field, .help = "For a topic, as for a page" },
	{ "every_s", INI_DOUBLE(every_s, 0.01, LONGEST_SPAN_S), .initial = "2",
	  .help = "How often a link or path is looked at" },
	{ "stale_s", INI_DOUBLE(stale_s, 0, LONGEST_SPAN_S), .initial = "0",
	  .help = "For a topic, as for a page" },
	{ NULL },
	/* clang-format on */
};

/* The keys that name a source. The value of the one that a section gives becomes the origin. */
static const struct source_type {
	const char *key;
	enum section_kind section;
	enum source_kind kind;
	const char *forbidden[8]; /* the keys that have no effect with it */
} source_types[] = {
	{ "topic", SECTION_PAGE, SOURCE_TOPIC, { "every_s" } },
	{ "file", SECTION_PAGE, SOURCE_FILE, { NULL } },
	{ "ip",
	  SECTION_PAGE,
	  SOURCE_IP,
	  { "field", "show", "scale", "decimals", "unit", "stale_s" } },
	{ "topic", SECTION_ICON, SOURCE_TOPIC, { "every_s" } },
	{ "link", SECTION_ICON, SOURCE_LINK, { "field", "stale_s" } },
	{ "path", SECTION_ICON, SOURCE_PATH, { "field", "stale_s" } },
};

static const struct source_type *find_source(struct section *section)
{
	const struct source_type *found = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(source_types); i++) {
		const struct source_type *type = &source_types[i];
		struct ini_entry *entry;

		if (type->section != section->kind || !section_find(section, type->key))
			continue;
		entry = found ? section_either(section, found->key, type->key) : NULL;
		if (!entry || strcmp(entry->key, type->key) == 0)
			found = type;
	}
	return found;
}

void source_config_read(struct source_config *source, struct section *section, bool has_broker)
{
	const struct ini_key *keys =
		section->kind == SECTION_PAGE ? page_source_keys : icon_source_keys;
	const struct source_type *type = find_source(section);
	char why[32];

	*source = (struct source_config){ .kind = type ? type->kind : SOURCE_NONE, .scale = 1 };
	if (!type)
		return;
	snprintf(why, sizeof(why), "with %s", type->key);
	for (const char *const *key = type->forbidden; *key && section_get(section, type->key);
	     key++)
		section_forbid(section, *key, why);
	if (source->kind == SOURCE_TOPIC && !has_broker)
		entry_reject(section, section_find(section, "topic"),
			     "topic needs a broker: set host in [mqtt]");

	section_read_key(section, keys, type->key, &source->origin);
	section_read(section, keys, source);
	if (source->kind == SOURCE_TOPIC)
		source->every_s = 0;
	if (source->scale == 0)
		entry_reject(section, section_find(section, "scale"), "scale must not be 0");
}

enum content_kind source_config_read_show(struct section *section)
{
	unsigned index = ARRAY_SIZE(show_kinds);

	section_read_key(section, page_source_keys, "show", &index);
	if (index < ARRAY_SIZE(show_kinds) && show_kinds[index] == CONTENT_TEXT)
		section_forbid(section, "scale", "with show = text");
	if (index < ARRAY_SIZE(show_kinds))
		return show_kinds[index];
	if (section_get(section, "decimals") || section_get(section, "unit") ||
	    section_get(section, "scale"))
		return CONTENT_NUMBER;
	return CONTENT_NONE;
}

void source_config_clear(struct source_config *source)
{
	free(source->origin);
	ini_keys_clear(page_source_keys, source); /* An icon's members are among a page's. */
}
