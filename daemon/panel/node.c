/* SPDX-License-Identifier: MIT */
#include "panel/node.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock-step.h"
#include "base/utf8.h"
#include "panel/panel.h"

#define FAREWELL_TIME (300 * NS_PER_MS)

struct node {
	struct panel_host host;
	char *name;
	struct panel **panels;
	size_t panel_count;
	struct clock_step clock_step;
	json_object *broker;
	json_object *needs_restart;
	bool reload_failed;
};

static void on_clock_step(void *context)
{
	struct node *node = context;

	for (size_t i = 0; i < node->panel_count; i++)
		panel_tick(node->panels[i]);
	/* A deadline from this run is saved as a wall-clock time, which has just changed. */
	TELL_OBSERVERS(&node->host, unsaved);
}

struct node *node_new(struct loop *loop, const char *name, bool trace)
{
	struct node *node = xcalloc(1, sizeof(*node));

	node->name = xstrdup(name);
	node->host.loop = loop;
	node->host.reader = reader_new(loop);
	node_set_broker(node, NULL, NULL);
	node->host.links = links_new(loop, trace);
	if (!node->host.links ||
	    clock_step_start(&node->clock_step, loop, on_clock_step, node) < 0) {
		node_free(node);
		return NULL;
	}
	return node;
}

/* The panel's place in a new configuration, or NULL. */
static const struct panel_config *successor(const struct panel *panel, const struct config *config)
{
	return config_panel(config, panel_config(panel)->name);
}

static bool must_close_link(const struct panel *panel, const struct config *config)
{
	const struct panel_config *next = successor(panel, config);

	return panel_link(panel) && !(next && link_matches(panel_link(panel), &next->link));
}

/* All at once and before any is opened, since panels may be trading their pins. */
static void close_outdated_links(struct node *node, const struct config *config)
{
	bool any = false;

	for (size_t i = 0; i < node->panel_count; i++) {
		if (must_close_link(node->panels[i], config)) {
			panel_show_farewell(node->panels[i]);
			any = true;
		}
	}
	if (any)
		links_flush(node->host.links, monotonic_ns() + FAREWELL_TIME);
	for (size_t i = 0; i < node->panel_count; i++)
		if (must_close_link(node->panels[i], config))
			panel_stop(node->panels[i]);
}

void node_configure(struct node *node, const struct config *config)
{
	struct panel **panels = xcalloc(config->panel_count, sizeof(struct panel *));

	node->host.configuring = true;
	close_outdated_links(node, config);
	for (size_t i = 0; i < node->panel_count; i++) {
		const struct panel_config *next = successor(node->panels[i], config);

		if (next) {
			panels[next - config->panels] = node->panels[i];
			panel_configure(node->panels[i], next);
		} else {
			TELL_OBSERVERS(&node->host, removed, node->panels[i]);
			panel_free(node->panels[i]);
		}
	}
	for (size_t i = 0; i < config->panel_count; i++) {
		if (!panels[i]) {
			panels[i] = panel_new(&node->host, &config->panels[i]);
			TELL_OBSERVERS(&node->host, added, panels[i]);
		}
		panel_start(panels[i]);
	}
	free(node->panels);
	node->panels = panels;
	node->panel_count = config->panel_count;
	node->host.configuring = false;

	TELL_OBSERVERS(&node->host, configured);
	TELL_OBSERVERS(&node->host, unsaved);
}

void node_stop(struct node *node)
{
	close_outdated_links(node, &(struct config){ 0 });
}

void node_free(struct node *node)
{
	if (!node)
		return;
	node_configure(node, &(struct config){ 0 });
	clock_step_stop(&node->clock_step);
	if (node->host.links)
		links_free(node->host.links);
	reader_free(node->host.reader);
	json_object_put(node->broker);
	json_object_put(node->needs_restart);
	free(node->host.storage_warning);
	free(node->panels);
	free(node->name);
	free(node);
}

void node_observe(struct node *node, struct observer *observer)
{
	LIST_INSERT_HEAD(&node->host.observers, observer, entry);
}

void node_unobserve(struct observer *observer)
{
	LIST_REMOVE(observer, entry);
}

const char *node_name(const struct node *node)
{
	return node->name;
}

size_t node_panel_count(const struct node *node)
{
	return node->panel_count;
}

size_t node_online_count(const struct node *node)
{
	size_t online = 0;

	for (size_t i = 0; i < node->panel_count; i++)
		online += !link_fault(panel_link(node->panels[i]));
	return online;
}

struct panel *node_panel(const struct node *node, size_t index)
{
	return node->panels[index];
}

struct panel *const *node_panels(const struct node *node)
{
	return node->panels;
}

struct panel *node_find_panel(const struct node *node, const char *name, struct error *err)
{
	struct suggestion suggestion = { .word = name };

	for (size_t i = 0; i < node->panel_count; i++)
		if (strcmp(panel_config(node->panels[i])->name, name) == 0)
			return node->panels[i];

	for (size_t i = 0; i < node->panel_count; i++)
		suggestion_offer(&suggestion, panel_config(node->panels[i])->name);
	error_set(err, ERROR_NOT_FOUND, "panel", "no panel \"%.64s\"%s", name,
		  suggestion_phrase(&suggestion));
	return NULL;
}

void node_feed(struct node *node, const struct topic_message *message)
{
	for (size_t i = 0; i < node->panel_count; i++)
		panel_feed(node->panels[i], message);
}

void node_note_unsaved(struct node *node)
{
	TELL_OBSERVERS(&node->host, unsaved);
}

static void warnings_changed(struct node *node)
{
	for (size_t i = 0; i < node->panel_count; i++)
		TELL_OBSERVERS(&node->host, state, node->panels[i]);
}

void node_set_storage_warning(struct node *node, const char *warning)
{
	if (same_string(warning, node->host.storage_warning))
		return;
	free(node->host.storage_warning);
	node->host.storage_warning = xstrdup_or_null(warning);
	if (node->host.storage_warning)
		utf8_repair(node->host.storage_warning);
	warnings_changed(node);
}

void node_set_broker(struct node *node, const struct mqtt_config *config, const char *fault)
{
	node->host.broker_connections += config && !fault && !node->host.broker_connected;
	node->host.broker_connected = config && !fault;
	json_object_put(node->broker);
	node->broker = json_object_new_object();
	json_add_bool(node->broker, "enabled", config != NULL);
	json_add_bool(node->broker, "connected", node->host.broker_connected);
	if (config) {
		json_add_string(node->broker, "host", config->host);
		json_add_int(node->broker, "port", config->port);
		json_add_string(node->broker, "prefix", config->prefix);
	}
	if (fault)
		json_add_string(node->broker, "reason", fault);
	TELL_OBSERVERS(&node->host, status);
	warnings_changed(node);
}

void node_warn_of_broker(struct node *node, const char *warning, bool fatal)
{
	const char *member = fatal ? "reason" : "warning";
	json_object *before = json_object_object_get(node->broker, member);

	if (fatal != node_broker_connected(node) &&
	    same_string(json_object_get_string(before), warning))
		return;
	json_object_object_del(node->broker, "reason");
	json_object_object_del(node->broker, "warning");
	json_add_bool(node->broker, "connected", !fatal);
	if (warning)
		json_add_string(node->broker, member, warning);
	TELL_OBSERVERS(&node->host, status);
}

bool node_broker_connected(const struct node *node)
{
	return json_object_get_boolean(json_object_object_get(node->broker, "connected"));
}

void node_set_needs_restart(struct node *node, json_object *settings)
{
	json_object_put(node->needs_restart);
	node->needs_restart = settings;
	TELL_OBSERVERS(&node->host, status);
}

void node_set_reload_failed(struct node *node, bool failed)
{
	node->reload_failed = failed;
	TELL_OBSERVERS(&node->host, status);
}

json_object *node_status(const struct node *node)
{
	json_object *status = json_object_new_object(), *names;

	json_add_string(status, "name", node->name);
	json_add_string(status, "version", PACKAGE_VERSION);
	names = json_add(status, "panels", json_object_new_array());
	for (size_t i = 0; i < node->panel_count; i++)
		json_append_string(names, panel_config(node->panels[i])->name);
	json_add(status, "mqtt", json_object_get(node->broker));
	if (node->needs_restart && json_object_array_length(node->needs_restart))
		json_add(status, "needs_restart", json_object_get(node->needs_restart));
	if (node->reload_failed)
		json_add_bool(status, "reload_failed", true);
	return status;
}

bool node_responsive(const struct node *node, int64_t limit)
{
	return links_responsive(node->host.links, limit);
}
