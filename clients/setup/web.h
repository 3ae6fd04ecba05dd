/* SPDX-License-Identifier: MIT */
#pragma once

#include "edits.h"

/* Whether other machines can reach the web page and the API. */
bool web_is_open(const struct config *config);
/* Why setup may not open or close them, or NULL if it may. It lasts until the next call. */
const char *web_obstacle(const struct site *site);

/* Asks whether to open them, unless --web says. */
bool ask_to_open_web(bool suggested);
void set_up_web(struct edits *edits, bool open);
