/* SPDX-License-Identifier: MIT */
#include "mqtt/receipts.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"

/* A broker with several threads may answer a later request before it passes on a message. */
#define PATIENCE (2 * NS_PER_S)

/* A topic whose latest message has not come back. */
struct receipt {
	char *topic;
	size_t size;
	int64_t since;
	bool is_event; /* not retained, so it is never sent again */
	bool missing;
	size_t missing_size; /* stays the same, so that the warning does too */
	TAILQ_ENTRY(receipt) entry;
};

struct receipts {
	struct connection *connection;
	void (*changed)(void *context);
	void *context;
	TAILQ_HEAD(, receipt) awaited;
	size_t largest_returned;
	struct timer timer;
	int sync_id; /* 0 unless we are waiting for connection_sync() */
	int64_t sync_time;
};

static struct receipt *find(const struct receipts *receipts, const char *topic)
{
	struct receipt *receipt;

	TAILQ_FOREACH(receipt, &receipts->awaited, entry) {
		if (strcmp(receipt->topic, topic) == 0)
			return receipt;
	}
	return NULL;
}

static void receipt_free(struct receipts *receipts, struct receipt *receipt)
{
	TAILQ_REMOVE(&receipts->awaited, receipt, entry);
	free(receipt->topic);
	free(receipt);
}

static void forget_events(struct receipts *receipts)
{
	struct receipt *receipt, *next;

	for (receipt = TAILQ_FIRST(&receipts->awaited); receipt; receipt = next) {
		next = TAILQ_NEXT(receipt, entry);
		if (receipt->is_event)
			receipt_free(receipts, receipt);
	}
}

static void settle(struct receipts *receipts, struct receipt *receipt)
{
	bool was_missing = receipt->missing;

	receipt_free(receipts, receipt);
	/* The broker's rules have been mended, but a lost key event cannot come back to show it. */
	if (was_missing)
		forget_events(receipts);
	if (TAILQ_EMPTY(&receipts->awaited))
		timer_stop(&receipts->timer);
	if (was_missing)
		receipts->changed(receipts->context);
}

void receipts_expect(struct receipts *receipts, const char *topic, size_t size, bool retain)
{
	struct receipt *receipt = find(receipts, topic);

	/* An empty message clears a topic that we no longer use. */
	if (size == 0) {
		if (receipt)
			settle(receipts, receipt);
		return;
	}
	if (!receipt) {
		receipt = xcalloc(1, sizeof(*receipt));
		receipt->topic = xstrdup(topic);
		receipt->since = monotonic_ns();
		TAILQ_INSERT_TAIL(&receipts->awaited, receipt, entry);
		timer_advance(&receipts->timer, receipt->since + PATIENCE);
	}
	receipt->size = size;
	receipt->is_event = !retain;
}

void receipts_take(struct receipts *receipts, const struct message *message)
{
	struct receipt *receipt = message->replayed ? NULL : find(receipts, message->topic);

	if (!receipt)
		return;
	receipts->largest_returned = MAX(receipts->largest_returned, message->size);
	/* With another size it is an earlier message, and the latest may still be on its way. */
	if (message->size == receipt->size)
		settle(receipts, receipt);
	else
		receipt->since = monotonic_ns();
}

static void set_timer(struct receipts *receipts)
{
	const struct receipt *receipt;

	TAILQ_FOREACH(receipt, &receipts->awaited, entry) {
		if (!receipt->missing)
			timer_advance(&receipts->timer, receipt->since + PATIENCE);
	}
}

/* A slow broker has dropped nothing, so judge only once it has answered a later request. */
static void on_timer(void *context)
{
	struct receipts *receipts = context;

	if (receipts->sync_id)
		return;
	receipts->sync_time = monotonic_ns();
	receipts->sync_id = connection_sync(receipts->connection);
}

void receipts_synced(struct receipts *receipts, int id)
{
	struct receipt *receipt;

	if (id != receipts->sync_id)
		return;
	receipts->sync_id = 0;
	/* After a slow answer, the broker gets the same time to pass on what it has just read. */
	if (monotonic_ns() - receipts->sync_time > PATIENCE) {
		timer_set(&receipts->timer, monotonic_ns() + PATIENCE);
		return;
	}
	TAILQ_FOREACH(receipt, &receipts->awaited, entry) {
		if (!receipt->missing && receipt->since + PATIENCE <= receipts->sync_time) {
			receipt->missing = true;
			receipt->missing_size = receipt->size;
		}
	}
	set_timer(receipts);
	receipts->changed(receipts->context);
}

bool receipts_missing(const struct receipts *receipts, const char *topic)
{
	const struct receipt *receipt = find(receipts, topic);

	return receipt && receipt->missing;
}

char *receipts_problem(const struct receipts *receipts)
{
	const struct receipt *receipt, *smallest = NULL;

	/* The smallest message is the one that a limit on size explains least. */
	TAILQ_FOREACH(receipt, &receipts->awaited, entry) {
		if (receipt->missing &&
		    (!smallest || receipt->missing_size < smallest->missing_size))
			smallest = receipt;
	}
	if (!smallest)
		return NULL;
	if (!receipts->largest_returned || smallest->missing_size <= receipts->largest_returned)
		return xasprintf("the broker drops what paneld publishes to %s; let this login "
				 "read and write that topic in the broker's access rules",
				 smallest->topic);
	return xasprintf("the broker drops the %zu bytes that paneld publishes to %s; raise its "
			 "limit on size (mosquitto's message_size_limit), or let this login read "
			 "and write that topic in its access rules",
			 smallest->missing_size, smallest->topic);
}

void receipts_reset(struct receipts *receipts)
{
	struct receipt *receipt, *next;

	for (receipt = TAILQ_FIRST(&receipts->awaited); receipt; receipt = next) {
		next = TAILQ_NEXT(receipt, entry);
		receipt_free(receipts, receipt);
	}
	timer_stop(&receipts->timer);
	receipts->largest_returned = 0;
	receipts->sync_id = 0;
}

struct receipts *receipts_new(struct loop *loop, struct connection *connection,
			      void (*changed)(void *context), void *context)
{
	struct receipts *receipts = xcalloc(1, sizeof(*receipts));

	receipts->connection = connection;
	receipts->changed = changed;
	receipts->context = context;
	TAILQ_INIT(&receipts->awaited);
	timer_init(&receipts->timer, loop, on_timer, receipts);
	return receipts;
}

void receipts_free(struct receipts *receipts)
{
	receipts_reset(receipts);
	free(receipts);
}
