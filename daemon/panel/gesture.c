/* SPDX-License-Identifier: MIT */
#include "panel/gesture.h"

#include "base/clock.h"

#define CLICK_GAP (400 * NS_PER_MS)
#define REPEAT_PERIOD (200 * NS_PER_MS)

int64_t key_tracker_deadline(const struct key_tracker *key)
{
	return key->down || key->clicks ? key->deadline : NEVER;
}

static unsigned time_out(struct key_tracker *key, bool standard, int64_t now,
			 struct gesture *gestures)
{
	enum gesture_type multi_press = standard ? GESTURE_MULTI_PRESS : GESTURE_MULTI_PRESS_END;
	unsigned count = 0;

	if (key->clicks >= 2)
		gestures[count++] = (struct gesture){ multi_press, key->clicks, now };
	else if (key->clicks == 1 && standard)
		gestures[count++] = (struct gesture){ .type = GESTURE_SINGLE_PRESS, .when = now };
	key->clicks = 0;

	if (key->down) {
		enum gesture_type type = key->is_long ? GESTURE_REPEAT : GESTURE_LONG_PRESS_START;

		gestures[count++] = (struct gesture){ .type = type, .when = now };
		key->is_long = true;
		key->deadline = now + REPEAT_PERIOD;
	}
	return count;
}

unsigned key_tracker_step(struct key_tracker *key, const struct gesture_rules *rules, bool down,
			  int64_t now, struct gesture gestures[GESTURES_MAX])
{
	unsigned count = 0;

	if (now >= key_tracker_deadline(key))
		count = time_out(key, rules->standard, now, gestures);
	if (down == key->down)
		return count;

	if (down)
		gestures[count++] = (struct gesture){ .type = GESTURE_PRESS_START, .when = now };
	else if (!key->is_long || rules->standard)
		gestures[count++] = (struct gesture){ .type = GESTURE_PRESS_END, .when = now };
	if (key->is_long)
		gestures[count++] = (struct gesture){ .type = GESTURE_LONG_PRESS_END, .when = now };

	key->clicks += !down && !key->is_long;
	key->down = down;
	key->is_long = false;
	key->deadline = now + (down ? rules->long_press : CLICK_GAP);
	return count;
}

bool gesture_occurs(enum gesture_type type, bool standard)
{
	if (type == GESTURE_SINGLE_PRESS || type == GESTURE_MULTI_PRESS)
		return standard;
	return type != GESTURE_MULTI_PRESS_END || !standard;
}

const char *gesture_name(enum gesture_type type)
{
	static const char *const names[] = {
		[GESTURE_PRESS_START] = "press_start",
		[GESTURE_PRESS_END] = "press_end",
		[GESTURE_LONG_PRESS_START] = "long_press_start",
		[GESTURE_LONG_PRESS_END] = "long_press_end",
		[GESTURE_SINGLE_PRESS] = "single_press",
		[GESTURE_MULTI_PRESS] = "multi_press",
		[GESTURE_MULTI_PRESS_END] = "multi_press_end",
		[GESTURE_REPEAT] = "repeat",
	};

	return names[type];
}
