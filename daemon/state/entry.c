/* SPDX-License-Identifier: MIT */
#include "state/entry.h"

/* Far beyond any real date, and small enough to count in nanoseconds. */
#define LATEST_MS 9e12
/* schedule_step holds the step's time and its brightness in one number. */
#define STEP_FACTOR 1000

/* The arguments that base/json.h's getters take for one member of an object. */
#define MEMBER(object, name) name, json_object_object_get(object, name)

static const char *const origin_names[] = { "config", "schedule", "command", NULL };

struct saved_page {
	struct content content;
	double set_at_ms;
	bool finished;
};

static json_object *page_json(const struct item *page, struct moment now)
{
	json_object *object = json_object_new_object();
	int64_t set_at = page->saved_wall != NEVER ? page->saved_wall
						   : now.wall - (now.mono - page->created);

	json_add(object, "content", content_to_json(&page->content));
	/* Only where it matters, so that repeating a command changes nothing on disk. */
	if (page->content.ttl_s > 0 || content_runs_from_creation(&page->content))
		json_add_int(object, "set_at_ms", MAX(set_at, 0) / NS_PER_MS);
	if (page->finished)
		json_add_bool(object, "finished", true);
	return object;
}

json_object *entry_of_panel(const struct panel *panel)
{
	const struct settings *settings = panel_settings(panel);
	const struct board *board = &panel_config(panel)->board;
	json_object *entry = json_object_new_object(), *icons, *pages;
	struct moment now = moment_now();
	const struct item *page;

	json_add_int(entry, "brightness", settings_brightness(settings));
	json_add_bool(entry, "power", settings_power(settings));
	json_add_bool(entry, "flip", settings_flip(settings));
	json_add_string(entry, "brightness_from", origin_names[settings->brightness.origin]);
	json_add_string(entry, "power_from", origin_names[settings->power.origin]);
	json_add_int(entry, "configured_brightness", settings->configured_brightness);
	json_add_bool(entry, "configured_flip", settings->configured_flip);
	json_add_int(entry, "schedule_step",
		     MAX(settings->step_time * STEP_FACTOR + settings->step_brightness, 0));
	json_add_bool(entry, "commanded", panel_was_commanded(panel));

	icons = json_add(entry, "icons", json_object_new_object());
	for (unsigned i = 0; i < board->icon_count; i++)
		if (panel_icon(panel, i) != ICON_OFF && !panel_icon_has_source(panel, i))
			json_object_object_add(
				icons, board->icons[i].name,
				json_object_new_string(icon_state_names[panel_icon(panel, i)]));

	pages = json_add(entry, "pages", json_object_new_object());
	TAILQ_FOREACH(page, &panel_playlist(panel)->pages, entry)
		if (!page->declared)
			json_object_object_add(pages, page->name, page_json(page, now));
	return entry;
}

static int read_word(const char *name, json_object *value, const char *const words[],
		     struct error *err)
{
	const char *text = json_to_string(name, value, err);

	return text ? parse_word(name, text, words, err) : -1;
}

/* The first release saved no origins, so by_schedule stands in for one that is missing. */
static int read_origin(const char *name, json_object *value, bool by_schedule,
		       struct setting *setting, struct error *err)
{
	int origin = by_schedule ? FROM_SCHEDULE : FROM_COMMAND;

	if (value && (origin = read_word(name, value, origin_names, err)) < 0)
		return -1;
	setting->origin = origin;
	return 0;
}

static int read_settings(json_object *entry, struct settings *settings, struct error *err)
{
	bool power, flip, configured_flip;
	bool off_by_schedule =
		json_object_get_boolean(json_object_object_get(entry, "off_by_schedule"));
	long brightness, configured_brightness;
	double step;

	if (json_to_long(MEMBER(entry, "brightness"), 1, 100, &brightness, err) ||
	    json_to_bool(MEMBER(entry, "power"), &power, err) ||
	    json_to_bool(MEMBER(entry, "flip"), &flip, err) ||
	    json_to_long(MEMBER(entry, "configured_brightness"), 0, 100, &configured_brightness,
			 err) ||
	    json_to_bool(MEMBER(entry, "configured_flip"), &configured_flip, err) ||
	    json_to_double(MEMBER(entry, "schedule_step"), 0, LATEST_MS, &step, err))
		return -1;
	*settings = (struct settings){
		.configured_brightness = configured_brightness,
		.configured_flip = configured_flip,
		.brightness.value = brightness,
		.power.value = power,
		.flip = { FROM_COMMAND, flip },
		.step_time = (int64_t)step / STEP_FACTOR,
		.step_brightness = (int64_t)step % STEP_FACTOR,
	};
	if (read_origin(MEMBER(entry, "brightness_from"),
			settings->step_brightness == (unsigned)brightness, &settings->brightness,
			err) < 0)
		return -1;
	return read_origin(MEMBER(entry, "power_from"), off_by_schedule, &settings->power, err);
}

static int read_page(const char *name, json_object *object, struct saved_page *page,
		     struct error *err)
{
	json_object *content = json_object_object_get(object, "content");
	json_object *set_at = json_object_object_get(object, "set_at_ms");

	page->set_at_ms = LATEST_MS;
	page->finished = json_object_get_boolean(json_object_object_get(object, "finished"));
	if (check_name("page", name, err) ||
	    json_expect("content", content, json_type_object, err) ||
	    (set_at && json_to_double("set_at_ms", set_at, 0, LATEST_MS, &page->set_at_ms, err)))
		return -1;
	return content_from_json(&page->content, USE_PAGE, content, err);
}

int entry_drop_flaws(json_object *entry, struct error *err)
{
	json_object *icons = json_object_object_get(entry, "icons");
	json_object *pages = json_object_object_get(entry, "pages");
	struct settings settings;
	int dropped = 0, page_count = 0;

	if (read_settings(entry, &settings, err) ||
	    json_expect("icons", icons, json_type_object, err) ||
	    json_expect("pages", pages, json_type_object, err))
		return -1;

	json_object_object_foreach(icons, icon, state) {
		if (read_word(icon, state, icon_state_names, err) < 0) {
			json_object_object_del(icons, icon);
			dropped++;
		}
	}
	json_object_object_foreach(pages, name, object) {
		struct saved_page page;

		if (page_count == PAGES_MAX) {
			error_set(err, ERROR_LIMIT_REACHED, NULL, "more than %d pages", PAGES_MAX);
		} else if (read_page(name, object, &page, err) < 0) {
			error_set(err, err->code, NULL, "page %.32s: %s", name, err->message);
		} else {
			content_clear(&page.content);
			page_count++;
			continue;
		}
		json_object_object_del(pages, name);
		dropped++;
	}
	return dropped;
}

void entry_restore(json_object *entry, struct panel *panel)
{
	json_object *commanded = json_object_object_get(entry, "commanded");
	struct settings settings;
	struct error err;

	if (read_settings(entry, &settings, &err) < 0)
		return;
	panel_restore_settings(panel, &settings, !commanded || json_object_get_boolean(commanded));

	json_object_object_foreach(json_object_object_get(entry, "icons"), icon, state) {
		panel_restore_icon(panel, icon, read_word(icon, state, icon_state_names, &err));
	}
	json_object_object_foreach(json_object_object_get(entry, "pages"), name, object) {
		struct saved_page page;

		if (read_page(name, object, &page, &err) < 0)
			continue;
		panel_restore_page(panel, name, &page.content, (int64_t)page.set_at_ms * NS_PER_MS,
				   page.finished);
		content_clear(&page.content);
	}
}
