/* SPDX-License-Identifier: MIT */
#include "refresh/debounce.h"

#include <strings.h>

int64_t debounce_feed(struct debounce *debounce, uint64_t raw, int64_t now, int64_t next_poll)
{
	uint64_t suspect = 0;

	for (uint64_t changed = raw ^ debounce->held; changed; changed &= changed - 1) {
		unsigned key = ffsll(changed) - 1;

		if (now < debounce->quiet_until[key]) {
			next_poll = MIN(next_poll, debounce->quiet_until[key]);
		} else if (debounce->suspect & KEY_BIT(key)) {
			debounce->held ^= KEY_BIT(key);
			debounce->settled_at = debounce->quiet_until[key] = now + DEBOUNCE_QUIET;
		} else {
			suspect |= KEY_BIT(key);
		}
	}
	debounce->suspect = suspect;
	debounce->stuck = debounce->has_read ? debounce->stuck & (raw | debounce->held) : raw;
	debounce->has_read = true;
	/* The second read waits even if a poll is due, or one glitch could spoil both reads. */
	return suspect ? now + DEBOUNCE_CONFIRM : next_poll;
}
