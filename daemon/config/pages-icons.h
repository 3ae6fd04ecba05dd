/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/panel.h"

extern const struct ini_key icon_keys[];

void page_config_add(struct panel_draft *panel, const char *name, struct section *section,
		     bool has_broker);
void icon_config_add(struct panel_draft *panel, const char *name, struct section *section,
		     bool has_broker);
