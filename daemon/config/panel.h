/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "config/section.h"

/* A panel being read. Checks that need its board or wiring are skipped if those had problems. */
struct panel_draft {
	struct panel_config *config;
	bool has_board;
	bool has_builtin_board;
	bool has_wiring;
	bool told_page_limit;
};

extern const struct ini_key panel_keys[];

/* Build the board first. Pages and icons are added afterwards. */
void panel_config_read(struct panel_draft *panel, struct section *section);
void panel_config_clear(struct panel_config *panel);
