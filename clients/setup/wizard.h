/* SPDX-License-Identifier: MIT */
#pragma once

#include "panels.h"

/* Gives a panel the board that the web page's wizard has found. A path of "-" is standard input. */
void install_wizard_file(struct edits *edits, const char *path, struct panel_outcome *outcome);
