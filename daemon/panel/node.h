/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json.h"
#include "config/config.h"
#include "panel/host.h"
#include "source/source.h"

/* This daemon's panels. Main thread only. */
struct node;

/* NULL and errno on failure. */
struct node *node_new(struct loop *loop, const char *name, bool trace);
/* Leaves each panel showing what its "shutdown" key asks for. After it, only save and free. */
void node_stop(struct node *node);
/* Stops the node if need be. Accepts NULL. */
void node_free(struct node *node);
/* Adds, changes and removes panels. config must last until the next call has returned. */
void node_configure(struct node *node, const struct config *config);

void node_observe(struct node *node, struct observer *observer);
void node_unobserve(struct observer *observer);

const char *node_name(const struct node *node);
size_t node_panel_count(const struct node *node);
size_t node_online_count(const struct node *node);
struct panel *node_panel(const struct node *node, size_t index);
struct panel *const *node_panels(const struct node *node);
/* The error suggests the nearest name. */
struct panel *node_find_panel(const struct node *node, const char *name, struct error *err);

/* A message on a topic that a page or an icon may follow. */
void node_feed(struct node *node, const struct topic_message *message);

/* Something that the saved state holds, outside the panels, has changed. */
void node_note_unsaved(struct node *node);

/* Tells how the broker is, for node_status(). fault is NULL while connected. */
void node_set_broker(struct node *node, const struct mqtt_config *config, const char *fault);
/* What a broker that we are logged in to refuses or drops, or NULL. If fatal, nothing works. */
void node_warn_of_broker(struct node *node, const char *warning, bool fatal);
/* Whether we are logged in, and it works. */
bool node_broker_connected(const struct node *node);
/* Shows in every panel's warnings. NULL clears it. */
void node_set_storage_warning(struct node *node, const char *warning);
/* Takes an array that names the settings which a reload could not apply. */
void node_set_needs_restart(struct node *node, json_object *settings);
void node_set_reload_failed(struct node *node, bool failed);
json_object *node_status(const struct node *node);

/* False if a refresh thread has been stuck for longer than limit. */
bool node_responsive(const struct node *node, int64_t limit);
