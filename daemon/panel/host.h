/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "base/loop.h"

struct panel;

/* Hears what happens to the panels. Any callback may be NULL. None may run a command. */
struct observer {
	/* The state has changed, frames apart. This can come thousands of times a second. */
	void (*state)(void *context, const struct panel *panel);
	/* The LEDs have changed. */
	void (*frame)(void *context, const struct panel *panel);
	/* A gesture; event is its JSON text. */
	void (*key)(void *context, const struct panel *panel, const char *key, const char *event);
	/* What a restart must bring back may have changed. */
	void (*unsaved)(void *context);
	/* A panel has been added, and has shown nothing yet. */
	void (*added)(void *context, struct panel *panel);
	/* A panel is about to be freed, because the configuration no longer has it. */
	void (*removed)(void *context, const struct panel *panel);
	/* node_configure() has run: any panel may be new, changed or freed. */
	void (*configured)(void *context);
	/* node_status() has changed. */
	void (*status)(void *context);
	void *context;
	LIST_ENTRY(observer) entry;
};

/* What the node provides for its panels. They only read it. */
struct panel_host {
	struct loop *loop;
	struct links *links;
	struct reader *reader;
	LIST_HEAD(, observer) observers;
	bool configuring; /* the list of panels is being rebuilt, so observers must not walk it */
	bool broker_connected;
	unsigned broker_connections; /* so far */
	char *storage_warning;
};

#define TELL_OBSERVERS(host, callback, ...)                                   \
	do {                                                                  \
		struct observer *each;                                        \
		LIST_FOREACH(each, &(host)->observers, entry)                 \
			if (each->callback)                                   \
				each->callback(each->context, ##__VA_ARGS__); \
	} while (0)
