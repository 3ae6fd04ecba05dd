/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/wiring.h"
#include "chip/chip.h"

/* Which chip a panel has, how it is attached, and how often it is read and written. */
struct link_config {
	const struct chip *chip;
	struct wiring wiring;
	unsigned key_poll_ms;
	unsigned scrub_ms;	  /* 0 is never */
	unsigned segment_current; /* 1-8, where the chip has it */
};
