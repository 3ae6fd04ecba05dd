/* SPDX-License-Identifier: MIT */
#include "config/panel.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/alloc.h"
#include "base/utf8.h"
#include "config/board/build.h"
#include "config/textfile.h"

#define LABEL_MAX 1024

static void report_wiring(void *section, const struct error *err)
{
	section_reject(section, err);
}

/* After a faulty line, there is no telling which keys are really missing. */
static void report_given_wiring(void *section, const struct error *err)
{
	if (section_find(section, err->field))
		section_reject(section, err);
}

static bool read_wiring(struct link_config *link, struct section *section)
{
	bool sound = true;

	for (const char *const *key = wiring_keys; *key; key++) {
		struct ini_entry *entry = section_find(section, *key);
		struct error err;

		if (entry && wiring_set(&link->wiring, *key, entry->value, &err) < 0)
			entry_reject(section, entry, "%s", err.message);
		sound &= !section_is_faulty(section, *key);
	}
	return link->chip &&
	       wiring_finish(&link->wiring, link->chip, sound ? report_wiring : report_given_wiring,
			     section) == 0 &&
	       sound;
}

static void read_tuning(struct panel_draft *panel, struct section *section)
{
	struct panel_config *config = panel->config;
	struct link_config *link = &config->link;

	if (link->chip && !link->chip->has_segment_current)
		section_forbid(section, "segment_current", "with this chip");
	if (panel->has_board && !config->board.key_count) {
		section_forbid(section, "key_poll_ms", "on a panel without keys");
		section_forbid(section, "long_press_ms", "on a panel without keys");
	}

	link->segment_current = 8;
	link->scrub_ms = 1000;
	link->key_poll_ms = 10;
	config->long_press_ms = 600;
	section_unsigned(section, "segment_current", 1, 8, &link->segment_current);
	section_unsigned(section, "scrub_ms", 0, 3600000, &link->scrub_ms);
	section_unsigned(section, "key_poll_ms", 1, 1000, &link->key_poll_ms);
	section_unsigned(section, "long_press_ms", 50, 60000, &config->long_press_ms);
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
	if (section_word(section, "idle", (const char *const[]){ "clock", "blank", NULL }, 0) ==
	    0) {
		read_content(&panel->idle, "clock", section, "idle_clock", "true");
		return;
	}
	section_forbid(section, "idle_clock", "with idle = blank");
	read_content(&panel->idle, "text", section, NULL, "");
}

static void read_shutdown(struct panel_config *panel, struct section *section)
{
	static const char *const words[] = {
		[SHUTDOWN_BLANK] = "blank", [SHUTDOWN_KEEP] = "keep", NULL
	};
	const struct ini_entry *entry = section_either(section, "shutdown", "shutdown_text");

	panel->shutdown = section_word(section, "shutdown", words, SHUTDOWN_BLANK);
	if (entry && strcmp(entry->key, "shutdown_text") == 0)
		panel->shutdown = SHUTDOWN_TEXT;
	read_content(&panel->shutdown_text, "text", section,
		     panel->shutdown == SHUTDOWN_TEXT ? "shutdown_text" : NULL, "");
}

static void read_action(struct panel_draft *panel, struct section *section, struct ini_entry *entry,
			const char *name)
{
	static const char *const words[] = {
		[ACTION_NONE] = "none",
		[ACTION_NEXT_PAGE] = "next-page",
		[ACTION_PREVIOUS_PAGE] = "previous-page",
		[ACTION_DISMISS] = "dismiss",
		[ACTION_BRIGHTER] = "brighter",
		[ACTION_DIMMER] = "dimmer",
		[ACTION_TOGGLE_POWER] = "toggle-power",
		NULL,
	};
	const struct board *board = &panel->config->board;
	int action = section_word(section, entry->key, words, ACTION_NONE);
	struct suggestion suggestion = { .word = name };
	int key = board_find_key(board, name);

	if (!panel->has_board)
		return;
	if (key >= 0) {
		panel->config->on_key[key] = action;
		return;
	}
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
	char *list = section_string(section, "brightness_schedule", NULL), *rest = list, *text;
	struct schedule_step lost;
	struct error err;

	if (!list)
		return;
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

	config->label = section_string(section, "label", config->name);
	if (utf8_length(config->label, strlen(config->label)) > LABEL_MAX)
		entry_reject(section, section_find(section, "label"),
			     "label is longer than %d characters", LABEL_MAX);
	config->brightness = 50;
	section_unsigned(section, "brightness", 0, 100, &config->brightness);
	section_bool(section, "flip", &config->flip);
	read_schedule(config, section);
	read_idle(config, section);
	read_shutdown(config, section);

	config->link.chip = config->board.chip;
	panel->has_wiring = read_wiring(&config->link, section);
	read_tuning(panel, section);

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
	free(panel->board_name);
	free(panel->label);
}
