/* SPDX-License-Identifier: MIT */
#pragma once

#include "edits.h"

/* What the closing words need to know of the panel that was worked on. */
struct panel_outcome {
	char name[NAME_SIZE];
	bool needs_wizard;
};

/* Why setup may not change or remove a panel, or NULL if it may. It lasts until the next call. */
const char *panel_obstacle(const struct site *site, const char *name);

/* Adds a panel, or changes the one of that name. With name NULL, it asks for one. */
void set_up_panel(struct edits *edits, const char *name, struct panel_outcome *outcome);
void remove_panel(struct edits *edits, const char *name);
