/* SPDX-License-Identifier: MIT */
#pragma once

#include "panel/change.h"
#include "panel/followers.h"
#include "panel/keypad.h"
#include "panel/settings.h"

/* One panel. It owns the parts that it hands out below, and others only read them. */
struct panel;

/* Lights raw LEDs and reports raw keys in place of the board's, to find out how it is wired. */
struct probe {
	bool active;
	int64_t end;
	struct picture leds;
	uint64_t pressed; /* since the LEDs were last set */
};

struct panel *panel_new(const struct panel_host *host, const struct panel_config *config);
void panel_free(struct panel *panel);
/* The previous configuration must still exist. */
void panel_configure(struct panel *panel, const struct panel_config *config);

/* What an earlier run has saved. These go between panel_new() and panel_start(). */
void panel_restore_settings(struct panel *panel, const struct settings *settings, bool commanded);
void panel_restore_icon(struct panel *panel, const char *name, enum icon_state state);
void panel_restore_page(struct panel *panel, const char *name, const struct content *content,
			int64_t saved_wall, bool finished);

/* Puts the configuration in force, at start-up and after each reload, and opens the link. */
void panel_start(struct panel *panel);
/* Sends what the "shutdown" key asks for. Flush the links, then call panel_stop(). */
void panel_show_farewell(struct panel *panel);
void panel_stop(struct panel *panel);

/* The change must have been checked against this panel. replayed: a retained command. */
void panel_apply(struct panel *panel, const struct change *change, bool replayed);
void panel_feed(struct panel *panel, const struct topic_message *message);
/* Catches up with the clocks. */
void panel_tick(struct panel *panel);

const struct panel_host *panel_host(const struct panel *panel);
const struct panel_config *panel_config(const struct panel *panel);
/* NULL while the panel is stopped. */
const struct link *panel_link(const struct panel *panel);
const struct settings *panel_settings(const struct panel *panel);
const struct playlist *panel_playlist(const struct panel *panel);
const struct followers *panel_followers(const struct panel *panel);
const struct keypad *panel_keypad(const struct panel *panel);
const struct probe *panel_probe(const struct panel *panel);
const struct frame *panel_shown(const struct panel *panel);
enum icon_state panel_icon(const struct panel *panel, unsigned icon);
bool panel_icon_has_source(const struct panel *panel, unsigned icon);
/* Whether a command or a key has chosen a setting, now or before a restart. */
bool panel_was_commanded(const struct panel *panel);
/* The same, but a retained command that was replayed in this run does not count. */
bool panel_has_own_settings(const struct panel *panel);
