/* SPDX-License-Identifier: MIT */
#include "config/panel.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/alloc.h"
#include "config/board/box.h"
#include "config/board/build.h"
#include "config/source.h"
#include "config/textfile.h"

static const char *const idle_words[] = { "clock", "blank", NULL };
/* These three are in the order of their enums. */
static const char *const shutdown_words[] = { "blank", "keep", NULL };
static const char *const key_events_words[] = { "classic", "standard", NULL };
static const char *const action_words[] = { "none",	"next-page", "previous-page", "dismiss",
					    "brighter", "dimmer",    "toggle-power",  NULL };

#define INI_STRUCT struct panel_config
const struct ini_key panel_keys[] = {
	/* clang-format off */
	{ "board", INI_STRING(board_name), .by_hand = true,
	  .help = "The name of a [built-in board](hardware.md#boards), or of a `[board]` section" },
	{ "label", INI_STRING(label), .max = 1024, .otherwise = "The panel's name",
	  .help = "The name that the web page and Home Assistant show" },
	{ "brightness", INI_UNSIGNED(brightness, 0, 100), .initial = "50",
	  .help = "The brightness in percent, until a command changes it. 0 starts with the power off" },
	{ "brightness_schedule", .help = "Local times and percentages, such as `07:00 80, 22:30 10`. "
					 "0 is off. A command overrides it until the next of these times" },
	{ "flip", INI_BOOL(flip), .initial = "no", .help = "Turns the picture by 180 degrees" },
	{ "idle", .type = INI_TYPE_WORD, .words = idle_words, .initial = "clock",
	  .help = "What shows when there is no page" },
	{ "idle_clock", .otherwise = "Suits the panel",
	  .help = "The form of that clock: `12h`, `24h`, `date` or a strftime format" },
	{ "shutdown", INI_WORD(shutdown, shutdown_words), .initial = "blank",
	  .help = "What stays when the daemon stops. `keep` leaves whatever was showing" },
	{ "shutdown_text", .help = "Text to leave on the panel, in place of `shutdown`" },
	{ "on_key.NAME", .type = INI_TYPE_WORD, .words = action_words, .initial = "none",
	  .help = "What that key does" },
	{ "long_press_ms", INI_UNSIGNED(long_press_ms, 50, 60000), .initial = "600",
	  .help = "How long a key must be held for a long press" },
	{ "key_events", INI_WORD(key_events, key_events_words), .initial = "classic",
	  .help = "Which [key events](api.md#events) are sent. `standard` has Home Assistant's names" },
	{ "key_poll_ms", INI_UNSIGNED(link.key_poll_ms, 1, 1000), .initial = "10",
	  .help = "How often the keys are read" },
	{ "scrub_ms", INI_UNSIGNED(link.scrub_ms, 0, 3600000), .initial = "1000",
	  .help = "How often the whole display is rewritten, to repair what electrical noise or a dip "
		  "in power has garbled. 0 is never" },
	{ "segment_current", INI_UNSIGNED(link.segment_current, 1, 8), .initial = "8",
	  .help = "TM1652 only: the current through the LEDs, in eighths of the maximum" },
	{ 0 },
	/* clang-format on */
};

static void report_wiring(void *section, const struct error *err)
{
	section_reject(section, err);
}

/* Skips missing keys, since a faulty line may have been meant to give them. */
static void report_given_wiring(void *section, const struct error *err)
{
	if (section_find(section, err->field))
		section_reject(section, err);
}

static bool read_wiring(struct panel_draft *panel, struct section *section)
{
	struct link_config *link = &panel->config->link;
	bool sound = true;

	for (const struct ini_key *key = wiring_keys; key->name; key++) {
		struct ini_entry *entry = section_find(section, key->name);
		struct error err;

		if (entry && wiring_set(&link->wiring, key->name, entry->value, &err) < 0)
			entry_reject(section, entry, "%s", err.message);
		sound &= !entry || !entry->faulty;
	}
	if (!link->chip || (sound && panel->has_builtin_board &&
			    !box_wire_panel(link, section, panel->config->board_name)))
		return false;
	return wiring_finish(&link->wiring, link->chip, sound ? report_wiring : report_given_wiring,
			     section) == 0 &&
	       sound;
}

/* Sets content to a kind with the key's text, or with the fallback. key may be NULL. */
static void read_content(struct content *content, const char *kind, struct section *section,
			 const char *key, const char *fallback)
{
	const char *text = key ? section_text(section, key) : NULL;
	struct error err;

	content_init(content, USE_PAGE);
	if (content_set_text(content, kind, text ? text : fallback, &err) < 0)
		entry_reject(section, section_find(section, key), "%s: %s", key, err.message);
}

static void read_idle(struct panel_config *panel, struct section *section)
{
	unsigned blank;

	section_read_key(section, panel_keys, "idle", &blank);
	if (blank)
		section_forbid(section, "idle_clock", "with idle = blank");
	read_content(&panel->idle, blank ? "text" : "clock", section, "idle_clock",
		     blank ? "" : "true");
}

static void read_shutdown(struct panel_config *panel, struct section *section)
{
	const struct ini_entry *entry = section_either(section, "shutdown", "shutdown_text");

	if (entry && strcmp(entry->key, "shutdown_text") == 0)
		panel->shutdown = SHUTDOWN_TEXT;
	read_content(&panel->shutdown_text, "text", section,
		     panel->shutdown == SHUTDOWN_TEXT ? "shutdown_text" : NULL, "");
}

static void read_action(struct panel_draft *panel, struct section *section, struct ini_entry *entry,
			const char *name)
{
	const struct board *board = &panel->config->board;
	struct suggestion suggestion = { .word = name };
	int key = board_find_key(board, name);
	enum action unused;

	section_read_key(section, panel_keys, entry->key,
			 key >= 0 ? &panel->config->on_key[key] : &unused);
	if (key >= 0 || !panel->has_board)
		return;
	for (unsigned i = 0; i < board->key_count; i++)
		suggestion_offer(&suggestion, board->keys[i].name);
	entry_reject(section, entry, "the panel has no key \"%.64s\"%s", name,
		     suggestion_phrase(&suggestion));
}

/* "07:00 80", or "7:00 80%". */
static int parse_step(char *text, struct schedule_step *step, struct error *err)
{
	struct tm time = { 0 };
	char *rest = strptime(text, "%H:%M", &time), *percent = rest ? skip_blanks(rest) : NULL;
	long brightness;

	if (percent == rest)
		return fail(
			err, ERROR_INVALID_VALUE, NULL,
			"\"%.64s\" is not a time and a brightness, as in \"07:00 80, 22:30 10\"",
			text);
	if (percent[strlen(percent) - 1] == '%')
		percent[strlen(percent) - 1] = '\0';
	if (parse_long("the brightness", trim_blanks(percent), 0, 100, &brightness, err) < 0)
		return -1;
	step->minute = time.tm_hour * 60 + time.tm_min;
	step->brightness = brightness;
	return 0;
}

static int add_step(struct panel_config *panel, char *text, struct error *err)
{
	struct schedule_step step;
	size_t at = 0;

	if (parse_step(text, &step, err) < 0)
		return -1;
	while (at < panel->schedule_count && panel->schedule[at].minute < step.minute)
		at++;
	if (at < panel->schedule_count && panel->schedule[at].minute == step.minute)
		return fail(err, ERROR_CONFLICT, NULL, "%02u:%02u is given twice", step.minute / 60,
			    step.minute % 60);

	panel->schedule = xreallocarray(panel->schedule, panel->schedule_count + 1, sizeof(step));
	memmove(&panel->schedule[at + 1], &panel->schedule[at],
		(panel->schedule_count++ - at) * sizeof(step));
	panel->schedule[at] = step;
	return 0;
}

static void read_schedule(struct panel_config *panel, struct section *section)
{
	struct ini_entry *entry = section_find(section, "brightness_schedule");
	char *list = section_string(section, "brightness_schedule"), *rest = list, *text;
	struct schedule_step lost;
	struct error err;

	if (!list)
		return;
	/* In "07:00 80 ; 22:00 5", the second step would be lost as a comment. */
	entry->cut_off[strcspn(entry->cut_off, ",;")] = '\0';
	if (parse_step(trim_blanks(entry->cut_off), &lost, &err) == 0)
		entry_reject(section, entry,
			     "brightness_schedule: separate the steps with commas; # or ; starts a "
			     "comment");
	while ((text = strsep(&rest, ",")) && !entry->faulty)
		if (add_step(panel, trim_blanks(text), &err) < 0)
			entry_reject(section, entry, "brightness_schedule: %s", err.message);
	free(list);
}

void panel_config_read(struct panel_draft *panel, struct section *section)
{
	struct panel_config *config = panel->config;

	if (config->board.chip && !config->board.chip->has_segment_current)
		section_forbid(section, "segment_current", "with this chip");
	if (panel->has_board && !config->board.key_count) {
		section_forbid(section, "key_events", "on a panel without keys");
		section_forbid(section, "key_poll_ms", "on a panel without keys");
		section_forbid(section, "long_press_ms", "on a panel without keys");
	}
	section_read(section, panel_keys, config);
	if (!config->label)
		config->label = xstrdup(config->name);
	read_schedule(config, section);
	read_idle(config, section);
	read_shutdown(config, section);
	config->link.chip = config->board.chip;
	panel->has_wiring = read_wiring(panel, section);

	for (size_t i = 0; i < section->entry_count; i++) {
		const char *key = entry_member(&section->entries[i], "on_key.");

		if (key)
			read_action(panel, section, &section->entries[i], key);
	}
}

void panel_config_clear(struct panel_config *panel)
{
	for (size_t i = 0; i < panel->page_count; i++) {
		content_clear(&panel->pages[i].content);
		source_config_clear(&panel->pages[i].source);
	}
	for (size_t i = 0; i < panel->icon_count; i++)
		source_config_clear(&panel->icons[i].source);
	free(panel->pages);
	free(panel->icons);
	free(panel->schedule);
	content_clear(&panel->idle);
	content_clear(&panel->shutdown_text);
	board_clear(&panel->board);
	ini_keys_clear(panel_keys, panel);
}
