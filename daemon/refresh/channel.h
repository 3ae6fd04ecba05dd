/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/port.h"
#include "chip/shadow.h"
#include "refresh/debounce.h"
#include "refresh/link.h"
#include "refresh/mailbox.h"
#include "refresh/scheduler.h"
#include "refresh/trace.h"

#define RETRY_PERIOD (500 * NS_PER_MS)

/* A link as its refresh thread sees it: the tasks of one chip on an open port. */
struct channel {
	/* Filled in by the link, and constant while a thread has the channel. */
	const char *name;
	struct link_stats *stats;
	struct trace *trace; /* or NULL */
	struct port *port;

	struct mailbox mailbox; /* under the thread's lock */

	/* The rest is the thread's own. */
	struct tuning tuning;
	struct shadow shadow;
	struct debounce debounce;
	struct report state; /* as it is now */
	struct report reported;
	struct frame traced;
	unsigned failures;     /* in a row */
	int64_t epoch;	       /* periods count from here, so a bus's chips wake together */
	int64_t posted_at;     /* of the frame on its way, or 0 */
	int64_t next_frame_at; /* no frame is taken sooner */
	bool frame_begun;
	bool keys_stale; /* the chip may still hold presses from before we were listening */
	int64_t update_due, scan_due, scrub_due;
	int64_t retry_at;
};

/* Starts afresh on a newly opened port. An offline channel reports when the chip has answered. */
void channel_start(struct channel *channel, int64_t epoch, bool offline);

/* Under the lock: takes what it can from the mailbox, and says what is due. */
struct agenda channel_plan(struct channel *channel, int64_t now);
/* Without the lock: one step of a task that is due. */
void channel_run(struct channel *channel, enum task task);
/* Under the lock: posts any change of state. Returns whether the main thread has work. */
bool channel_report(struct channel *channel);
/* Under the lock, between steps: whether there is a frame to wait for. */
bool channel_is_behind(const struct channel *channel);
