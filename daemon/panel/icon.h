/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

enum icon_state {
	ICON_OFF,
	ICON_ON,
	ICON_BLINK,
};

static const char *const icon_state_names[] = { "off", "on", "blink", NULL };
