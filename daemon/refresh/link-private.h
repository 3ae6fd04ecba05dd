/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "base/log.h"
#include "base/parse.h"
#include "refresh/worker.h"

/* What links.c, which opens links and gives them ports and threads, needs from link.c. */

struct link {
	struct links *links;
	char name[NAME_SIZE];
	struct link_config config;
	const struct link_listener *listener; /* NULL once closed */
	void *context;

	struct worker *worker;	   /* NULL exactly while the channel has no port */
	bool realtime;		   /* its thread counts towards the limit on such threads */
	int64_t backoff, retry_at; /* after the kernel has refused its lines */
	struct channel channel;
	struct link_stats stats;

	struct error fault;				     /* the message is empty while online */
	char place[PORT_TEXT_SIZE], warning[PORT_TEXT_SIZE]; /* of the last port */
	struct pace logged_pace;
	bool status_changed;
	uint64_t held;

	TAILQ_ENTRY(link) entry;
};

/* These note a change, and log it. fault is NULL for "online". */
void link_set_fault(struct link *link, const struct error *fault);
void link_set_warning(struct link *link, const char *warning);
void link_set_port(struct link *link, struct port *port);
/* Passes the refresh thread's reports to the listener. Returns whether the port is lost. */
bool link_deliver(struct link *link);
