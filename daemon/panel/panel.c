/* SPDX-License-Identifier: MIT */
#include "panel/panel.h"

#include <stdlib.h>

#include "base/alloc.h"

#define ICON_BLINK_TIME (500 * NS_PER_MS)
#define NS_PER_MINUTE (60 * NS_PER_S)

struct panel {
	const struct panel_host *host;
	const struct panel_config *config;
	struct link *link;
	struct timer timer;

	struct settings settings;
	enum icon_state *icons; /* as commanded, in the board's order */
	bool commanded;
	bool took_replay; /* a retained command has set something in this run */
	struct playlist playlist;
	struct followers *followers;
	struct keypad keypad;
	struct probe probe;
	struct frame frame;
};

/* The chip's level for the percentage, from 1. */
static unsigned level_of(const struct panel *panel)
{
	return howmany(settings_brightness(&panel->settings) * panel->config->board.chip->levels,
		       100);
}

static struct scene scene_at(const struct panel *panel, struct moment now)
{
	return (struct scene){ .board = &panel->config->board,
			       .flip = settings_flip(&panel->settings),
			       .now = now };
}

static struct frame dark_frame(const struct panel *panel)
{
	return (struct frame){ .mode = panel->config->board.mode, .level = level_of(panel) };
}

/* This and the next two return when the frame next changes. */
static int64_t paint_icons(const struct panel *panel, int64_t now, struct frame *frame)
{
	const struct board *board = &panel->config->board;
	int64_t phase = now / ICON_BLINK_TIME, next_change = NEVER;

	for (unsigned i = 0; i < board->icon_count; i++) {
		enum icon_state state = panel_icon(panel, i);

		if (state == ICON_BLINK)
			next_change = (phase + 1) * ICON_BLINK_TIME;
		if (state == ICON_ON || (state == ICON_BLINK && phase % 2 == 0))
			picture_merge(&frame->picture, &board->icons[i].leds);
	}
	return next_change;
}

static int64_t paint_content(struct panel *panel, struct moment now, struct frame *frame)
{
	bool power = settings_power(&panel->settings);
	struct rendering rendering =
		playlist_play(&panel->playlist, &panel->config->idle, power, scene_at(panel, now));
	const struct item *showing = panel->playlist.showing;
	int64_t next_blink = paint_icons(panel, now.mono, frame);

	board_paint(&panel->config->board, &rendering.face, &frame->picture);
	frame->on = power || (showing && showing->content.wake);
	return MIN(rendering.next_change, next_blink);
}

static int64_t paint_probe(struct panel *panel, struct moment now, struct frame *frame)
{
	const struct picture *leds = &panel->probe.leds;
	int64_t next_expiry = playlist_pause(&panel->playlist, now);
	struct error err;

	/* A change of mode blanks the chip, so keep the board's mode if it has these LEDs. */
	if (!chip_mode_has(frame->mode, leds))
		frame->mode = chip_mode_for(panel->config->board.chip, leds, &err);
	frame->picture = *leds;
	frame->on = true;
	return MIN(panel->probe.end, next_expiry);
}

static void set_timer(struct panel *panel, struct moment now, int64_t next_frame)
{
	int64_t next = MIN(next_frame, keypad_deadline(&panel->keypad));

	/* Looking at the schedule every minute takes care of summer time and a new time zone. */
	if (panel->config->schedule_count)
		next = MIN(next, now.mono + NS_PER_MINUTE - now.wall % NS_PER_MINUTE);
	timer_set(&panel->timer, next);
}

/* Works out the frame, sends it, and tells the observers. */
static void refresh(struct panel *panel, bool state_changed)
{
	const struct board *board = &panel->config->board;
	unsigned changes = panel->playlist.changes, expiries = panel->playlist.expiries;
	struct moment now = moment_now();
	bool stepped = settings_follow_schedule(&panel->settings, panel->config, now.wall);
	struct frame before = panel->frame;

	if (panel->probe.active && now.mono >= panel->probe.end) {
		panel->probe.active = false;
		state_changed = true;
	}
	panel->frame = dark_frame(panel);
	set_timer(panel, now,
		  (panel->probe.active ? paint_probe : paint_content)(panel, now, &panel->frame));
	if (!panel->link)
		return;
	link_show(panel->link, &panel->frame);
	link_scan_keys(panel->link, panel->probe.active ? board->chip->keys : board->key_count);

	if (panel->host->configuring)
		return;
	if (state_changed || stepped || changes != panel->playlist.changes)
		TELL_OBSERVERS(panel->host, state, panel);
	if (!frame_equal(&before, &panel->frame))
		TELL_OBSERVERS(panel->host, frame, panel);
	/* Unless they are saved, a board that boots with its clock behind would undo these. */
	if (stepped || expiries != panel->playlist.expiries)
		TELL_OBSERVERS(panel->host, unsaved);
}

static void on_changed(void *context)
{
	refresh(context, true);
}

void panel_tick(struct panel *panel)
{
	keypad_tick(&panel->keypad, monotonic_ns());
	refresh(panel, false);
}

static void on_timer(void *context)
{
	panel_tick(context);
}

static bool switched(enum switching to, bool was_on)
{
	return to == SWITCH_TOGGLE ? !was_on : to != SWITCH_OFF;
}

static void apply_settings(struct panel *panel, const struct change *change)
{
	struct settings *settings = &panel->settings;
	bool had_power = settings_power(settings);

	if (change->has_brightness)
		settings_command_brightness(settings, change->brightness);
	if (change->power)
		settings_command_power(settings, switched(change->power, had_power));
	if (change->flip)
		settings_command_flip(settings, switched(change->flip, settings_flip(settings)));

	for (size_t i = 0; i < change->icon_count; i++) {
		int icon = board_find_icon(&panel->config->board, change->icons[i].name);
		enum switching to = change->icons[i].to;

		if (icon >= 0 && to == SWITCH_BLINK)
			panel->icons[icon] = ICON_BLINK;
		else if (icon >= 0)
			panel->icons[icon] = switched(to, panel->icons[icon]) ? ICON_ON : ICON_OFF;
	}
}

static void apply_kind(struct panel *panel, const struct change *change, int64_t now)
{
	const struct board *board = &panel->config->board;
	struct playlist *playlist = &panel->playlist;
	int key;

	switch (change->kind) {
	case CHANGE_SETTINGS_ONLY:
		break;
	case CHANGE_SET_PAGE:
		playlist_put(playlist, change->name, &change->content, false, now);
		break;
	case CHANGE_REMOVE_PAGE:
		playlist_remove(playlist, playlist_find(playlist, change->name, false));
		break;
	case CHANGE_SHOW_PAGE:
		playlist_show(playlist, playlist_find_uncovered(playlist, change->name));
		break;
	case CHANGE_NOTIFY:
		playlist_notify(playlist, &change->content, now);
		break;
	case CHANGE_DISMISS:
		playlist_dismiss(playlist, settings_power(&panel->settings));
		break;
	case CHANGE_SIMULATE_KEY:
		key = board_find_key(board, change->name);
		if (key >= 0 && panel->config->link.wiring.simulated)
			link_simulate_key(panel->link, board->keys[key].index, change->key_action);
		break;
	case CHANGE_PROBE:
		panel->probe = (struct probe){
			.active = true,
			.end = now + seconds_to_ns(change->probe_timeout_s),
			.leds = change->probe_leds,
		};
		break;
	case CHANGE_END_PROBE:
		panel->probe.active = false;
		break;
	}
}

static void note_command(struct panel *panel)
{
	panel->commanded = true;
	TELL_OBSERVERS(panel->host, unsaved);
}

void panel_apply(struct panel *panel, const struct change *change, bool replayed)
{
	apply_settings(panel, change);
	apply_kind(panel, change, monotonic_ns());
	refresh(panel, true);
	if (replayed) {
		panel->took_replay = true;
		TELL_OBSERVERS(panel->host, unsaved);
	} else if (change_is_lasting(change)) {
		note_command(panel);
	}
}

void panel_feed(struct panel *panel, const struct topic_message *message)
{
	followers_feed(panel->followers, message);
}

/* By one of the chip's own levels, so that every press makes a difference. */
static void step_brightness(struct panel *panel, int step)
{
	int levels = panel->config->board.chip->levels;
	int level = MIN(MAX((int)level_of(panel) + step, 1), levels);

	if (level != (int)level_of(panel) || !settings_power(&panel->settings))
		settings_command_brightness(&panel->settings, level * 100 / levels);
}

static void on_gesture(void *context, unsigned key, enum gesture_type type, const char *event)
{
	struct panel *panel = context;
	enum action action = panel->config->on_key[key];
	bool dims = action == ACTION_BRIGHTER || action == ACTION_DIMMER;
	bool held = type == GESTURE_LONG_PRESS_START || type == GESTURE_REPEAT;

	TELL_OBSERVERS(panel->host, key, panel, panel->config->board.keys[key].name, event);
	if (action == ACTION_NONE || (type != GESTURE_PRESS_START && !(dims && held)))
		return;

	if (dims)
		step_brightness(panel, action == ACTION_BRIGHTER ? 1 : -1);
	else if (action == ACTION_TOGGLE_POWER)
		settings_command_power(&panel->settings, !settings_power(&panel->settings));
	else if (action == ACTION_DISMISS)
		playlist_dismiss(&panel->playlist, settings_power(&panel->settings));
	else
		playlist_skip(&panel->playlist, action == ACTION_NEXT_PAGE);
	if (dims || action == ACTION_TOGGLE_POWER)
		note_command(panel);
	refresh(panel, true);
}

static void on_link_status(void *context)
{
	struct panel *panel = context;

	if (link_fault(panel->link))
		keypad_release(&panel->keypad);
	refresh(panel, true);
}

static void on_link_keys(void *context, uint64_t held, uint64_t stuck, int64_t when)
{
	struct panel *panel = context;

	if (panel->probe.active)
		panel->probe.pressed |= held & ~stuck & ~panel->keypad.held;
	keypad_set_stuck(&panel->keypad, stuck);
	/* Ignore a key that goes down during a probe, so that the wizard fires no action. */
	keypad_report(&panel->keypad, held, when, panel->probe.active);
	refresh(panel, true);
}

void panel_start(struct panel *panel)
{
	static const struct link_listener listener = { on_link_status, on_link_keys };

	settings_configure(&panel->settings, panel->config);
	if (panel->link) {
		link_tune(panel->link, &panel->config->link);
	} else {
		refresh(panel, false); /* the link starts with the right frame */
		panel->link = link_open(panel->host->links, panel->config->name,
					&panel->config->link, &panel->frame, &listener, panel);
	}
	refresh(panel, true);
}

void panel_show_farewell(struct panel *panel)
{
	const struct panel_config *config = panel->config;
	struct frame frame = dark_frame(panel);

	keypad_release(&panel->keypad);
	timer_stop(&panel->timer);
	link_scan_keys(panel->link, false); /* on a crowded bus, scans would hold up the frame */
	if (config->shutdown == SHUTDOWN_KEEP)
		return;
	if (config->shutdown == SHUTDOWN_TEXT) {
		struct scene scene = scene_at(panel, moment_now());
		struct rendering rendering;

		scene.shown = scene.lit = scene.now.mono;
		rendering = render(&config->shutdown_text, &scene);
		board_paint(&config->board, &rendering.face, &frame.picture);
		frame.on = true;
	}
	link_show(panel->link, &frame);
}

void panel_stop(struct panel *panel)
{
	link_close(panel->link);
	panel->link = NULL;
	panel->probe.active = false;
}

void panel_restore_settings(struct panel *panel, const struct settings *settings, bool commanded)
{
	panel->settings = *settings;
	panel->commanded = commanded;
}

void panel_restore_icon(struct panel *panel, const char *name, enum icon_state state)
{
	int icon = board_find_icon(&panel->config->board, name);

	if (icon >= 0 && !panel_icon_has_source(panel, icon))
		panel->icons[icon] = state;
}

void panel_restore_page(struct panel *panel, const char *name, const struct content *content,
			int64_t saved_wall, bool finished)
{
	playlist_restore(&panel->playlist, name, content, saved_wall, finished, monotonic_ns());
}

void panel_configure(struct panel *panel, const struct panel_config *config)
{
	const struct panel_config *old = panel->config;
	enum icon_state *old_icons = panel->icons;

	keypad_configure(&panel->keypad, config);
	followers_configure(panel->followers, config);
	panel->config = config;
	panel->icons = xcalloc(config->board.icon_count, sizeof(*panel->icons));
	for (unsigned i = 0; old && i < old->board.icon_count; i++)
		panel_restore_icon(panel, old->board.icons[i].name, old_icons[i]);
	free(old_icons);
}

struct panel *panel_new(const struct panel_host *host, const struct panel_config *config)
{
	struct panel *panel = xcalloc(1, sizeof(*panel));

	panel->host = host;
	panel->keypad = (struct keypad){ .gesture = on_gesture, .context = panel };
	timer_init(&panel->timer, host->loop, on_timer, panel);
	playlist_init(&panel->playlist);
	panel->followers = followers_new(host, &panel->playlist, on_changed, panel);
	panel_configure(panel, config);
	return panel;
}

void panel_free(struct panel *panel)
{
	followers_free(panel->followers);
	timer_stop(&panel->timer);
	playlist_clear(&panel->playlist);
	free(panel->icons);
	free(panel);
}

const struct panel_host *panel_host(const struct panel *panel)
{
	return panel->host;
}

const struct panel_config *panel_config(const struct panel *panel)
{
	return panel->config;
}

const struct link *panel_link(const struct panel *panel)
{
	return panel->link;
}

const struct settings *panel_settings(const struct panel *panel)
{
	return &panel->settings;
}

const struct playlist *panel_playlist(const struct panel *panel)
{
	return &panel->playlist;
}

const struct followers *panel_followers(const struct panel *panel)
{
	return panel->followers;
}

const struct keypad *panel_keypad(const struct panel *panel)
{
	return &panel->keypad;
}

const struct probe *panel_probe(const struct panel *panel)
{
	return &panel->probe;
}

const struct frame *panel_shown(const struct panel *panel)
{
	return &panel->frame;
}

enum icon_state panel_icon(const struct panel *panel, unsigned icon)
{
	const enum icon_state *followed = followers_icon(panel->followers, icon);

	return followed ? *followed : panel->icons[icon];
}

bool panel_icon_has_source(const struct panel *panel, unsigned icon)
{
	return followers_icon(panel->followers, icon) != NULL;
}

bool panel_was_commanded(const struct panel *panel)
{
	return panel->commanded || panel->took_replay;
}

bool panel_has_own_settings(const struct panel *panel)
{
	return panel->commanded;
}
