/* SPDX-License-Identifier: MIT */
#pragma once

#include "panels.h"

/* Says what was saved, how the daemon fares with it, and what to try next. */
enum outcome summarize(const struct edits *edits, const struct panel_outcome *panel);
