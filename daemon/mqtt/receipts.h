/* SPDX-License-Identifier: MIT */
#pragma once

#include "mqtt/connection.h"

/*
 * Notices what the broker drops. MQTT 3.1.1 does not tell a publisher of that. But we subscribe
 * to every topic that we publish to, so each message must come back.
 */
struct receipts;

/* Calls changed() when the answers of the last two functions below may have changed. */
struct receipts *receipts_new(struct loop *loop, struct connection *connection,
			      void (*changed)(void *context), void *context);
void receipts_free(struct receipts *receipts);
/* Forgets everything, for a new connection. */
void receipts_reset(struct receipts *receipts);

/* We have published so many bytes to this topic. */
void receipts_expect(struct receipts *receipts, const char *topic, size_t size, bool retain);
/* Takes each message that arrives. */
void receipts_take(struct receipts *receipts, const struct message *message);
/* Takes each answer to connection_sync(). */
void receipts_synced(struct receipts *receipts, int id);

bool receipts_missing(const struct receipts *receipts, const char *topic);
/* Names a topic whose messages are dropped, and the cure. NULL if there is none. To free(). */
char *receipts_problem(const struct receipts *receipts);
