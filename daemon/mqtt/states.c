/* SPDX-License-Identifier: MIT */
#include "mqtt/states.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "panel/view.h"

#define STATE_INTERVAL (100 * NS_PER_MS)

struct entry {
	const struct panel *panel;
	char name[NAME_SIZE];
	char *state; /* as last published; NULL if the broker may have neither it nor the status */
	bool online;
	bool changed;
	bool repeat; /* publish the state even if it is the same */
	int64_t not_before;
};

struct states {
	struct node *node;
	struct connection *connection;
	struct timer timer;
	struct entry *entries;
	size_t count;
	bool node_status_due;
};

static void publish(struct states *states, struct entry *entry, int64_t now)
{
	char *text = panel_state(entry->panel, false);
	bool online = panel_online(entry->panel);
	bool status_due = !entry->state || online != entry->online;

	if (!entry->state || entry->repeat || strcmp(text, entry->state) != 0) {
		connection_publish_under_node(states->connection, text, true, "%s/state",
					      entry->name);
		entry->not_before = now + STATE_INTERVAL;
	}
	if (status_due)
		connection_publish_under_node(states->connection, online ? "online" : "offline",
					      true, "%s/status", entry->name);
	entry->online = online;
	entry->changed = entry->repeat = false;
	free(entry->state);
	entry->state = text;
}

/* The changed panel that has waited longest, so that none starves on a slow connection. */
static struct entry *next_in_line(const struct states *states)
{
	struct entry *next = NULL;

	for (size_t i = 0; i < states->count; i++) {
		struct entry *entry = &states->entries[i];

		if (entry->changed && (!next || entry->not_before < next->not_before))
			next = entry;
	}
	return next;
}

void states_flush(struct states *states)
{
	int64_t now = monotonic_ns();

	while (connection_ready(states->connection)) {
		struct entry *entry = next_in_line(states);

		if (entry && entry->not_before <= now) {
			publish(states, entry, now);
			continue;
		}
		/* Last, so that whoever sees "online" has no stale state. */
		if (states->node_status_due)
			connection_publish_under_node(states->connection, "online", true, "status");
		states->node_status_due = false;
		timer_set(&states->timer, entry ? entry->not_before : NEVER);
		return;
	}
}

static void on_timer(void *context)
{
	states_flush(context);
}

void states_note_change(struct states *states, const struct panel *panel)
{
	for (size_t i = 0; i < states->count; i++) {
		struct entry *entry = &states->entries[i];

		if (entry->panel != panel || entry->changed)
			continue;
		entry->changed = true;
		timer_advance(&states->timer, entry->not_before);
	}
}

void states_repeat(struct states *states, const struct panel *panel)
{
	for (size_t i = 0; i < states->count; i++)
		if (states->entries[i].panel == panel)
			states->entries[i].repeat = true;
	states_note_change(states, panel);
}

void states_publish_all(struct states *states)
{
	for (size_t i = 0; i < states->count; i++) {
		struct entry *entry = &states->entries[i];

		free(entry->state);
		entry->state = NULL;
		entry->changed = true;
		entry->not_before = 0;
	}
	states->node_status_due = true;
	timer_set(&states->timer, 0);
}

static void free_entries(struct states *states)
{
	for (size_t i = 0; i < states->count; i++)
		free(states->entries[i].state);
	free(states->entries);
}

static struct entry take_entry(struct states *states, const char *name)
{
	struct entry taken = { 0 };

	for (size_t i = 0; i < states->count; i++) {
		if (strcmp(states->entries[i].name, name) == 0) {
			taken = states->entries[i];
			states->entries[i].state = NULL;
		}
	}
	memcpy(taken.name, name, sizeof(taken.name));
	return taken;
}

void states_follow_config(struct states *states)
{
	size_t count = node_panel_count(states->node);
	struct entry *entries = xcalloc(count, sizeof(*entries));

	for (size_t i = 0; i < count; i++) {
		const struct panel *panel = node_panel(states->node, i);

		entries[i] = take_entry(states, panel_config(panel)->name);
		entries[i].panel = panel;
		entries[i].changed = true;
	}
	free_entries(states);
	states->entries = entries;
	states->count = count;
	timer_set(&states->timer, 0);
}

struct states *states_new(struct loop *loop, struct node *node, struct connection *connection)
{
	struct states *states = xcalloc(1, sizeof(*states));

	states->node = node;
	states->connection = connection;
	timer_init(&states->timer, loop, on_timer, states);
	states_follow_config(states);
	return states;
}

void states_free(struct states *states)
{
	for (size_t i = 0; i < states->count; i++) {
		struct entry *entry = &states->entries[i];

		if (entry->changed && connection_ready(states->connection))
			publish(states, entry, 0);
		connection_publish_under_node(states->connection, "offline", true, "%s/status",
					      entry->name);
	}
	timer_stop(&states->timer);
	free_entries(states);
	free(states);
}
