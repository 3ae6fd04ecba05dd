/* SPDX-License-Identifier: MIT */
#pragma once

#include "edits.h"

/* What a person's own files say about the things that setup sets. */

/* Gives up if they would be left with lines for a panel that is gone. */
void rivals_check_removal(const struct site *site, const char *panel);
/* Names each of their lines that wins over one that setup has just written. */
void rivals_report(const struct edits *edits);
