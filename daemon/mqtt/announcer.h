/* SPDX-License-Identifier: MIT */
#pragma once

#include "mqtt/connection.h"
#include "mqtt/states.h"
#include "mqtt/subscriptions.h"
#include "panel/node.h"

/*
 * Announces the panels to Home Assistant, and withdraws from it and from the broker whatever has
 * left the configuration. What an earlier run announced, it learns from the retained topics.
 */
struct announcer;

/* Borrows config. */
struct announcer *announcer_new(struct loop *loop, struct node *node, struct connection *connection,
				struct subscriptions *subscriptions, struct states *states,
				const struct mqtt_config *config);
void announcer_free(struct announcer *announcer);

/* Where the web page listens. Call this before the loop runs again. */
void announcer_set_http_url(struct announcer *announcer, const char *url);
/* The panel's pages may have changed. */
void announcer_note_change(struct announcer *announcer, const struct panel *panel);

/* On each connection: subscribes to our own documents, and announces once they are read. */
void announcer_start(struct announcer *announcer);
/* Announces again, after a delay or longer. */
void announcer_schedule(struct announcer *announcer, int64_t delay);
/* After node_configure(). */
void announcer_follow_config(struct announcer *announcer);
/* Makes an announcement that a backlog has held up. */
void announcer_resume(struct announcer *announcer);
/* Home Assistant has just connected, and may have missed anything. */
void announcer_answer_birth(struct announcer *announcer);

/* The broker has retained the state or the status of a panel of this name. */
void announcer_found_panel(struct announcer *announcer, const char *panel);
/* Takes note of a message if it is one of our retained documents. */
void announcer_read_back(struct announcer *announcer, const struct message *message);
/* What the broker has retained belongs to another daemon: leave it there. */
void announcer_leave_retained(struct announcer *announcer);
