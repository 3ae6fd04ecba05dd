/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/clock.h"
#include "chip/picture.h"

/*
 * A change counts once a prompt second read shows it too, so that it need not wait for the next
 * poll. That key is then ignored for as long as it may bounce. Pure; start from a zeroed struct.
 */
#define DEBOUNCE_CONFIRM (750 * NS_PER_US)
#define DEBOUNCE_QUIET (8 * NS_PER_MS)

struct debounce {
	bool has_read;
	uint64_t stuck; /* down at the first read, and not released since */
	uint64_t held;
	uint64_t suspect; /* seen changed once */
	int64_t quiet_until[KEYS_MAX];
	int64_t settled_at; /* the latest of those */
};

/*
 * Takes a read. Returns when to read next: at next_poll, unless a change needs confirming or was
 * ignored.
 */
int64_t debounce_feed(struct debounce *debounce, uint64_t raw, int64_t now, int64_t next_poll);
