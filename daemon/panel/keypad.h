/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "panel/gesture.h"

/* Turns a panel's set of held keys into gestures. Starts zeroed but for the callback. */
struct keypad {
	/* key is an index into the board's keys, and event is the JSON text to publish. */
	void (*gesture)(void *context, unsigned key, enum gesture_type type, const char *event);
	void *context;

	const struct panel_config *config;
	uint64_t held;
	uint64_t stuck;			   /* held since the chip was first read */
	struct key_tracker keys[KEYS_MAX]; /* in the board's order */
};

/* The previous configuration must still exist. */
void keypad_configure(struct keypad *keypad, const struct panel_config *config);
/* Call this before the report that has these keys. They give no gesture until released. */
void keypad_set_stuck(struct keypad *keypad, uint64_t stuck);
/* A key that goes down while ignore_presses is set gives no gesture until it has been released. */
void keypad_report(struct keypad *keypad, uint64_t held, int64_t when, bool ignore_presses);
/* Ends every press, so that no key stays down when the chip can no longer say. */
void keypad_release(struct keypad *keypad);
void keypad_tick(struct keypad *keypad, int64_t now);
int64_t keypad_deadline(const struct keypad *keypad);

/* key is an index into the board's keys. */
bool keypad_is_down(const struct keypad *keypad, unsigned key);
/* Names the stuck keys and the likely cause, to free(). NULL if there are none. */
char *keypad_warning(const struct keypad *keypad);
