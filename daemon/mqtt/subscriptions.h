/* SPDX-License-Identifier: MIT */
#pragma once

#include "mqtt/connection.h"
#include "panel/node.h"

/*
 * All that the daemon subscribes to. A broker may send a message once for each subscription that
 * matches it, and nothing marks the copies. So no two subscriptions may overlap, and filters that
 * do are replaced by one that covers them all.
 */
struct subscriptions;

struct subscriptions *subscriptions_new(struct loop *loop, const struct node *node,
					struct connection *connection);
void subscriptions_free(struct subscriptions *subscriptions);

/* Forgets every subscription, as the broker does when a connection ends. */
void subscriptions_reset(struct subscriptions *subscriptions);
/*
 * Adds a filter that the daemon needs for itself. The broker replays what it has retained there,
 * also if we were subscribed already.
 */
void subscriptions_request(struct subscriptions *subscriptions, const char *filter);
/* Subscribes to what pages and icons follow now, and has the retained values replayed. */
void subscriptions_follow_config(struct subscriptions *subscriptions);
/* Sends the changes now. Otherwise they go out together, on the loop's next turn. */
void subscriptions_flush(struct subscriptions *subscriptions);
/* The broker has answered the subscription of this id. */
void subscriptions_answered(struct subscriptions *subscriptions, int id, bool granted);
/* Whether it has answered the last one that we sent. */
bool subscriptions_settled(const struct subscriptions *subscriptions);

/* Whether a page or an icon follows this topic. */
bool subscriptions_follow(const struct subscriptions *subscriptions, const char *topic);
/* Whether one does so by its very name, without a wildcard. */
bool subscriptions_name(const struct subscriptions *subscriptions, const char *topic);
/* Whether the message is a second replay, which only subscriptions_request() has asked for. */
bool subscriptions_repeat(const struct subscriptions *subscriptions, const struct message *message);
/* Names a filter that the broker has refused. NULL if there is none. */
const char *subscriptions_problem(const struct subscriptions *subscriptions);
