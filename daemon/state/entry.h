/* SPDX-License-Identifier: MIT */
#pragma once

#include "panel/panel.h"

/* One panel's entry in the saved state. */

json_object *entry_of_panel(const struct panel *panel);
/* Removes the pages and icons that cannot be read, and counts them. -1 if the settings cannot. */
int entry_drop_flaws(json_object *entry, struct error *err);
/* For an entry from entry_of_panel(), or one that has had its flaws dropped. */
void entry_restore(json_object *entry, struct panel *panel);
