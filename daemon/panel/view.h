/* SPDX-License-Identifier: MIT */
#pragma once

#include "panel/node.h"
#include "panel/panel.h"

/* A panel as the transports show it. */

bool panel_online(const struct panel *panel);
const struct link_stats *panel_stats(const struct panel *panel);

/* These three give JSON text, to free(). */

/* Without with_face it leaves out what changes with each scroll step and clock tick. */
char *panel_state(const struct panel *panel, bool with_face);
/* The LEDs as they are now. */
char *panel_frame(const struct panel *panel);
/* {"panels": [...]} */
char *all_panel_states(const struct node *node);

/* Whether a command's resource, such as "brightness", can also be read. */
bool panel_resource_has_value(const char *resource);
/* In the form that sets it again. NULL if the panel has no such page or icon. */
json_object *panel_resource_value(const struct panel *panel, const char *resource);
