/* SPDX-License-Identifier: MIT */
#pragma once

#include "panel/node.h"

/*
 * Remembers which retained MQTT commands paneld has seen, so that it can tell them from those
 * that were published while it was away.
 *
 * A live message does not say whether the broker has retained it. So it counts as possibly
 * retained until a check, in which the broker replays all that it holds, has settled that.
 */
struct retained;

struct retained *retained_new(struct node *node);
void retained_free(struct retained *retained);

/* Reads and adds the member "retained" of the state file. Loading passes over any flaw. */
void retained_load(struct retained *retained, json_object *file);
void retained_save(struct retained *retained, json_object *file);

void retained_note_live(struct retained *retained, const char *topic, const char *payload,
			size_t size);
/* Returns whether the command is certain to be one that paneld has not seen before. */
bool retained_note_replay(struct retained *retained, const char *topic, const char *payload,
			  size_t size);

/* A connection is up, and the broker is about to replay what it holds. That begins a check. */
void retained_connected(struct retained *retained);
/* Whether live commands have come since the last check began. */
bool retained_needs_check(const struct retained *retained);
void retained_begin_check(struct retained *retained);
/* The broker has replayed all that it holds. */
void retained_end_check(struct retained *retained);
