/* SPDX-License-Identifier: MIT */
#include "panel/keypad.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"

static void format_time(int64_t monotonic, char *text, size_t size)
{
	struct moment now = moment_now();
	int64_t wall = now.wall - (now.mono - monotonic);
	time_t seconds = wall / NS_PER_S;
	struct tm utc;
	size_t length = strftime(text, size, "%FT%T", gmtime_r(&seconds, &utc));

	snprintf(text + length, size - length, ".%03dZ", (int)(wall % NS_PER_S / NS_PER_MS));
}

static void announce(const struct keypad *keypad, unsigned key, const struct gesture *gesture)
{
	json_object *event = json_object_new_object();
	char time[48];

	format_time(gesture->when, time, sizeof(time));
	json_add_string(event, "event_type", gesture_name(gesture->type));
	json_add_string(event, "panel", keypad->config->name);
	json_add_string(event, "key", keypad->config->board.keys[key].name);
	json_add_string(event, "time", time);
	if (gesture->type == GESTURE_MULTI_PRESS_END)
		json_add_int(event, "multi_press_count", gesture->clicks);
	else if (gesture->type == GESTURE_MULTI_PRESS)
		json_add_int(event, "press_count", gesture->clicks);
	keypad->gesture(keypad->context, key, gesture->type, json_text(event));
	json_object_put(event);
}

static void step_key(struct keypad *keypad, unsigned key, bool down, int64_t now)
{
	struct gesture_rules rules = {
		.long_press = keypad->config->long_press_ms * NS_PER_MS,
		.standard = keypad->config->key_events == KEY_EVENTS_STANDARD,
	};
	struct gesture gestures[GESTURES_MAX];
	unsigned count = key_tracker_step(&keypad->keys[key], &rules, down, now, gestures);

	for (unsigned i = 0; i < count; i++)
		announce(keypad, key, &gestures[i]);
}

void keypad_report(struct keypad *keypad, uint64_t held, int64_t when, bool ignore_presses)
{
	const struct board *board = &keypad->config->board;
	uint64_t pressed = ignore_presses ? 0 : held & ~keypad->held & ~keypad->stuck;

	keypad->held = held;
	keypad->stuck &= held;
	for (unsigned i = 0; i < board->key_count; i++) {
		uint64_t bit = KEY_BIT(board->keys[i].index);

		step_key(keypad, i, bit & (keypad->keys[i].down ? held : pressed), when);
	}
}

static bool is_stuck(const struct keypad *keypad, unsigned key)
{
	return keypad->stuck & KEY_BIT(keypad->config->board.keys[key].index);
}

bool keypad_is_down(const struct keypad *keypad, unsigned key)
{
	return keypad->keys[key].down || is_stuck(keypad, key);
}

/*
 * A TM1638 sends four bytes of keys. When a fifth is read from it, the pull-up answers with ones,
 * and on a TM1628 that byte holds these four keys.
 */
static bool looks_like_tm1638(uint64_t stuck)
{
	uint64_t fifth_byte = KEY_BIT(KEY_INDEX(1, 9)) | KEY_BIT(KEY_INDEX(1, 10)) |
			      KEY_BIT(KEY_INDEX(2, 9)) | KEY_BIT(KEY_INDEX(2, 10));

	return (stuck & fifth_byte) == fifth_byte;
}

char *keypad_warning(const struct keypad *keypad)
{
	const struct board *board = &keypad->config->board;
	char names[KEYS_MAX * (NAME_SIZE + 2)], *end = names;

	for (unsigned i = 0; i < board->key_count; i++)
		if (is_stuck(keypad, i))
			end += sprintf(end, "%s%s", end > names ? ", " : "", board->keys[i].name);
	if (end == names)
		return NULL;
	return xasprintf(
		"held from the start, and ignored until released: %s; %s", names,
		looks_like_tm1638(keypad->stuck)
			? "a TM1638 reads like this, so try chip = tm1638, or board = led-and-key "
			  "for an LED&KEY"
			: "look for a jammed key or a short, and check that the chip is the one "
			  "that the configuration names");
}

void keypad_set_stuck(struct keypad *keypad, uint64_t stuck)
{
	bool more = stuck & ~keypad->stuck;
	char *warning;

	keypad->stuck = stuck;
	warning = more ? keypad_warning(keypad) : NULL;
	if (warning)
		log_warning("%s: %s", keypad->config->name, warning);
	free(warning);
}

void keypad_release(struct keypad *keypad)
{
	keypad_report(keypad, 0, monotonic_ns(), false);
}

void keypad_tick(struct keypad *keypad, int64_t now)
{
	keypad_report(keypad, keypad->held, now, false);
}

int64_t keypad_deadline(const struct keypad *keypad)
{
	int64_t deadline = NEVER;

	for (unsigned i = 0; i < keypad->config->board.key_count; i++)
		deadline = MIN(deadline, key_tracker_deadline(&keypad->keys[i]));
	return deadline;
}

static bool same_keys(const struct board *a, const struct board *b)
{
	bool same = a->key_count == b->key_count;

	for (unsigned i = 0; same && i < a->key_count; i++)
		same = a->keys[i].index == b->keys[i].index &&
		       strcmp(a->keys[i].name, b->keys[i].name) == 0;
	return same;
}

void keypad_configure(struct keypad *keypad, const struct panel_config *config)
{
	if (keypad->config && !same_keys(&keypad->config->board, &config->board)) {
		keypad_release(keypad);
		memset(keypad->keys, 0, sizeof(keypad->keys));
	}
	keypad->config = config;
}
