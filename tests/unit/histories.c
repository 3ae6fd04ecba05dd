/* SPDX-License-Identifier: MIT */
/*
 * Random histories of commands, edits, reloads, restarts, waits and clock steps, run through a
 * real node and through a model that is written from the manual.
 */
#include <stdio.h>
#include <stdlib.h>

#include "node-fixture.h"
#include "panel/view.h"

#define SEEDS 40
#define EVENTS 250
#define PAGES 3

/* The evenings before Berlin's summer time of 2026 begins and ends. */
static const int64_t starts[] = { 1774728000, 1792872000 };

static const struct schedule {
	const char *line;
	struct schedule_step steps[3];
	unsigned count;
} schedules[] = {
	{ "", { { 0 } }, 0 },
	{ "brightness_schedule = 02:30 0, 07:00 80", { { 150, 0 }, { 420, 80 } }, 2 },
	{ "brightness_schedule = 02:30 5, 07:00 81", { { 150, 5 }, { 420, 81 } }, 2 },
	{ "brightness_schedule = 02:10 9, 02:40 0, 23:30 30",
	  { { 130, 9 }, { 160, 0 }, { 1410, 30 } },
	  3 },
};
static const char *const page_lists[] = { "", "ac", "cba", "bc" };

static struct ini {
	unsigned brightness, flip, schedule, pages;
} ini;

/* The model keeps only the latest word on each setting, so nothing older can return. */
static struct model {
	unsigned brightness;
	bool power, flip;
	bool brightness_by_schedule, brightness_by_file, power_by_schedule;
	int64_t step, waiting_since; /* local minutes */
	unsigned step_brightness;
	struct {
		bool present, saved;
		int64_t end, latest; /* end is a wall time if saved; latest is monotonic */
	} pages[PAGES];
} model;

static uint64_t random_state;
static char story[EVENTS * 24];

static unsigned pick(unsigned count)
{
	random_state = random_state * 6364136223846793005U + 1442695040888963407U;
	return (random_state >> 33) % count;
}

static void tell(const char *event, int64_t number)
{
	snprintf(story + strlen(story), sizeof(story) - strlen(story), "%s %lld, ", event,
		 (long long)number);
}

static const char *ini_text(void)
{
	static char text[512];
	int used = snprintf(text, sizeof(text), OFFLINE "brightness = %u\nflip = %u\n%s\n",
			    ini.brightness, ini.flip, schedules[ini.schedule].line);

	for (const char *name = page_lists[ini.pages]; *name; name++)
		used += snprintf(text + used, sizeof(text) - used, "[page hall.%c]\ntext = 1\n",
				 *name);
	return text;
}

static void model_take_brightness_from_file(void)
{
	model.brightness = ini.brightness ? ini.brightness : 50;
	model.brightness_by_file = true;
	model.brightness_by_schedule = false;
}

static void model_set_power(bool on, bool by_schedule)
{
	model.power = on;
	model.power_by_schedule = by_schedule;
}

static void model_load(struct ini before)
{
	if (ini.brightness != before.brightness) {
		model_set_power(ini.brightness > 0, false);
		if (ini.brightness || model.brightness_by_file)
			model_take_brightness_from_file();
	}
	if (ini.flip != before.flip)
		model.flip = ini.flip;
	if (!ini.schedule) {
		if (model.brightness_by_schedule)
			model_take_brightness_from_file();
		if (model.power_by_schedule)
			model_set_power(ini.brightness > 0, false);
		model.step = 0;
	}
	model.waiting_since = 0;
}

static void model_take_step(const struct schedule_step *step)
{
	if (step->brightness) {
		model.brightness = step->brightness;
		model.brightness_by_schedule = true;
		model.brightness_by_file = false;
		model.power |= model.power_by_schedule;
	} else if (model.power) {
		model_set_power(false, true);
	}
}

static void model_follow_schedule(void)
{
	const struct schedule *schedule = &schedules[ini.schedule];
	int64_t now = (clocks.wall / NS_PER_S + local_time(clocks.wall).tm_gmtoff) / 60, due;
	const struct schedule_step *step = NULL;

	for (due = now + 1; schedule->count && !step;) {
		due--;
		for (unsigned i = 0; i < schedule->count; i++)
			if (schedule->steps[i].minute == due % (24 * 60))
				step = &schedule->steps[i];
	}
	if (!step || (due == model.step && step->brightness == model.step_brightness))
		return;
	if (now < model.step && model.step - now <= 180)
		return;
	if (now < model.step &&
	    (model.step_brightness ? !model.brightness_by_schedule : model.power) &&
	    (!model.waiting_since || due <= model.waiting_since)) {
		model.waiting_since = due;
		return;
	}

	/* As if the clock had run through every minute since the last step. */
	for (int64_t minute = model.step + 1; model.step && minute < due; minute++)
		for (unsigned i = 0; i < schedule->count; i++)
			if (schedule->steps[i].minute == minute % (24 * 60))
				model_take_step(&schedule->steps[i]);
	model.step = due;
	model.step_brightness = step->brightness;
	model.waiting_since = 0;
	model_take_step(step);
}

#define TTL (5 * HOUR)

static void model_save_pages(void)
{
	for (unsigned i = 0; i < PAGES; i++) {
		if (!model.pages[i].saved)
			model.pages[i].end = clocks.wall + model.pages[i].latest - clocks.mono;
		model.pages[i].saved = true;
		model.pages[i].latest = clocks.mono + TTL;
	}
}

static void check_against_model(void)
{
	const struct settings *settings = panel_settings(hall());
	const char *recent = story + MAX((int)strlen(story) - 300, 0);

	model_follow_schedule();
	ck_assert_msg(settings_brightness(settings) == model.brightness &&
			      settings_power(settings) == model.power &&
			      settings_flip(settings) == model.flip,
		      "expected %u%%, power %d, flip %d after %s", model.brightness, model.power,
		      model.flip, recent);
	for (unsigned i = 0; i < PAGES; i++) {
		char name[] = { (char)('x' + i), '\0' };

		if (clocks.mono >= model.pages[i].latest ||
		    (model.pages[i].saved && clocks.wall >= model.pages[i].end))
			model.pages[i].present = false;
		ck_assert_msg(!!playlist_find(panel_playlist(hall()), name, false) ==
				      model.pages[i].present,
			      "page %s after %s", name, recent);
	}
}

static void give_command(void)
{
	unsigned kind = pick(4), value = kind == 0 ? pick(4) * 7 : pick(kind == 3 ? PAGES : 2);
	char page[] = "pages/x";

	tell((const char *[]){ "brightness", "power", "flip", "page" }[kind], value);
	if (kind == 0) {
		send_command("brightness", "%u", value);
		model_set_power(value > 0, false);
		if (value) {
			model.brightness = value;
			model.brightness_by_schedule = model.brightness_by_file = false;
		}
	} else if (kind == 1) {
		send_command("power", "%u", value);
		model_set_power(value, false);
	} else if (kind == 2) {
		send_command("flip", "%u", value);
		model.flip = value;
	} else {
		page[6] += (char)value;
		send_command(page, "{\"text\":\"2\",\"ttl_s\":%d}", (int)(TTL / NS_PER_S));
		model.pages[value].present = true;
		model.pages[value].saved = false;
		model.pages[value].latest = clocks.mono + TTL;
	}
}

/* The state, but for whose turn it is. */
static char *lasting_state(void)
{
	char *text = panel_state(hall(), false);
	json_object *state = json_tokener_parse(text);

	free(text);
	json_object_object_del(state, "showing");
	return json_take_text(state);
}

static void assert_reload_ends_as_restart(void)
{
	char *saved = archive_text(archive, SIZE_MAX), *reloaded, *restarted;

	configure(ini_text());
	reloaded = lasting_state();
	start_node(saved);
	configure(ini_text());
	restarted = lasting_state();
	ck_assert_str_eq(reloaded, restarted);
	free(restarted);
	free(reloaded);
	free(saved);
}

static void edit(void)
{
	struct ini before = ini;
	unsigned how = pick(5);

	ini.brightness = pick(3) ? ini.brightness : (unsigned[]){ 0, 50, 90 }[pick(3)];
	ini.flip = pick(4) ? ini.flip : !ini.flip;
	ini.schedule = pick(3) ? ini.schedule : pick(ARRAY_SIZE(schedules));
	ini.pages = pick(ARRAY_SIZE(page_lists));
	tell((const char *[]){ "reload", "reload", "both", "restart", "remove" }[how],
	     ini.brightness * 100 + ini.flip * 10 + ini.schedule);

	if (how == 2) {
		assert_reload_ends_as_restart();
	} else if (how == 3) {
		restart(ini_text());
	} else {
		if (how == 4)
			configure(OFFLINE_AS("other"));
		configure(ini_text());
	}
	model_load(before);
	if (how >= 2)
		model_save_pages();
}

static void move_time(void)
{
	static const int minutes[] = { 1, 20, 50, 170, 500, 3 * 24 * 60 };
	int64_t span = (1 + pick(minutes[pick(ARRAY_SIZE(minutes))])) * MINUTE;
	unsigned how = pick(4);

	tell((const char *[]){ "wait", "wait", "ahead", "back" }[how], span / MINUTE);
	if (how < 2)
		pass_time(span);
	else
		step_clock(how == 2 ? span : -span);
}

START_TEST(every_history_ends_where_the_model_does)
{
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	random_state = _i;
	ini = (struct ini){ .brightness = 50, .schedule = pick(ARRAY_SIZE(schedules)) };
	model = (struct model){ 0 };
	model_load((struct ini){ 0 });
	clocks.wall = starts[_i % 2] * NS_PER_S;
	start_node(NULL);
	configure(ini_text());

	for (int event = 0; event < EVENTS; event++) {
		check_against_model();
		/* Come back now and then, so that the change of summer time is met often. */
		if (event % 25 == 24)
			step_clock(starts[_i % 2] * NS_PER_S + (2 + pick(3)) * HOUR - clocks.wall);
		else
			(void (*[])(void)){ give_command, edit, move_time, move_time }[pick(4)]();
	}
}
END_TEST

SUITE(histories)
{
	add_node_fixture(tests);
	tcase_add_loop_test(tests, every_history_ends_where_the_model_does, 0, SEEDS);
}
