/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/loop.h"
#include "config/config.h"

/*
 * Stays connected to the broker, on the main loop and without blocking it. Nothing is kept for
 * later: while it is down, publishing and subscribing do nothing.
 */
struct connection;

struct message {
	const char *topic;
	const char *payload; /* followed by a NUL, and may hold others */
	size_t size;
	bool replayed; /* the broker had retained it from before we subscribed */
};

/* Called from the loop or from connection_wait(), except for published(). */
struct connection_listener {
	void (*up)(void *context);
	/* Also for each attempt that fails. */
	void (*down)(void *context, const char *fault);
	void (*message)(void *context, const struct message *message);
	void (*subscribed)(void *context, int id, bool granted);
	/* The broker has answered the connection_sync() of this id. */
	void (*synced)(void *context, int id);
	/* Called from inside connection_publish(). */
	void (*published)(void *context, const char *topic, size_t size, bool retain);
	/* connection_ready() is true again, after a backlog. */
	void (*drained)(void *context);
};

/* Borrows config and the listener. */
struct connection *connection_open(struct loop *loop, const struct mqtt_config *config,
				   const char *node, const struct connection_listener *listener,
				   void *context);
/* Publishes "offline" if it can. Waits 200 ms at most. */
void connection_close(struct connection *connection);

/* Differs between any two daemons that are connected, even of one name. */
const char *connection_client_id(const struct connection *connection);
const char *connection_status_topic(const struct connection *connection);
/* Our end of the connection. Its family is AF_UNSPEC while there is none. */
struct sockaddr_storage connection_own_address(const struct connection *connection);
/* Up, and the broker is taking what we send. To bound the backlog, ask before publishing. */
bool connection_ready(const struct connection *connection);

/* An empty retained payload clears the topic. */
void connection_publish(struct connection *connection, const char *topic, const char *payload,
			bool retain);
/* The same, to a topic under PREFIX/NODE/. */
void connection_publish_under_node(struct connection *connection, const char *payload, bool retain,
				   const char *path_format, ...) PRINTF(4, 5);

/*
 * The broker replays what it has retained, even if we were subscribed already. Returns the id that
 * the listener's subscribed() will get.
 */
int connection_subscribe(struct connection *connection, const char *filter);
void connection_unsubscribe(struct connection *connection, const char *filter);

/*
 * Has the listener's synced() called, with the id returned, once the broker has read all that we
 * have sent so far. That needs no access right. Returns 0 while the connection is down.
 */
int connection_sync(struct connection *connection);
/* Serves the connection without the loop, for one step. False if it is down, or out of time. */
bool connection_wait(struct connection *connection, int64_t deadline);

bool message_is(const struct message *message, const char *payload);
