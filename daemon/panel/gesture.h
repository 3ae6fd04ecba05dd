/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum gesture_type {
	GESTURE_PRESS_START,
	GESTURE_PRESS_END,
	GESTURE_LONG_PRESS_START,
	GESTURE_LONG_PRESS_END,
	GESTURE_SINGLE_PRESS,
	GESTURE_MULTI_PRESS,
	GESTURE_MULTI_PRESS_END,
	GESTURE_REPEAT,
	GESTURE_TYPES,
};

struct gesture {
	enum gesture_type type;
	unsigned clicks; /* of a multiple press; otherwise 0 */
	int64_t when;
};

struct gesture_rules {
	int64_t long_press;
	bool standard; /* Home Assistant's set of gestures, in place of the classic one */
};

/* The most that one step can give. */
#define GESTURES_MAX 4

/* Turns one key's debounced ups and downs into gestures. Starts zeroed. */
struct key_tracker {
	bool down;
	bool is_long;
	unsigned clicks;
	int64_t deadline; /* valid while the key is down or clicks are being counted */
};

/* Tells the tracker whether its key is down at this time. Returns the number of gestures. */
unsigned key_tracker_step(struct key_tracker *key, const struct gesture_rules *rules, bool down,
			  int64_t now, struct gesture gestures[GESTURES_MAX]);
/* When the next step is due even if the key stays as it is. */
int64_t key_tracker_deadline(const struct key_tracker *key);

/* Whether the standard set, or else the classic one, has this gesture. */
bool gesture_occurs(enum gesture_type type, bool standard);
const char *gesture_name(enum gesture_type type);
