/* SPDX-License-Identifier: MIT */
#include "panel/settings.h"

#include "base/clock.h"

#define FALLBACK_BRIGHTNESS 50 /* for switching on a panel that is configured with 0 */
#define MINUTES_PER_DAY (24 * 60)
/* Covers the end of summer time, and a board that boots with the time that it last saved. */
#define SMALL_SETBACK_MINUTES (3 * 60)

static unsigned in_force(struct setting setting, unsigned configured)
{
	return setting.origin == FROM_CONFIG ? configured : setting.value;
}

unsigned settings_brightness(const struct settings *settings)
{
	unsigned percent = in_force(settings->brightness, settings->configured_brightness);

	return percent ? percent : FALLBACK_BRIGHTNESS;
}

bool settings_power(const struct settings *settings)
{
	return in_force(settings->power, settings->configured_brightness > 0);
}

bool settings_flip(const struct settings *settings)
{
	return in_force(settings->flip, settings->configured_flip);
}

void settings_command_brightness(struct settings *settings, unsigned percent)
{
	settings_command_power(settings, percent > 0);
	if (percent)
		settings->brightness = (struct setting){ FROM_COMMAND, percent };
}

void settings_command_power(struct settings *settings, bool on)
{
	settings->power = (struct setting){ FROM_COMMAND, on };
}

void settings_command_flip(struct settings *settings, bool flip)
{
	settings->flip = (struct setting){ FROM_COMMAND, flip };
}

void settings_configure(struct settings *settings, const struct panel_config *config)
{
	if (config->brightness != settings->configured_brightness) {
		settings->power.origin = FROM_CONFIG;
		if (config->brightness)
			settings->brightness.origin = FROM_CONFIG;
	}
	if (config->flip != settings->configured_flip)
		settings->flip.origin = FROM_CONFIG;
	settings->configured_brightness = config->brightness;
	settings->configured_flip = config->flip;
	settings->skipped_step_time = 0;

	if (config->schedule_count)
		return;
	/* Without a schedule, whatever a schedule has set goes back to the configured value. */
	if (settings->brightness.origin == FROM_SCHEDULE)
		settings->brightness.origin = FROM_CONFIG;
	if (settings->power.origin == FROM_SCHEDULE)
		settings->power.origin = FROM_CONFIG;
	settings->step_time = settings->step_brightness = 0;
}

/* The schedule switches on only a panel that it switched off itself. */
static void apply_step(struct settings *settings, unsigned brightness)
{
	if (brightness)
		settings->brightness = (struct setting){ FROM_SCHEDULE, brightness };
	if (brightness ? settings->power.origin == FROM_SCHEDULE : settings_power(settings))
		settings->power = (struct setting){ FROM_SCHEDULE, brightness > 0 };
}

/*
 * Applies the steps that the clock has jumped over, or that passed while paneld was down. Else a
 * panel that the latest step switches off would keep a brightness that an earlier one overruled.
 */
static void catch_up(struct settings *settings, const struct panel_config *config, int64_t due)
{
	int64_t today = due - due % MINUTES_PER_DAY;

	for (int64_t day = today - MINUTES_PER_DAY; day <= today; day += MINUTES_PER_DAY) {
		for (size_t i = 0; i < config->schedule_count; i++) {
			int64_t time = day + config->schedule[i].minute;

			if (time > settings->step_time && time < due)
				apply_step(settings, config->schedule[i].brightness);
		}
	}
}

static bool last_step_is_overruled(const struct settings *settings)
{
	return settings->step_brightness ? settings->brightness.origin != FROM_SCHEDULE
					 : settings_power(settings);
}

bool settings_follow_schedule(struct settings *settings, const struct panel_config *config,
			      int64_t wall)
{
	int64_t now, due = INT64_MIN;
	unsigned brightness = 0;

	if (!config->schedule_count)
		return false;
	now = (wall / NS_PER_S + local_time(wall).tm_gmtoff) / 60;
	for (size_t i = 0; i < config->schedule_count; i++) {
		int64_t age =
			(now + MINUTES_PER_DAY - config->schedule[i].minute) % MINUTES_PER_DAY;

		if (now - age > due) {
			due = now - age;
			brightness = config->schedule[i].brightness;
		}
	}
	if (due == settings->step_time && brightness == settings->step_brightness)
		return false;

	/*
	 * The clock is behind the last step. If only by a little, it will catch up. If by more,
	 * either time may be the wrong one, so a later command or edit stands until a step falls
	 * due.
	 */
	if (now < settings->step_time) {
		bool fell_due = settings->skipped_step_time && due > settings->skipped_step_time;

		if (settings->step_time - now <= SMALL_SETBACK_MINUTES)
			return false;
		if (last_step_is_overruled(settings) && !fell_due) {
			settings->skipped_step_time = due;
			return false;
		}
	}
	if (settings->step_time)
		catch_up(settings, config, due);
	settings->step_time = due;
	settings->step_brightness = brightness;
	settings->skipped_step_time = 0;
	apply_step(settings, brightness);
	return true;
}
