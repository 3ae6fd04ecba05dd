/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "display/playlist.h"
#include "panel/host.h"
#include "panel/icon.h"
#include "source/source.h"

/* Keeps the pages and icons of a panel's configuration up to date with their sources. */
struct followers;

/* The pages go into playlist. changed() is called when a source has changed a page or an icon. */
struct followers *followers_new(const struct panel_host *host, struct playlist *playlist,
				void (*changed)(void *context), void *context);
void followers_free(struct followers *followers);
/* The previous configuration must still exist. What is unchanged carries on undisturbed. */
void followers_configure(struct followers *followers, const struct panel_config *config);

void followers_feed(struct followers *followers, const struct topic_message *message);
void followers_add_warnings(const struct followers *followers, json_object *warnings);
/* Why pages have no value, by their names. NULL if all is well. */
json_object *followers_page_problems(const struct followers *followers);
/* The state of one of the board's icons, or NULL if it follows nothing. */
const enum icon_state *followers_icon(const struct followers *followers, unsigned icon);
