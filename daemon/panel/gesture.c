/* SPDX-License-Identifier: MIT */
#include "panel/gesture.h"

#include "base/clock.h"

#define CLICK_GAP (400 * NS_PER_MS)
#define REPEAT_PERIOD (200 * NS_PER_MS)

int64_t key_tracker_deadline(const struct key_tracker *key)
{
	return key->down || key->clicks ? key->deadline : NEVER;
}

static unsigned time_out(struct key_tracker *key, int64_t now, struct gesture *gestures)
{
	unsigned count = 0;

	if (key->clicks >= 2)
		gestures[count++] = (struct gesture){ GESTURE_MULTI_PRESS_END, key->clicks, now };
	key->clicks = 0;

	if (key->down) {
		enum gesture_type type = key->is_long ? GESTURE_REPEAT : GESTURE_LONG_PRESS_START;

		gestures[count++] = (struct gesture){ .type = type, .when = now };
		key->is_long = true;
		key->deadline = now + REPEAT_PERIOD;
	}
	return count;
}

unsigned key_tracker_step(struct key_tracker *key, bool down, int64_t now, int64_t long_press,
			  struct gesture gestures[GESTURES_MAX])
{
	unsigned count = now >= key_tracker_deadline(key) ? time_out(key, now, gestures) : 0;
	enum gesture_type type = GESTURE_PRESS_START;

	if (down == key->down)
		return count;

	if (!down) {
		type = key->is_long ? GESTURE_LONG_PRESS_END : GESTURE_PRESS_END;
		key->clicks += !key->is_long;
	}
	key->down = down;
	key->is_long = false;
	key->deadline = now + (down ? long_press : CLICK_GAP);
	gestures[count++] = (struct gesture){ .type = type, .when = now };
	return count;
}

const char *gesture_name(enum gesture_type type)
{
	static const char *const names[] = {
		[GESTURE_PRESS_START] = "press_start",
		[GESTURE_PRESS_END] = "press_end",
		[GESTURE_LONG_PRESS_START] = "long_press_start",
		[GESTURE_LONG_PRESS_END] = "long_press_end",
		[GESTURE_MULTI_PRESS_END] = "multi_press_end",
		[GESTURE_REPEAT] = "repeat",
	};

	return names[type];
}
