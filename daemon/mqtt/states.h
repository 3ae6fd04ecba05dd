/* SPDX-License-Identifier: MIT */
#pragma once

#include "mqtt/connection.h"
#include "panel/node.h"

/*
 * Keeps the retained state and status topics true. A change goes out at once; under a flood each
 * panel publishes ten times a second, and always ends on its last state.
 */
struct states;

struct states *states_new(struct loop *loop, struct node *node, struct connection *connection);
/* Reports every panel as offline. */
void states_free(struct states *states);

void states_note_change(struct states *states, const struct panel *panel);
/* Publishes the panel's state again, changed or not. Accepts NULL. */
void states_repeat(struct states *states, const struct panel *panel);
/* After node_configure(). */
void states_follow_config(struct states *states);
/* Publishes everything again, changed or not, and then that the node is online. */
void states_publish_all(struct states *states);
/* Publishes what is due, such as what a backlog has held up. */
void states_flush(struct states *states);
