/* SPDX-License-Identifier: MIT */
#include "panel/keypad.h"

#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/json.h"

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
	keypad->gesture(keypad->context, key, gesture->type, json_text(event));
	json_object_put(event);
}

static void step_key(struct keypad *keypad, unsigned key, bool down, int64_t now)
{
	struct gesture gestures[GESTURES_MAX];
	unsigned count = key_tracker_step(&keypad->keys[key], down, now,
					  keypad->config->long_press_ms * NS_PER_MS, gestures);

	for (unsigned i = 0; i < count; i++)
		announce(keypad, key, &gestures[i]);
}

void keypad_report(struct keypad *keypad, uint64_t held, int64_t when, bool ignore_presses)
{
	const struct board *board = &keypad->config->board;
	uint64_t pressed = ignore_presses ? 0 : held & ~keypad->held;

	keypad->held = held;
	for (unsigned i = 0; i < board->key_count; i++) {
		uint64_t bit = KEY_BIT(board->keys[i].index);

		step_key(keypad, i, bit & (keypad->keys[i].down ? held : pressed), when);
	}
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
