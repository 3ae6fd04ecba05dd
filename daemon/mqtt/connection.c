/* SPDX-License-Identifier: MIT */
#include "mqtt/connection.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "mqtt/client.h"
#include "mqtt/dial.h"
#include "mqtt/random.h"

#define RETRY_FIRST (250 * NS_PER_MS)
#define RETRY_LONGEST (30 * NS_PER_S)
#define STABLE_AFTER (10 * NS_PER_S) /* a connection that ends sooner counts as a failure */
#define FLAPPING 2		     /* so many of those in a row are one fault */
#define SLOW_DIAL (5 * NS_PER_S)
#define FAREWELL_WAIT (200 * NS_PER_MS)
#define INQUIRY_DELAY (250 * NS_PER_MS)
#define BACKLOG_MAX (64 * 1024)
#define SUBSCRIPTION_REFUSED 0x80

struct connection {
	struct loop *loop;
	const struct mqtt_config *config;
	const struct connection_listener *listener;
	void *context;
	char *client_id;
	char *root; /* PREFIX/NODE */
	char *status_topic;

	/* One of these two, or neither while waiting to try again. */
	struct dial *dial;
	struct mosquitto *client;
	struct timer timer; /* the next attempt, a slow dial or the keepalive, accordingly */

	struct watch watch;
	uint32_t events;
	size_t backlog; /* bytes given to the library since it last had nothing to send */
	int64_t up_since;
	int64_t retry;
	unsigned short_lives; /* connections in a row that ended before they were stable */
	int unacknowledged;   /* the id of the farewell */
	bool faulty;
	char *vague_fault;    /* of the last attempt, until an inquiry has looked into it */
	bool inquiry_in_vain; /* so make no other until the fault changes */
	struct log_latch fault_latch;
};

static void on_ready(void *context);

static void report_fault(struct connection *connection, const char *fault)
{
	log_once(&connection->fault_latch, "mqtt: not connected to %s:%u: %s",
		 connection->config->host, connection->config->port, fault);
	connection->faulty = true;
	connection->listener->down(connection->context, fault);
}

static void wait_to_dial(struct connection *connection, int64_t longest)
{
	/* The jitter keeps a fleet from returning to a restarted broker all at once. */
	int64_t delay = connection->retry / 2 + random_below(connection->retry / 2);

	timer_set(&connection->timer, monotonic_ns() + MIN(delay, longest));
	connection->retry = MIN(2 * connection->retry, RETRY_LONGEST);
}

static void retry_later(struct connection *connection, const char *fault)
{
	wait_to_dial(connection, RETRY_LONGEST);
	report_fault(connection, fault);
}

static void hang_up(struct connection *connection)
{
	watch_stop(&connection->watch);
	mosquitto_destroy(connection->client);
	connection->client = NULL;
	connection->events = 0;
	connection->backlog = 0;
}

static bool is_stable(const struct connection *connection)
{
	return monotonic_ns() - connection->up_since > STABLE_AFTER;
}

static void log_connected(struct connection *connection)
{
	log_latch_clear(&connection->fault_latch);
	log_info("mqtt: connected to %s:%u as %s", connection->config->host,
		 connection->config->port, connection->root);
}

static void lose(struct connection *connection, int code)
{
	const char *fault = client_strerror(code, errno);

	hang_up(connection);
	if (is_stable(connection)) {
		connection->retry = RETRY_FIRST;
		connection->short_lives = 0;
		log_latch_clear(&connection->fault_latch);
	} else if (++connection->short_lives >= FLAPPING) {
		fault = connection->config->client_id
				? "the broker hangs up soon after each login; check that no other "
				  "client has this client_id, then its limit on packet size, and "
				  "its access rules"
				: "the broker hangs up soon after each login; check its limit on "
				  "packet size, and its access rules";
	}
	retry_later(connection, fault);
}

static void update_watch(struct connection *connection)
{
	uint32_t events = EPOLLIN | (mosquitto_want_write(connection->client) ? EPOLLOUT : 0);

	if (events == connection->events)
		return;
	watch_stop(&connection->watch);
	/* Should this fail, the broker goes unheard and the keepalive ends the connection. */
	watch_start(&connection->watch, connection->loop, mosquitto_socket(connection->client),
		    events, on_ready, connection);
	connection->events = events;
}

static void on_ready(void *context)
{
	struct connection *connection = context;
	bool was_ready = connection_ready(connection);
	int code = client_transfer(connection->client);

	if (code != MOSQ_ERR_SUCCESS) {
		lose(connection, code);
		return;
	}
	/* A broker that uses Nagle's algorithm holds the next command until this one is ACKed. */
	setsockopt(connection->watch.fd, IPPROTO_TCP, TCP_QUICKACK, &(int){ 1 }, sizeof(int));
	update_watch(connection);
	if (mosquitto_want_write(connection->client))
		return;
	connection->backlog = 0;
	if (!was_ready)
		connection->listener->drained(connection->context);
}

static void on_message(UNUSED struct mosquitto *client, void *context,
		       const struct mosquitto_message *received)
{
	struct connection *connection = context;
	struct message message = {
		.topic = received->topic,
		.payload = received->payload ? received->payload : "",
		.size = received->payloadlen,
		.replayed = received->retain,
	};

	connection->listener->message(connection->context, &message);
}

static void on_subscribed(UNUSED struct mosquitto *client, void *context, int id, int count,
			  const int *granted)
{
	struct connection *connection = context;

	connection->listener->subscribed(connection->context, id,
					 count > 0 && granted[0] < SUBSCRIPTION_REFUSED);
}

static void on_unsubscribed(UNUSED struct mosquitto *client, void *context, int id)
{
	struct connection *connection = context;

	connection->listener->synced(connection->context, id);
}

static void keep_alive(struct connection *connection)
{
	int64_t period = connection->config->keepalive_s * NS_PER_S;
	int code = mosquitto_loop_misc(connection->client);

	if (code != MOSQ_ERR_SUCCESS) {
		lose(connection, code);
		return;
	}
	if (connection->short_lives >= FLAPPING && is_stable(connection)) {
		connection->short_lives = 0;
		log_connected(connection);
	}
	update_watch(connection);
	/* A ping is then a quarter of a period late at most, and a broker allows a half. */
	timer_set(&connection->timer, period ? monotonic_ns() + period / 4 : NEVER);
}

/* Whether closing the socket throws away what the kernel has not delivered. */
static void discard_on_close(struct mosquitto *client, bool discard)
{
	struct linger linger = { .l_onoff = discard };

	setsockopt(mosquitto_socket(client), SOL_SOCKET, SO_LINGER, &linger, sizeof(linger));
}

/* A vague fault is reported only after the next dial, an inquiry, has looked for its cause. */
static void on_dial_failed(struct connection *connection, const struct dial_result *result)
{
	char *vague_fault = connection->vague_fault;

	connection->short_lives = 0;
	connection->vague_fault = NULL;
	if (vague_fault) {
		connection->inquiry_in_vain = !result->fault;
		retry_later(connection, result->fault ? result->fault : vague_fault);
	} else if (result->vague && !connection->inquiry_in_vain) {
		connection->vague_fault = xstrdup(result->fault);
		wait_to_dial(connection, INQUIRY_DELAY);
	} else {
		connection->inquiry_in_vain &= result->vague;
		retry_later(connection, result->fault);
	}
	free(vague_fault);
}

static void on_dialled(void *context, const struct dial_result *result)
{
	struct connection *connection = context;
	struct mosquitto *client = result->client;

	connection->dial = NULL;
	if (!client) {
		on_dial_failed(connection, result);
		return;
	}
	connection->inquiry_in_vain = false;
	mosquitto_user_data_set(client, connection);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_subscribe_callback_set(client, on_subscribed);
	mosquitto_unsubscribe_callback_set(client, on_unsubscribed);
	/* Old key presses must not arrive when a broken network heals. */
	discard_on_close(client, true);

	connection->client = client;
	connection->up_since = monotonic_ns();
	connection->faulty = false;
	if (connection->short_lives < FLAPPING)
		log_connected(connection);
	timer_set(&connection->timer, 0);
	connection->listener->up(connection->context);
}

static void on_timer(void *context)
{
	struct connection *connection = context;

	if (connection->client) {
		keep_alive(connection);
	} else if (!connection->dial) {
		struct dial_request request = {
			.config = connection->config,
			.client_id = connection->client_id,
			.will_topic = connection->status_topic,
			.inquiry = connection->vague_fault != NULL,
		};

		timer_set(&connection->timer, monotonic_ns() + SLOW_DIAL);
		connection->dial = dial_start(connection->loop, &request, on_dialled, connection);
		if (!connection->dial)
			retry_later(connection, strerror(errno));
	} else if (!connection->faulty) {
		report_fault(connection, "no answer yet from the name server or the broker");
	}
}

/*
 * With the same id, two daemons of one name would keep throwing each other off. MQTT obliges a
 * broker to take ids of up to 23 characters, and this is no longer.
 */
static char *random_id(const char *node)
{
	return xasprintf("paneld-%.7s-%08x", node, (unsigned)random_below(UINT32_MAX));
}

struct connection *connection_open(struct loop *loop, const struct mqtt_config *config,
				   const char *node, const struct connection_listener *listener,
				   void *context)
{
	struct connection *connection = xcalloc(1, sizeof(*connection));

	connection->loop = loop;
	connection->config = config;
	connection->listener = listener;
	connection->context = context;
	connection->client_id = config->client_id ? xstrdup(config->client_id) : random_id(node);
	connection->root = xasprintf("%s/%s", config->prefix, node);
	connection->status_topic = xasprintf("%s/status", connection->root);
	connection->retry = RETRY_FIRST;
	timer_init(&connection->timer, loop, on_timer, connection);
	timer_set(&connection->timer, 0);
	return connection;
}

static void on_farewell_taken(UNUSED struct mosquitto *client, void *context, int id)
{
	struct connection *connection = context;

	if (id == connection->unacknowledged)
		connection->unacknowledged = 0;
}

/* A clean disconnection discards the will, so it has to wait for the broker to take its place. */
static void say_farewell(struct connection *connection)
{
	struct mosquitto *client = connection->client;
	int64_t deadline = monotonic_ns() + FAREWELL_WAIT;

	discard_on_close(client, false);
	mosquitto_message_callback_set(client, NULL);
	mosquitto_subscribe_callback_set(client, NULL);
	mosquitto_unsubscribe_callback_set(client, NULL);
	mosquitto_publish_callback_set(client, on_farewell_taken);
	if (mosquitto_publish(client, &connection->unacknowledged, connection->status_topic,
			      strlen("offline"), "offline", 1, true) != MOSQ_ERR_SUCCESS)
		return;
	while (connection->unacknowledged)
		if (!connection_wait(connection, deadline))
			return;
	mosquitto_disconnect(client);
}

void connection_close(struct connection *connection)
{
	timer_stop(&connection->timer);
	dial_cancel(connection->dial);
	if (connection->client)
		say_farewell(connection);
	hang_up(connection);
	free(connection->client_id);
	free(connection->vague_fault);
	free(connection->root);
	free(connection->status_topic);
	free(connection);
}

const char *connection_client_id(const struct connection *connection)
{
	return connection->client_id;
}

const char *connection_status_topic(const struct connection *connection)
{
	return connection->status_topic;
}

struct sockaddr_storage connection_own_address(const struct connection *connection)
{
	struct sockaddr_storage address = { 0 };

	if (connection->client)
		getsockname(mosquitto_socket(connection->client), (struct sockaddr *)&address,
			    &(socklen_t){ sizeof(address) });
	return address;
}

bool connection_ready(const struct connection *connection)
{
	return connection->client && connection->backlog < BACKLOG_MAX;
}

/* A write that fails here needs no handling: the socket turns readable, and on_ready() sees it. */
void connection_publish(struct connection *connection, const char *topic, const char *payload,
			bool retain)
{
	size_t size = strlen(payload);

	if (!connection->client)
		return;
	mosquitto_publish(connection->client, NULL, topic, (int)size, payload, 0, retain);
	if (mosquitto_want_write(connection->client))
		connection->backlog += strlen(topic) + size;
	update_watch(connection);
	connection->listener->published(connection->context, topic, size, retain);
}

void connection_publish_under_node(struct connection *connection, const char *payload, bool retain,
				   const char *path_format, ...)
{
	char path[3 * NAME_SIZE], *topic;
	va_list args;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);
	topic = xasprintf("%s/%s", connection->root, path);
	connection_publish(connection, topic, payload, retain);
	free(topic);
}

int connection_subscribe(struct connection *connection, const char *filter)
{
	int code, id = 0;

	if (!connection->client)
		return 0;
	code = mosquitto_subscribe(connection->client, &id, filter, 0);
	if (code == MOSQ_ERR_INVAL || code == MOSQ_ERR_MALFORMED_UTF8)
		log_warning("mqtt: cannot subscribe to \"%s\": it is not a valid topic", filter);
	update_watch(connection);
	return id;
}

void connection_unsubscribe(struct connection *connection, const char *filter)
{
	if (!connection->client)
		return;
	mosquitto_unsubscribe(connection->client, NULL, filter);
	update_watch(connection);
}

/* A broker must answer an UNSUBSCRIBE, even for a topic that we never subscribed to. */
int connection_sync(struct connection *connection)
{
	int id = 0;

	if (!connection->client)
		return 0;
	mosquitto_unsubscribe(connection->client, &id, connection->root);
	update_watch(connection);
	return id;
}

bool connection_wait(struct connection *connection, int64_t deadline)
{
	int64_t left = deadline - monotonic_ns();

	if (!connection->client || left <= 0)
		return false;
	if (client_wait(connection->client, (int)(left / NS_PER_MS) + 1) == MOSQ_ERR_SUCCESS)
		return true;
	hang_up(connection);
	return false;
}

bool message_is(const struct message *message, const char *payload)
{
	return message->size == strlen(payload) && strcmp(message->payload, payload) == 0;
}
