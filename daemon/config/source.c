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
#include "source/pattern.h"
#include "source/system.h"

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

static int check_figure(UNUSED const char *key, const char *text, struct error *err)
{
	return figure_find(text, err) ? 0 : -1;
}

static const char *const show_words[] = { "number", "text", "bar", "duration", NULL };
static const enum content_kind show_kinds[] = { CONTENT_NUMBER, CONTENT_TEXT, CONTENT_BAR,
						CONTENT_DURATION };

#define INI_STRUCT struct source_config
const struct ini_key page_source_keys[] = {
	/* clang-format off */
	{ "topic", .type = INI_TYPE_STRING, .check = check_topic_filter,
	  .help = "Source: an MQTT topic, which may hold the wildcards `+` and `#`" },
	{ "file", .type = INI_TYPE_PATH,
	  .help = "Source: a file, such as one in `/sys`. With `*`, the first that matches" },
	{ "system", .type = INI_TYPE_STRING, .check = check_figure,
	  .help = "Source: a figure of this machine. `cpu`, `load`, `memory`, `temperature`, "
		  "`uptime`, `disk:PATH`, `rx:INTERFACE` or `tx:INTERFACE`" },
	{ "ip", .parse = parse_ip, .help = "Source: this machine's address. `auto`, or an interface" },
	{ "field", INI_STRING(field), .check = check_field,
	  .help = "For a topic or file that holds JSON: the member to show. Dots lead into objects "
		  "and arrays, as in `air.0.temperature`" },
	{ "match", INI_STRING(match), .check = pattern_check,
	  .help = "A POSIX extended regular expression. Its first group, or else all that it "
		  "matches, is the value. It works on bytes, and `°` is two" },
	{ "show", .type = INI_TYPE_WORD, .words = show_words, .otherwise = "As it comes",
	  .help = "How the value shows; a duration is given in seconds. `decimals`, `unit`, `scale` "
		  "and `offset` imply `number`" },
	{ "scale", INI_DOUBLE(scale, -DBL_MAX, DBL_MAX), .initial = "1", .help = "Multiplies the value" },
	{ "offset", INI_DOUBLE(offset, -DBL_MAX, DBL_MAX), .initial = "0",
	  .help = "Is added after `scale`" },
	{ "every_s", INI_DOUBLE(every_s, 0.01, LONGEST_SPAN_S), .initial = "5",
	  .help = "How often a source other than a topic is read" },
	{ "stale_s", INI_DOUBLE(stale_s, 0, LONGEST_SPAN_S), .initial = "0",
	  .help = "Shows dashes once the value is this old. Until then, a read that fails keeps the "
		  "last value. 0 is never" },
	{ 0 },
	/* clang-format on */
};

const struct ini_key icon_source_keys[] = {
	/* clang-format off */
	{ "link", .type = INI_TYPE_STRING, .check = check_interface,
	  .help = "Source: lit while this network interface is up, such as `eth0`, or any of `wl*`" },
	{ "path", .type = INI_TYPE_PATH,
	  .help = "Source: lit while this path exists, such as `/dev/sda`, or any of `/dev/sd*`" },
	{ "topic", .type = INI_TYPE_STRING, .check = check_topic_filter,
	  .help = "Source: an MQTT topic that says on or off" },
	{ "field", INI_STRING(field), .check = check_field,
	  .help = "Picks a member of the topic's JSON, as it does for a page" },
	{ "match", INI_STRING(match), .check = pattern_check,
	  .help = "Picks a part of the topic's message, as it does for a page" },
	{ "every_s", INI_DOUBLE(every_s, 0.01, LONGEST_SPAN_S), .initial = "2",
	  .help = "How often a link or path is looked at" },
	{ "stale_s", INI_DOUBLE(stale_s, 0, LONGEST_SPAN_S), .initial = "0",
	  .help = "How old the topic's value may get before it no longer counts. 0 is no limit" },
	{ 0 },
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
	{ "system", SECTION_PAGE, SOURCE_SYSTEM, { "field", "match" } },
	{ "ip",
	  SECTION_PAGE,
	  SOURCE_IP,
	  { "field", "show", "scale", "offset", "decimals", "unit", "stale_s" } },
	{ "topic", SECTION_ICON, SOURCE_TOPIC, { "every_s" } },
	{ "link", SECTION_ICON, SOURCE_LINK, { "field", "match", "stale_s" } },
	{ "path", SECTION_ICON, SOURCE_PATH, { "field", "match", "stale_s" } },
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

/* A unit of ours would be wrong for a value that the user has converted. */
static void give_figure_its_form(const struct figure *figure, struct section *section,
				 struct content *content)
{
	struct error err;

	if (!content->kind)
		content->kind = figure->is_duration ? CONTENT_DURATION : CONTENT_NUMBER;
	if (content->kind != CONTENT_NUMBER)
		return;
	if (!section_find(section, "decimals"))
		content_set_text(content, "decimals", figure->decimals, &err);
	if (figure->unit && !section_find(section, "unit") && !section_find(section, "scale") &&
	    !section_find(section, "offset"))
		content_set_text(content, "unit", figure->unit, &err);
}

void source_config_read_form(struct source_config *source, struct section *section,
			     struct content *content)
{
	unsigned index = ARRAY_SIZE(show_kinds);
	const struct figure *figure = NULL;
	struct error err;

	if (content->text)
		section_forbid(section, "show", "with text, which shows in place of the value");
	section_read_key(section, page_source_keys, "show", &index);
	if (index < ARRAY_SIZE(show_kinds))
		content->kind = show_kinds[index];
	else if (!content->kind &&
		 (section_get(section, "decimals") || section_get(section, "unit")))
		content->kind = CONTENT_NUMBER;

	source->is_literal = content->kind == CONTENT_TEXT && !content->text;
	if (content->kind == CONTENT_TEXT) {
		section_forbid(section, "scale", content->text ? "with text" : "with show = text");
		section_forbid(section, "offset", content->text ? "with text" : "with show = text");
	}
	if (!content->kind && (section_get(section, "scale") || section_get(section, "offset")))
		content->kind = CONTENT_NUMBER;
	if (source->kind == SOURCE_SYSTEM && source->origin)
		figure = figure_find(source->origin, &err);
	if (figure)
		give_figure_its_form(figure, section, content);
}

void source_config_clear(struct source_config *source)
{
	free(source->origin);
	ini_keys_clear(page_source_keys, source); /* An icon's members are among a page's. */
}
