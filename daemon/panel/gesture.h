/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum gesture_type {
	GESTURE_PRESS_START,
	GESTURE_PRESS_END,
	GESTURE_LONG_PRESS_START,
	GESTURE_LONG_PRESS_END,
	GESTURE_MULTI_PRESS_END,
	GESTURE_REPEAT,
	GESTURE_TYPES,
};

struct gesture {
	enum gesture_type type;
	unsigned clicks; /* for GESTURE_MULTI_PRESS_END */
	int64_t when;
};

/* The most that one step can give. */
#define GESTURES_MAX 3

/* Turns one key's debounced ups and downs into gestures. Starts zeroed. */
struct key_tracker {
	bool down;
	bool is_long;
	unsigned clicks;
	int64_t deadline; /* has a meaning only while down or with clicks */
};

/* Moves on to now, when the key is as given. Returns the number of gestures. */
unsigned key_tracker_step(struct key_tracker *key, bool down, int64_t now, int64_t long_press,
			  struct gesture gestures[GESTURES_MAX]);
/* When the next step is due even if the key stays as it is. */
int64_t key_tracker_deadline(const struct key_tracker *key);

const char *gesture_name(enum gesture_type type);
