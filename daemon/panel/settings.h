/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"

/*
 * A panel's brightness, power and flip. The configuration, the schedule and commands all set
 * them. The latest to do so wins. It overwrites the value before it, which can never return.
 * Nothing here reads a clock or has a side effect.
 */

enum origin {
	FROM_CONFIG,
	FROM_SCHEDULE,
	FROM_COMMAND,
};

struct setting {
	enum origin origin;
	unsigned value; /* not used while the origin is the configuration */
};

/* Starts zeroed. Only the saved state looks at the members. */
struct settings {
	unsigned configured_brightness;
	bool configured_flip;
	struct setting brightness, power, flip;

	/* The step of the schedule that was last applied. Times are local minutes since 1970. */
	int64_t step_time;
	unsigned step_brightness;
	int64_t skipped_step_time; /* see settings_follow_schedule() */
};

/* For start-up and reload alike. A value that was edited overrules all earlier ones. */
void settings_configure(struct settings *settings, const struct panel_config *config);
/* Applies the step that is due at this wall time, once. Returns whether it did. */
bool settings_follow_schedule(struct settings *settings, const struct panel_config *config,
			      int64_t wall);

/* 0 switches the power off and keeps the percentage; any other switches it on. */
void settings_command_brightness(struct settings *settings, unsigned percent);
void settings_command_power(struct settings *settings, bool on);
void settings_command_flip(struct settings *settings, bool flip);

/* The values in force. The brightness is never 0. */
unsigned settings_brightness(const struct settings *settings);
bool settings_power(const struct settings *settings);
bool settings_flip(const struct settings *settings);
