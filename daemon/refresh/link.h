/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/histogram.h"
#include "base/loop.h"
#include "bus/link-config.h"
#include "chip/chip.h"

/*
 * A link keeps one chip showing the latest frame, and reports its keys. It finds the device,
 * shares a bus and its refresh thread with other links, and retries for as long as it must.
 * Every function here, and every callback, runs on the main thread.
 */
struct link;

/* All the links of a daemon, with their buses and threads. */
struct links;

/* Called from the loop, never from inside a link function. Must not close a link. */
struct link_listener {
	/* link_fault() or link_warning() has changed. */
	void (*status)(void *context);
	/*
	 * The debounced set of held keys, as of a monotonic time. stuck has those that have been
	 * down since the chip first answered. Not sent when going offline.
	 */
	void (*keys)(void *context, uint64_t held, uint64_t stuck, int64_t when);
};

struct link_stats {
	_Atomic uint64_t update_bytes; /* changed RAM and display control */
	_Atomic uint64_t scrub_bytes;
	_Atomic uint64_t key_bytes;
	_Atomic uint64_t frames; /* that differed from the one before, and reached the chip */
	_Atomic uint64_t errors;
	_Atomic uint64_t missed_deadlines;
	struct histogram frame_latency;	 /* from link_show() to the last bit */
	struct histogram key_scan_delay; /* from when a scan was due to its start */
};

/* With trace, every transaction is logged, decoded. NULL and errno on failure. */
struct links *links_new(struct loop *loop, bool trace);
/* Every link must be closed. */
void links_free(struct links *links);
/* Waits until each online chip has its latest frame, or until the monotonic deadline. */
void links_flush(struct links *links, int64_t deadline);
/* False if a refresh thread has been stuck in one step for longer than limit. */
bool links_responsive(struct links *links, int64_t limit);

/* Never fails: a device that cannot be had is a fault. Copies its arguments but the listener. */
struct link *link_open(struct links *links, const char *name, const struct link_config *config,
		       const struct frame *first, const struct link_listener *listener,
		       void *context);
/* Leaves the chip as it is, and does not disturb others on the bus. Accepts NULL. */
void link_close(struct link *link);
/* Whether the chip and the wiring are the same. If not, the link must be opened again. */
bool link_matches(const struct link *link, const struct link_config *config);
/* Applies the rest of a matching configuration, and leaves the display undisturbed. */
void link_tune(struct link *link, const struct link_config *config);

/* The latest frame wins. Cheap when nothing has changed. */
void link_show(struct link *link, const struct frame *frame);
/* Off at first. */
void link_scan_keys(struct link *link, bool scan);

enum key_action {
	KEY_DOWN,
	KEY_UP,
	KEY_CLICK,
};

/* Works a key of a simulated chip. Each action is seen by a scan, in order. -1 if too many wait. */
int link_simulate_key(struct link *link, unsigned index, enum key_action action);
/* Whether link_simulate_key() would succeed. */
bool link_can_simulate_key(const struct link *link);

/* Why the chip is out of reach, and the cure. NULL while it is online. */
const char *link_fault(const struct link *link);
/* Something that may keep an online chip from working, or NULL. */
const char *link_warning(const struct link *link);
const struct link_stats *link_stats(const struct link *link);
