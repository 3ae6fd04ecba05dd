/* SPDX-License-Identifier: MIT */
#include "mqtt/mqtt.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "mqtt/announcer.h"
#include "mqtt/commands.h"
#include "mqtt/connection.h"
#include "mqtt/receipts.h"
#include "mqtt/settings.h"
#include "mqtt/states.h"
#include "mqtt/subscriptions.h"
#include "mqtt/topic.h"
#include "panel/view.h"

#define SOURCE_PAYLOAD_MAX (64 * 1024)
#define TWIN_ANSWER_TIME (2 * NS_PER_S)
#define RESEND_FIRST (2 * NS_PER_S)
#define RESEND_LONGEST (60 * NS_PER_S)

struct mqtt {
	struct node *node;
	struct mqtt_config config;
	struct observer observer;
	struct connection *connection;
	struct states *states;
	struct announcer *announcer;
	struct subscriptions *subscriptions;
	struct commands *commands;
	struct receipts *receipts;
	struct log_latch twin_latch;
	struct log_latch problem_latch;
	struct timer resend_timer; /* runs while the broker drops something */
	int64_t resend_delay;
};

static void introduce(struct mqtt *mqtt)
{
	connection_publish_under_node(mqtt->connection, connection_client_id(mqtt->connection),
				      false, "instance");
}

/*
 * Each daemon introduces itself when it connects. An introduction that is not ours comes from a
 * twin, which we answer so that it knows too. Answers are marked, or they would never end.
 */
static void on_instance(struct mqtt *mqtt, const struct message *message)
{
	const char *id = connection_client_id(mqtt->connection);
	size_t length = strcspn(message->payload, " ");
	char *answer;

	if (message->replayed || length == 0 ||
	    (length == strlen(id) && strncmp(message->payload, id, length) == 0))
		return;
	log_once(&mqtt->twin_latch,
		 "mqtt: another daemon (client %.*s) has the same node name, \"%s\"; "
		 "give each its own name in [daemon]",
		 (int)MIN(length, 64), message->payload, node_name(mqtt->node));
	announcer_leave_retained(mqtt->announcer);
	if (message->payload[length] || !connection_ready(mqtt->connection))
		return;
	answer = xasprintf("%s here", id);
	connection_publish_under_node(mqtt->connection, answer, false, "instance");
	free(answer);
}

static void on_node_status(struct mqtt *mqtt, const struct message *message)
{
	/* Perhaps a twin, whose panels we must not take for ones that we have lost. */
	if (message->replayed && message_is(message, "online"))
		announcer_schedule(mqtt->announcer, TWIN_ANSWER_TIME);
	/* The late will of our last run, or a twin that has left. */
	if (!message->replayed && message_is(message, "offline")) {
		states_publish_all(mqtt->states);
		announcer_schedule(mqtt->announcer, 0);
	}
}

static void on_birth(struct mqtt *mqtt, const struct message *message)
{
	if (message->replayed || !message_is(message, "online") || !mqtt->config.discovery)
		return;
	announcer_answer_birth(mqtt->announcer);
	states_publish_all(mqtt->states);
}

static void feed(struct mqtt *mqtt, const struct message *message)
{
	struct topic_message fed = {
		.topic = message->topic,
		.payload = message->size > SOURCE_PAYLOAD_MAX ? NULL : message->payload,
		.size = message->size,
		.replayed = message->replayed,
	};

	node_feed(mqtt->node, &fed);
}

/* A message under this node or under "all" that is no command. err is for a ROUTE_MISTAKE. */
static void on_own_topic(struct mqtt *mqtt, enum route_kind kind, const struct route *route,
			 const struct message *message, struct error *err)
{
	/* A wildcard that happens to cover our own topics does not change what they mean. */
	bool is_a_source = subscriptions_name(mqtt->subscriptions, message->topic);

	switch (kind) {
	case ROUTE_MISTAKE:
		if (!is_a_source)
			commands_refuse(mqtt->commands, message, err);
		break;
	case ROUTE_KEY:
		/* Our events are JSON objects, so a word is a command that lacks its ending. */
		if (message->size && message->payload[0] != '{') {
			error_set(err, ERROR_NOT_FOUND, NULL, "a command's topic ends in /set");
			commands_refuse(mqtt->commands, message, err);
		}
		break;
	case ROUTE_PANEL:
		if (message->replayed && !is_a_source)
			announcer_found_panel(mqtt->announcer, route->panel);
		break;
	case ROUTE_STATUS:
		on_node_status(mqtt, message);
		break;
	case ROUTE_INSTANCE:
		on_instance(mqtt, message);
		break;
	default:
		break;
	}
}

static void on_message(void *context, const struct message *message)
{
	struct mqtt *mqtt = context;
	bool repeat = subscriptions_repeat(mqtt->subscriptions, message);
	struct route route;
	struct error err;
	enum route_kind kind = topic_route(mqtt->config.prefix, node_name(mqtt->node),
					   message->topic, &route, &err);

	receipts_take(mqtt->receipts, message);
	if (message->replayed)
		commands_count_replay(mqtt->commands, strlen(message->topic) + message->size);
	if (!repeat && subscriptions_follow(mqtt->subscriptions, message->topic))
		feed(mqtt, message);

	if (strcmp(message->topic, mqtt->config.birth_topic) == 0)
		on_birth(mqtt, message);
	else if (kind == ROUTE_COMMAND)
		commands_take(mqtt->commands, &route, message);
	else if (kind == ROUTE_FOREIGN)
		announcer_read_back(mqtt->announcer, message);
	else if (!repeat)
		on_own_topic(mqtt, kind, &route, message, &err);
}

/* Nothing tells us when the broker's rules have been mended, so try again now and then. */
static void resend(void *context)
{
	struct mqtt *mqtt = context;

	introduce(mqtt);
	states_publish_all(mqtt->states);
	announcer_schedule(mqtt->announcer, 0);
	mqtt->resend_delay = MIN(2 * mqtt->resend_delay, RESEND_LONGEST);
	timer_set(&mqtt->resend_timer, monotonic_ns() + mqtt->resend_delay);
}

/* Tells the log and the status what the broker refuses or drops, while we are logged in. */
static void report_health(void *context)
{
	struct mqtt *mqtt = context;
	const char *refused = subscriptions_problem(mqtt->subscriptions);
	char *dropped = receipts_problem(mqtt->receipts);
	const char *problem = refused ? refused : dropped;

	if (problem)
		log_once(&mqtt->problem_latch, "mqtt: %s:%u: %s", mqtt->config.host,
			 mqtt->config.port, problem);
	else if (log_latch_clear(&mqtt->problem_latch))
		log_info("mqtt: the broker no longer refuses or drops anything");
	/* Without its status topic, the node is offline to everyone else. */
	node_warn_of_broker(
		mqtt->node, problem,
		receipts_missing(mqtt->receipts, connection_status_topic(mqtt->connection)));

	if (dropped) {
		timer_advance(&mqtt->resend_timer, monotonic_ns() + mqtt->resend_delay);
	} else {
		timer_stop(&mqtt->resend_timer);
		mqtt->resend_delay = RESEND_FIRST;
	}
	free(dropped);
}

static void on_up(void *context)
{
	struct mqtt *mqtt = context;

	log_latch_clear(&mqtt->problem_latch);
	mqtt->resend_delay = RESEND_FIRST;
	subscriptions_reset(mqtt->subscriptions);
	subscriptions_follow_config(mqtt->subscriptions);
	if (mqtt->config.discovery)
		subscriptions_request(mqtt->subscriptions, mqtt->config.birth_topic);
	announcer_start(mqtt->announcer);
	commands_start(mqtt->commands);
	introduce(mqtt);
	states_publish_all(mqtt->states);
	node_set_broker(mqtt->node, &mqtt->config, NULL);
}

static void on_down(void *context, const char *fault)
{
	struct mqtt *mqtt = context;

	receipts_reset(mqtt->receipts);
	timer_stop(&mqtt->resend_timer);
	node_set_broker(mqtt->node, &mqtt->config, fault);
}

static void on_subscribed(void *context, int id, bool granted)
{
	struct mqtt *mqtt = context;

	subscriptions_answered(mqtt->subscriptions, id, granted);
	if (subscriptions_settled(mqtt->subscriptions))
		report_health(mqtt);
}

static void on_synced(void *context, int id)
{
	struct mqtt *mqtt = context;

	commands_synced(mqtt->commands, id);
	receipts_synced(mqtt->receipts, id);
}

static void on_published(void *context, const char *topic, size_t size, bool retain)
{
	struct mqtt *mqtt = context;

	receipts_expect(mqtt->receipts, topic, size, retain);
}

static void on_drained(void *context)
{
	struct mqtt *mqtt = context;

	announcer_resume(mqtt->announcer);
	states_flush(mqtt->states);
}

static void on_state(void *context, const struct panel *panel)
{
	struct mqtt *mqtt = context;

	states_note_change(mqtt->states, panel);
	announcer_note_change(mqtt->announcer, panel);
}

static void on_key(void *context, const struct panel *panel, const char *key, const char *event)
{
	struct mqtt *mqtt = context;

	/* Better lost than late. */
	if (connection_ready(mqtt->connection))
		connection_publish_under_node(mqtt->connection, event, false, "%s/keys/%s",
					      panel_config(panel)->name, key);
}

static void on_configured(void *context)
{
	struct mqtt *mqtt = context;

	states_follow_config(mqtt->states);
	subscriptions_follow_config(mqtt->subscriptions);
	announcer_follow_config(mqtt->announcer);
}

struct mqtt *mqtt_start(struct loop *loop, struct node *node, const struct mqtt_config *config,
			struct retained *retained, struct error *err)
{
	static const struct connection_listener listener = {
		.up = on_up,
		.down = on_down,
		.message = on_message,
		.subscribed = on_subscribed,
		.synced = on_synced,
		.published = on_published,
		.drained = on_drained,
	};
	struct mqtt *mqtt;

	/* Never undone: a thread that is stuck in a name lookup may outlive mqtt_stop(). */
	if (mosquitto_lib_init() != MOSQ_ERR_SUCCESS) {
		error_set(err, ERROR_SYSTEM, NULL, "cannot set up libmosquitto");
		return NULL;
	}
	mqtt = xcalloc(1, sizeof(*mqtt));
	mqtt->node = node;
	mqtt_config_copy(&mqtt->config, config);
	mqtt->connection = connection_open(loop, &mqtt->config, node_name(node), &listener, mqtt);
	mqtt->states = states_new(loop, node, mqtt->connection);
	mqtt->subscriptions = subscriptions_new(loop, node, mqtt->connection);
	mqtt->announcer = announcer_new(loop, node, mqtt->connection, mqtt->subscriptions,
					mqtt->states, &mqtt->config);
	mqtt->commands = commands_new(loop, node, mqtt->connection, mqtt->subscriptions,
				      &mqtt->config, retained);
	mqtt->receipts = receipts_new(loop, mqtt->connection, report_health, mqtt);
	timer_init(&mqtt->resend_timer, loop, resend, mqtt);
	mqtt->observer = (struct observer){
		.state = on_state,
		.key = on_key,
		.configured = on_configured,
		.context = mqtt,
	};
	node_observe(node, &mqtt->observer);
	node_set_broker(node, &mqtt->config, "connecting");
	return mqtt;
}

void mqtt_set_http_url(struct mqtt *mqtt, const char *url)
{
	announcer_set_http_url(mqtt->announcer, url);
}

bool mqtt_matches(const struct mqtt *mqtt, const struct mqtt_config *config)
{
	return mqtt_config_equal(&mqtt->config, config);
}

void mqtt_stop(struct mqtt *mqtt)
{
	if (!mqtt)
		return;
	commands_finish(mqtt->commands);
	node_unobserve(&mqtt->observer);
	announcer_free(mqtt->announcer);
	states_free(mqtt->states);
	connection_close(mqtt->connection);
	timer_stop(&mqtt->resend_timer);
	receipts_free(mqtt->receipts);
	commands_free(mqtt->commands);
	subscriptions_free(mqtt->subscriptions);
	mqtt_config_clear(&mqtt->config);
	free(mqtt);
}
