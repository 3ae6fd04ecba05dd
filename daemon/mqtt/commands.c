/* SPDX-License-Identifier: MIT */
#include "mqtt/commands.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "panel/command.h"

/* Long enough for the command's own effects to go out first. */
#define CHECK_DELAY (20 * NS_PER_MS)
#define CHECK_INTERVAL NS_PER_S
/* A check makes the broker replay all under the same subscription, so large ones are rarer. */
#define CHECK_BYTES_PER_S 8192
#define LAST_CHECK_WAIT (100 * NS_PER_MS)

/* A retained command for this node alone, which has been run during the present check. */
struct own_command {
	struct route route;
	struct message message; /* owns its strings */
	bool maybe_outdated;
};

struct commands {
	struct node *node;
	struct connection *connection;
	struct subscriptions *subscriptions;
	const struct mqtt_config *config;
	struct retained *retained;
	bool first_connection;

	struct timer check_timer;
	int check_id; /* of the connection_sync() that ends the check; 0 if none is under way */
	int64_t check_began; /* 0 for the one that comes with a connection */
	int64_t next_check;  /* at the earliest */
	size_t replayed_bytes;
	struct own_command *own;
	size_t own_count;
};

/* Of the process, which a reload does not begin again. */
static bool has_connected;

static void report_error(struct commands *commands, const char *topic, const struct error *err)
{
	json_object *body;

	log_debug("mqtt: %s: %s", topic, err->message);
	if (!connection_ready(commands->connection))
		return;
	body = json_from_error(err);
	json_add_string(json_object_object_get(body, "error"), "topic", topic);
	connection_publish_under_node(commands->connection, json_text(body), false, "error");
	json_object_put(body);
}

void commands_refuse(struct commands *commands, const struct message *message,
		     const struct error *err)
{
	if (!message->replayed || commands->first_connection)
		report_error(commands, message->topic, err);
}

static void run(struct commands *commands, const struct route *route, const struct message *message,
		bool maybe_outdated)
{
	struct command command = {
		.panel = route->panel,
		.resource = route->resource,
		.body = message->payload,
		.size = message->size,
		.replayed = message->replayed,
		.maybe_outdated = maybe_outdated,
	};
	struct error err;

	if (route->every_node && strcmp(route->panel, "all") != 0 &&
	    !node_find_panel(commands->node, route->panel, &err))
		return;
	if (command_run(commands->node, &command, &err) < 0)
		report_error(commands, message->topic, &err);
}

static void forget_own(struct commands *commands)
{
	for (size_t i = 0; i < commands->own_count; i++) {
		free((char *)commands->own[i].message.topic);
		free((char *)commands->own[i].message.payload);
	}
	free(commands->own);
	commands->own = NULL;
	commands->own_count = 0;
}

/*
 * A retained command for this node alone wins over one for every node. We subscribe in that order,
 * but a followed filter may have merged the two subscriptions, and then the order is the broker's.
 */
static void run_replayed(struct commands *commands, const struct route *route,
			 const struct message *message, bool maybe_outdated)
{
	struct own_command *own = commands->own;

	run(commands, route, message, maybe_outdated);
	if (route->every_node) {
		for (size_t i = 0; i < commands->own_count; i++)
			run(commands, &own[i].route, &own[i].message, own[i].maybe_outdated);
	} else if (commands->check_id && message->size <= BODY_MAX) {
		commands->own = xreallocarray(own, commands->own_count + 1, sizeof(*own));
		own = &commands->own[commands->own_count++];
		*own = (struct own_command){ *route, *message, maybe_outdated };
		own->message.topic = xstrdup(message->topic);
		own->message.payload = xmemdup0(message->payload, message->size);
	}
}

static void schedule_check(struct commands *commands)
{
	if (!commands->check_id && retained_needs_check(commands->retained))
		timer_advance(&commands->check_timer,
			      MAX(monotonic_ns() + CHECK_DELAY, commands->next_check));
}

void commands_take(struct commands *commands, const struct route *route,
		   const struct message *message)
{
	bool is_new;

	if (!message->replayed) {
		retained_note_live(commands->retained, message->topic, message->payload,
				   message->size);
		schedule_check(commands);
		run(commands, route, message, false);
		return;
	}
	is_new = retained_note_replay(commands->retained, message->topic, message->payload,
				      message->size);
	if (subscriptions_repeat(commands->subscriptions, message))
		return;
	/* At the start, a panel that has no settings yet takes even a command that is not new. */
	if (is_new || commands->first_connection)
		run_replayed(commands, route, message, !is_new);
}

/* Whatever is under a node, so that a mistyped topic gets an answer. */
static void request_node(struct commands *commands, const char *node)
{
	char *filter = xasprintf("%s/%s/#", commands->config->prefix, node);

	subscriptions_request(commands->subscriptions, filter);
	free(filter);
}

static void request_replay(struct commands *commands)
{
	forget_own(commands);
	request_node(commands, "all");
	request_node(commands, node_name(commands->node));
	subscriptions_flush(commands->subscriptions);
	commands->replayed_bytes = 0;
	commands->check_id = connection_sync(commands->connection);
	timer_stop(&commands->check_timer);
}

static void begin_check(void *context)
{
	struct commands *commands = context;

	commands->check_began = monotonic_ns();
	retained_begin_check(commands->retained);
	request_replay(commands);
}

void commands_count_replay(struct commands *commands, size_t size)
{
	commands->replayed_bytes += size;
}

void commands_synced(struct commands *commands, int id)
{
	int64_t pause = (int64_t)commands->replayed_bytes * (NS_PER_S / CHECK_BYTES_PER_S);

	if (id != commands->check_id)
		return;
	commands->check_id = 0;
	forget_own(commands);
	commands->next_check =
		commands->check_began ? commands->check_began + MAX(pause, CHECK_INTERVAL) : 0;
	retained_end_check(commands->retained);
	schedule_check(commands);
}

void commands_start(struct commands *commands)
{
	commands->first_connection = !has_connected;
	has_connected = true;
	commands->check_began = 0;
	retained_connected(commands->retained);
	request_replay(commands);
}

void commands_finish(struct commands *commands)
{
	int64_t deadline = monotonic_ns() + LAST_CHECK_WAIT;

	if (retained_needs_check(commands->retained))
		begin_check(commands);
	while (commands->check_id && connection_wait(commands->connection, deadline))
		continue;
}

struct commands *commands_new(struct loop *loop, struct node *node, struct connection *connection,
			      struct subscriptions *subscriptions, const struct mqtt_config *config,
			      struct retained *retained)
{
	struct commands *commands = xcalloc(1, sizeof(*commands));

	commands->node = node;
	commands->connection = connection;
	commands->subscriptions = subscriptions;
	commands->config = config;
	commands->retained = retained;
	timer_init(&commands->check_timer, loop, begin_check, commands);
	return commands;
}

void commands_free(struct commands *commands)
{
	timer_stop(&commands->check_timer);
	forget_own(commands);
	free(commands);
}
