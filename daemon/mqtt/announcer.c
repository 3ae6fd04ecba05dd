/* SPDX-License-Identifier: MIT */
#include "mqtt/announcer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "mqtt/discovery.h"
#include "mqtt/page-menu.h"
#include "mqtt/random.h"
#include "mqtt/roster.h"
#include "mqtt/web-link.h"
#include "panel/view.h"

#define READ_BACK_TIME (250 * NS_PER_MS)
#define GREETING_SPREAD NS_PER_S
/* Home Assistant can skip part of a document that follows another closely. */
#define TIDY_DELAY (2 * NS_PER_S)
/* Pages that are set together then make one document. */
#define MENU_DELAY (500 * NS_PER_MS)
/* The time that Home Assistant gets to take up a document. */
#define REPEAT_DELAY NS_PER_S
#define DOCUMENT_MAX (256 * 1024)
#define DOCUMENT_DEPTH 8
#define RECORDS_MAX (4 * PANELS_MAX)
#define REMOVALS_MAX 256

/* A panel that the broker or Home Assistant may know of. */
struct record {
	char panel[NAME_SIZE];
	char *topic;   /* of its document */
	bool retained; /* the broker has that document */
	bool awaited;  /* we have asked the broker for it, and not read it yet */
	struct roster roster;
	struct page_menu menu;
	int64_t published_at;
	struct timer menu_timer;   /* runs while the panel's pages may differ from the menu */
	struct timer repeat_timer; /* runs until the state has followed a new menu */
	struct announcer *announcer;
	LIST_ENTRY(record) entry;
};

struct announcer {
	struct loop *loop;
	struct node *node;
	struct connection *connection;
	struct subscriptions *subscriptions;
	struct states *states;
	const struct mqtt_config *config;
	char *http_url;
	LIST_HEAD(, record) records;
	size_t record_count;
	struct timer announce_timer;
	struct timer tidy_timer;
	bool disowned;
	bool due;
	bool greeted; /* Home Assistant is known to be listening */
	bool may_forget;
};

static void update_menu(void *context);
static void repeat_state(void *context);

static struct record *record_for(struct announcer *announcer, const char *panel)
{
	struct record *record;

	LIST_FOREACH(record, &announcer->records, entry) {
		if (strcmp(record->panel, panel) == 0)
			return record;
	}
	record = xcalloc(1, sizeof(*record));
	snprintf(record->panel, sizeof(record->panel), "%s", panel);
	record->topic = discovery_topic(announcer->config, node_name(announcer->node), panel);
	record->announcer = announcer;
	timer_init(&record->menu_timer, announcer->loop, update_menu, record);
	timer_init(&record->repeat_timer, announcer->loop, repeat_state, record);
	LIST_INSERT_HEAD(&announcer->records, record, entry);
	announcer->record_count++;
	return record;
}

static void record_free(struct announcer *announcer, struct record *record)
{
	LIST_REMOVE(record, entry);
	announcer->record_count--;
	timer_stop(&record->menu_timer);
	timer_stop(&record->repeat_timer);
	page_menu_clear(&record->menu);
	roster_clear(&record->roster);
	free(record->topic);
	free(record);
}

static void record_configured_panels(struct announcer *announcer)
{
	for (size_t i = 0; i < node_panel_count(announcer->node); i++)
		record_for(announcer, panel_config(node_panel(announcer->node, i))->name);
}

/* NULL if the panel has left the configuration. */
static const struct panel *panel_of(const struct announcer *announcer, const struct record *record)
{
	struct error ignored;

	return node_find_panel(announcer->node, record->panel, &ignored);
}

static void publish_document(struct announcer *announcer, struct record *record,
			     const struct panel *panel, bool with_removals)
{
	struct sockaddr_storage own_address = connection_own_address(announcer->connection);
	char *web_url = web_link(announcer->http_url, &own_address);
	json_object *document;

	record->published_at = monotonic_ns();
	if (page_menu_take(&record->menu, panel, record->published_at))
		timer_set(&record->repeat_timer, record->published_at + REPEAT_DELAY);
	document = discovery_document(announcer->config, node_name(announcer->node),
				      panel_config(panel), record->menu.names, web_url);
	free(web_url);
	if (with_removals)
		roster_add_removals(&record->roster, document);
	connection_publish(announcer->connection, record->topic, json_text(document), true);
	record->retained = true;
	json_object_put(document);
}

/* The select could not take the page's name from a state that came before the page was an option.
 */
static void repeat_state(void *context)
{
	struct record *record = context;

	states_repeat(record->announcer->states, panel_of(record->announcer, record));
}

static void update_menu(void *context)
{
	struct record *record = context;
	struct announcer *announcer = record->announcer;
	const struct panel *panel = panel_of(announcer, record);
	int64_t allowed =
		MAX(page_menu_next_change(&record->menu), record->published_at + TIDY_DELAY);

	/* An announcement that is due will carry the new menu. */
	if (!panel || announcer->due || !page_menu_is_stale(&record->menu, panel))
		return;
	if (monotonic_ns() < allowed)
		timer_set(&record->menu_timer, allowed);
	else if (connection_ready(announcer->connection))
		publish_document(announcer, record, panel, false);
	else
		announcer->due = true;
}

void announcer_note_change(struct announcer *announcer, const struct panel *panel)
{
	struct record *record;

	if (!announcer->config->discovery)
		return;
	LIST_FOREACH(record, &announcer->records, entry)
		if (record->menu_timer.deadline == NEVER &&
		    strcmp(record->panel, panel_config(panel)->name) == 0)
			timer_set(&record->menu_timer, monotonic_ns() + MENU_DELAY);
}

void announcer_set_http_url(struct announcer *announcer, const char *url)
{
	free(announcer->http_url);
	announcer->http_url = xstrdup(url);
}

static void withdraw_document(struct announcer *announcer, struct record *record)
{
	json_object *document = discovery_empty_document(announcer->config,
							 node_name(announcer->node), record->panel);

	roster_add_removals(&record->roster, document);
	/* Home Assistant warns of a device that is cleared twice, but not of removals repeated. */
	if (record->retained)
		connection_publish(announcer->connection, record->topic, "", true);
	else if (record->roster.count)
		connection_publish(announcer->connection, record->topic, json_text(document),
				   false);
	record->retained = false;
	json_object_put(document);
}

/* Returns how many things it removed. */
static size_t announce_one(struct announcer *announcer, struct record *record)
{
	const struct panel *panel = panel_of(announcer, record);

	if (panel && announcer->config->discovery)
		publish_document(announcer, record, panel, true);
	else
		withdraw_document(announcer, record);
	if (panel)
		return roster_removals(&record->roster);

	/* Last, since these are what leads a later run to the document. */
	connection_publish_under_node(announcer->connection, "", true, "%s/state", record->panel);
	connection_publish_under_node(announcer->connection, "", true, "%s/status", record->panel);
	return 1;
}

static void announce(void *context)
{
	struct announcer *announcer = context;
	struct record *record;
	size_t removals = 0;

	if (!connection_ready(announcer->connection))
		return;
	record_configured_panels(announcer);
	LIST_FOREACH(record, &announcer->records, entry)
		removals += announce_one(announcer, record);
	announcer->due = false;

	/* Home Assistant may be away, so removals are repeated until it has been heard from. */
	announcer->may_forget =
		announcer->greeted || !announcer->config->discovery || removals > REMOVALS_MAX;
	announcer->greeted = false;
	if (removals)
		timer_set(&announcer->tidy_timer, monotonic_ns() + TIDY_DELAY);
}

/* Leaves no trace of what was removed in the retained documents. */
static void tidy(void *context)
{
	struct announcer *announcer = context;
	struct record *record, *next;

	if (!connection_ready(announcer->connection)) {
		announcer->due = true;
		return;
	}
	for (record = LIST_FIRST(&announcer->records); record; record = next) {
		const struct panel *panel = panel_of(announcer, record);

		next = LIST_NEXT(record, entry);
		if (panel && record->retained && roster_removals(&record->roster))
			publish_document(announcer, record, panel, false);
		if (announcer->may_forget && panel)
			roster_forget_removals(&record->roster);
		else if (announcer->may_forget)
			record_free(announcer, record);
	}
}

void announcer_schedule(struct announcer *announcer, int64_t delay)
{
	struct timer *timer = &announcer->announce_timer;
	int64_t deadline = monotonic_ns() + delay;

	announcer->due = true;
	timer_stop(&announcer->tidy_timer);
	if (timer->deadline == NEVER || timer->deadline < deadline)
		timer_set(timer, deadline);
}

void announcer_resume(struct announcer *announcer)
{
	if (announcer->due)
		announcer_schedule(announcer, 0);
}

static void ask_for_document(struct announcer *announcer, struct record *record)
{
	record->awaited = true;
	subscriptions_request(announcer->subscriptions, record->topic);
}

/* Subscribes to the document of a panel that has no record yet. False if it has one. */
static bool take_up_panel(struct announcer *announcer, const char *panel)
{
	size_t before = announcer->record_count;
	struct record *record = record_for(announcer, panel);

	if (announcer->record_count == before)
		return false;
	ask_for_document(announcer, record);
	return true;
}

void announcer_follow_config(struct announcer *announcer)
{
	for (size_t i = 0; i < node_panel_count(announcer->node); i++)
		take_up_panel(announcer, panel_config(node_panel(announcer->node, i))->name);
	announcer_schedule(announcer, READ_BACK_TIME);
}

void announcer_start(struct announcer *announcer)
{
	struct record *record;

	announcer->disowned = false;
	record_configured_panels(announcer);
	LIST_FOREACH(record, &announcer->records, entry)
		ask_for_document(announcer, record);
	announcer_schedule(announcer, READ_BACK_TIME);
}

void announcer_answer_birth(struct announcer *announcer)
{
	announcer->greeted = true;
	if (!announcer->due)
		announcer_schedule(announcer, random_below(GREETING_SPREAD));
}

void announcer_found_panel(struct announcer *announcer, const char *panel)
{
	if (!announcer->disowned && announcer->record_count < RECORDS_MAX &&
	    take_up_panel(announcer, panel))
		announcer_schedule(announcer, READ_BACK_TIME);
}

void announcer_read_back(struct announcer *announcer, const struct message *message)
{
	struct record *record;
	json_object *document;
	struct error ignored;

	if (!message->replayed || announcer->disowned || message->size > DOCUMENT_MAX)
		return;
	LIST_FOREACH(record, &announcer->records, entry) {
		if (!record->awaited || strcmp(record->topic, message->topic) != 0)
			continue;
		document = json_parse_object(message->payload, message->size, DOCUMENT_DEPTH,
					     &ignored);
		record->awaited = false;
		record->retained = true;
		roster_learn(&record->roster, document);
		json_object_put(document);
		announcer_schedule(announcer, READ_BACK_TIME);
	}
}

void announcer_leave_retained(struct announcer *announcer)
{
	struct record *record, *next;

	announcer->disowned = true;
	for (record = LIST_FIRST(&announcer->records); record; record = next) {
		next = LIST_NEXT(record, entry);
		record_free(announcer, record);
	}
}

struct announcer *announcer_new(struct loop *loop, struct node *node, struct connection *connection,
				struct subscriptions *subscriptions, struct states *states,
				const struct mqtt_config *config)
{
	struct announcer *announcer = xcalloc(1, sizeof(*announcer));

	announcer->loop = loop;
	announcer->node = node;
	announcer->states = states;
	announcer->connection = connection;
	announcer->subscriptions = subscriptions;
	announcer->config = config;
	timer_init(&announcer->announce_timer, loop, announce, announcer);
	timer_init(&announcer->tidy_timer, loop, tidy, announcer);
	return announcer;
}

void announcer_free(struct announcer *announcer)
{
	timer_stop(&announcer->announce_timer);
	timer_stop(&announcer->tidy_timer);
	announcer_leave_retained(announcer);
	free(announcer->http_url);
	free(announcer);
}
