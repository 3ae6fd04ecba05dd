/* SPDX-License-Identifier: MIT */
#pragma once

#include "mqtt/subscriptions.h"
#include "mqtt/topic.h"
#include "state/retained.h"

/* Runs the commands that come over MQTT, and decides which of the retained ones still count. */
struct commands;

/* Borrows config and retained. */
struct commands *commands_new(struct loop *loop, struct node *node, struct connection *connection,
			      struct subscriptions *subscriptions, const struct mqtt_config *config,
			      struct retained *retained);
void commands_free(struct commands *commands);

/* On each connection: subscribes to the command topics, and sends all other subscriptions too. */
void commands_start(struct commands *commands);
/* Before the connection closes: learns what the broker has retained. Waits 100 ms at most. */
void commands_finish(struct commands *commands);

/* Takes a message whose topic is a ROUTE_COMMAND. */
void commands_take(struct commands *commands, const struct route *route,
		   const struct message *message);
/* Takes the size of each replayed message, on whatever topic. */
void commands_count_replay(struct commands *commands, size_t size);
/* Takes each answer to connection_sync(). */
void commands_synced(struct commands *commands, int id);
/* Says on the error topic what is wrong with a message; of a retained one, only at the start. */
void commands_refuse(struct commands *commands, const struct message *message,
		     const struct error *err);
