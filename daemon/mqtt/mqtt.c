/* SPDX-License-Identifier: MIT */
#include "mqtt/mqtt.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "mqtt/announcer.h"
#include "mqtt/connection.h"
#include "mqtt/settings.h"
#include "mqtt/states.h"
#include "mqtt/subscriptions.h"
#include "mqtt/topic.h"
#include "panel/command.h"
#include "panel/view.h"

#define SOURCE_PAYLOAD_MAX (64 * 1024)
#define TWIN_ANSWER_TIME (2 * NS_PER_S)

struct mqtt {
	struct node *node;
	struct mqtt_config config;
	struct observer observer;
	struct connection *connection;
	struct states *states;
	struct announcer *announcer;
	struct subscriptions *subscriptions;
	bool first_connection;
	struct log_latch twin_latch;
	struct log_latch problem_latch;
};

/* Of the process, which a reload does not begin again. */
static bool has_connected;

static void report_error(struct mqtt *mqtt, const char *topic, const struct error *err)
{
	json_object *body;

	log_debug("mqtt: %s: %s", topic, err->message);
	if (!connection_ready(mqtt->connection))
		return;
	body = json_from_error(err);
	json_add_string(json_object_object_get(body, "error"), "topic", topic);
	connection_publish_under_node(mqtt->connection, json_text(body), false, "error");
	json_object_put(body);
}

static void run_command(struct mqtt *mqtt, const struct route *route, const struct message *message)
{
	struct command command = {
		.panel = route->panel,
		.resource = route->resource,
		.body = message->payload,
		.size = message->size,
		.replayed = message->replayed,
	};
	struct error err;

	if (route->every_node && strcmp(route->panel, "all") != 0 &&
	    !node_find_panel(mqtt->node, route->panel, &err))
		return;
	if (command_run(mqtt->node, &command, &err) < 0)
		report_error(mqtt, message->topic, &err);
}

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
	int length = (int)MIN(strcspn(message->payload, " "), 64);
	char *answer;

	if (message->replayed || length == 0 || strncmp(message->payload, id, strlen(id)) == 0)
		return;
	log_once(&mqtt->twin_latch,
		 "mqtt: another daemon (client %.*s) has the same node name, \"%s\"; "
		 "give each its own name in [daemon]",
		 length, message->payload, node_name(mqtt->node));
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

static void on_message(void *context, const struct message *message)
{
	struct mqtt *mqtt = context;
	const char *topic = message->topic;
	bool followed = subscriptions_follow(mqtt->subscriptions, topic);
	/* A wildcard that happens to cover our own topics does not change what they mean. */
	bool is_a_source = subscriptions_name(mqtt->subscriptions, topic);
	bool repeat = subscriptions_repeat(mqtt->subscriptions, message);
	/* After a reconnection, what was retained has been seen, and may since have been undone. */
	bool news = !message->replayed || (mqtt->first_connection && !repeat);
	struct route route;
	struct error err;

	if (followed && !repeat)
		node_feed(mqtt->node, &(struct topic_message){ topic,
							       message->size > SOURCE_PAYLOAD_MAX
								       ? NULL
								       : message->payload,
							       message->size, message->replayed });
	if (strcmp(topic, mqtt->config.birth_topic) == 0) {
		on_birth(mqtt, message);
		return;
	}

	switch (topic_route(mqtt->config.prefix, node_name(mqtt->node), topic, &route, &err)) {
	case ROUTE_COMMAND:
		if (news)
			run_command(mqtt, &route, message);
		break;
	case ROUTE_MISTAKE:
		if (news && !is_a_source)
			report_error(mqtt, topic, &err);
		break;
	case ROUTE_KEY:
		/* Our events are JSON objects, so a word is a command that lacks its ending. */
		if (news && message->size && message->payload[0] != '{') {
			error_set(&err, ERROR_NOT_FOUND, NULL, "a command's topic ends in /set");
			report_error(mqtt, topic, &err);
		}
		break;
	case ROUTE_PANEL:
		if (message->replayed && !repeat && !is_a_source)
			announcer_found_panel(mqtt->announcer, route.panel);
		break;
	case ROUTE_STATUS:
		if (!repeat)
			on_node_status(mqtt, message);
		break;
	case ROUTE_INSTANCE:
		on_instance(mqtt, message);
		break;
	case ROUTE_FOREIGN:
		announcer_read_back(mqtt->announcer, message);
		break;
	case ROUTE_ERROR:
		break;
	}
}

static void subscribe_node(struct mqtt *mqtt, const char *node)
{
	char *filter = xasprintf("%s/%s/#", mqtt->config.prefix, node);

	subscriptions_request(mqtt->subscriptions, filter);
	free(filter);
}

static void on_up(void *context)
{
	struct mqtt *mqtt = context;

	mqtt->first_connection = !has_connected;
	has_connected = true;

	subscriptions_reset(mqtt->subscriptions);
	/* Everything, so that a mistyped topic gets an answer. What is for this node alone wins. */
	subscribe_node(mqtt, "all");
	subscribe_node(mqtt, node_name(mqtt->node));
	if (mqtt->config.discovery)
		subscriptions_request(mqtt->subscriptions, mqtt->config.birth_topic);
	announcer_start(mqtt->announcer);
	subscriptions_follow_config(mqtt->subscriptions);
	introduce(mqtt);
	states_publish_all(mqtt->states);
	node_set_broker(mqtt->node, &mqtt->config, NULL);
}

static void on_down(void *context, const char *fault)
{
	struct mqtt *mqtt = context;

	node_set_broker(mqtt->node, &mqtt->config, fault);
}

static void on_subscribed(void *context, int id, bool granted)
{
	struct mqtt *mqtt = context;

	subscriptions_answered(mqtt->subscriptions, id, granted);
	if (subscriptions_problem(mqtt->subscriptions))
		log_once(&mqtt->problem_latch, "mqtt: %s",
			 subscriptions_problem(mqtt->subscriptions));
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
			struct error *err)
{
	static const struct connection_listener listener = {
		.up = on_up,
		.down = on_down,
		.message = on_message,
		.subscribed = on_subscribed,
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
	mqtt->announcer =
		announcer_new(loop, node, mqtt->connection, mqtt->subscriptions, &mqtt->config);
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

bool mqtt_matches(const struct mqtt *mqtt, const struct mqtt_config *config)
{
	return mqtt_config_equal(&mqtt->config, config);
}

void mqtt_stop(struct mqtt *mqtt)
{
	if (!mqtt)
		return;
	node_unobserve(&mqtt->observer);
	announcer_free(mqtt->announcer);
	states_free(mqtt->states);
	connection_close(mqtt->connection);
	subscriptions_free(mqtt->subscriptions);
	mqtt_config_clear(&mqtt->config);
	free(mqtt);
}
