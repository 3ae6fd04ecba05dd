/* SPDX-License-Identifier: MIT */
#include "mqtt/subscriptions.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "mqtt/filter.h"
#include "panel/view.h"

/* A set of filters is a JSON object, of which only the keys matter. It keeps their order. */
#define FOREACH_FILTER(set, filter)                                              \
	for (struct lh_entry *each = lh_table_head(json_object_get_object(set)); \
	     each && ((filter) = lh_entry_k(each)); each = lh_entry_next(each))

struct subscription {
	int id;		/* of the latest SUBSCRIBE */
	bool repeating; /* that SUBSCRIBE only asks for a second replay */
	bool repeated;	/* and the broker has answered it, so the first replay is over */
};

struct subscriptions {
	const struct node *node;
	struct connection *connection;
	struct timer timer;
	json_object *own;
	json_object *followed;
	json_object *refused;
	json_object *requested; /* those of own that are due for a replay */
	bool followed_due;	/* all of followed are */
	json_object *active;	/* each value holds a struct subscription as its user data */
	int last_id;		/* of the last SUBSCRIBE, until it is answered */
	char *problem;
};

static json_object *set_new(void)
{
	return check_alloc(json_object_new_object());
}

static void set_add(json_object *set, const char *filter)
{
	json_object_object_add(set, filter, NULL);
}

static bool set_has(json_object *set, const char *filter)
{
	return json_object_object_get_ex(set, filter, NULL);
}

static void set_replace(json_object **set, json_object *replacement)
{
	json_object_put(*set);
	*set = replacement;
}

/* A member that overlaps the filter, or NULL. */
static const char *set_find_overlap(json_object *set, const char *filter)
{
	const char *member;

	if (set_has(set, filter))
		return filter;
	FOREACH_FILTER(set, member) {
		if (filters_overlap(member, filter))
			return member;
	}
	return NULL;
}

static void note_refusal(struct subscriptions *subscriptions, const char *filter, const char *cover)
{
	if (subscriptions->problem)
		return;
	if (strcmp(filter, cover) == 0)
		subscriptions->problem = xasprintf(
			"the broker refused the subscription to %s; allow it in its access rules, "
			"then reload paneld",
			filter);
	else
		subscriptions->problem = xasprintf(
			"the broker refused the subscription to %s, which stands for %s and the "
			"filters that overlap it; allow it in its access rules or follow a "
			"narrower filter, then reload paneld",
			cover, filter);
}

/*
 * Adds a filter to the plan, merged with all that it overlaps. If the broker has refused the
 * result, the filter is left out, so that those which were planned before it keep working.
 */
static void plan_filter(struct subscriptions *subscriptions, json_object *plan, const char *filter)
{
	json_object *absorbed = set_new();
	char *cover = xstrdup(filter);
	const char *member;
	int count;

	/* A merged filter is wider, and may overlap members that it did not before. */
	do {
		count = json_object_object_length(absorbed);
		FOREACH_FILTER(plan, member) {
			char *narrower = cover;

			if (!filters_overlap(member, cover))
				continue;
			cover = filters_merge(member, narrower);
			free(narrower);
			set_add(absorbed, member);
		}
	} while (json_object_object_length(absorbed) > count);

	if (set_has(subscriptions->refused, cover)) {
		note_refusal(subscriptions, filter, cover);
	} else if (!set_has(plan, cover)) {
		FOREACH_FILTER(absorbed, member)
			json_object_object_del(plan, member);
		set_add(plan, cover);
	}
	free(cover);
	json_object_put(absorbed);
}

/* Filters that do not overlap, and that cover all that is wanted. The daemon's own come first. */
static json_object *make_plan(struct subscriptions *subscriptions)
{
	json_object *wanted[] = { subscriptions->own, subscriptions->followed };
	json_object *plan = set_new(), *topics = set_new();
	const char *filter;

	free(subscriptions->problem);
	subscriptions->problem = NULL;
	for (size_t i = 0; i < ARRAY_SIZE(wanted); i++) {
		FOREACH_FILTER(wanted[i], filter) {
			if (filter_has_wildcard(filter))
				plan_filter(subscriptions, plan, filter);
		}
	}
	/* There may be thousands of plain topics, but they cannot overlap each other. */
	for (size_t i = 0; i < ARRAY_SIZE(wanted); i++) {
		FOREACH_FILTER(wanted[i], filter) {
			if (filter_has_wildcard(filter) || set_find_overlap(plan, filter))
				continue;
			if (set_has(subscriptions->refused, filter))
				note_refusal(subscriptions, filter, filter);
			else
				set_add(topics, filter);
		}
	}
	FOREACH_FILTER(topics, filter)
		set_add(plan, filter);
	json_object_put(topics);
	return plan;
}

static struct subscription *find_active(const struct subscriptions *subscriptions,
					const char *filter)
{
	json_object *holder = json_object_object_get(subscriptions->active, filter);

	return holder ? json_object_get_userdata(holder) : NULL;
}

static struct subscription *add_active(struct subscriptions *subscriptions, const char *filter)
{
	struct subscription *subscription = xcalloc(1, sizeof(*subscription));
	json_object *holder = check_alloc(json_object_new_boolean(true));

	json_object_set_userdata(holder, subscription, json_object_free_userdata);
	json_object_object_add(subscriptions->active, filter, holder);
	return subscription;
}

static void subscribe_if_due(struct subscriptions *subscriptions, const char *filter)
{
	struct subscription *subscription = find_active(subscriptions, filter);

	if (!subscription) {
		subscription = add_active(subscriptions, filter);
	} else if (subscriptions->followed_due &&
		   set_find_overlap(subscriptions->followed, filter)) {
		*subscription = (struct subscription){ 0 };
	} else if (set_find_overlap(subscriptions->requested, filter)) {
		subscription->repeating = true;
	} else {
		return;
	}
	subscription->id = connection_subscribe(subscriptions->connection, filter);
	subscriptions->last_id = subscription->id;
}

void subscriptions_flush(struct subscriptions *subscriptions)
{
	json_object *plan = make_plan(subscriptions);
	const char *filter;

	/* First, so that an old subscription and a new one never overlap, even for a moment. */
	json_object_object_foreach(subscriptions->active, old, unused) {
		(void)unused;
		if (set_has(plan, old))
			continue;
		connection_unsubscribe(subscriptions->connection, old);
		json_object_object_del(subscriptions->active, old);
	}
	FOREACH_FILTER(plan, filter)
		subscribe_if_due(subscriptions, filter);

	json_object_put(plan);
	set_replace(&subscriptions->requested, set_new());
	subscriptions->followed_due = false;
	timer_stop(&subscriptions->timer);
}

static void on_timer(void *context)
{
	subscriptions_flush(context);
}

void subscriptions_request(struct subscriptions *subscriptions, const char *filter)
{
	set_add(subscriptions->own, filter);
	set_add(subscriptions->requested, filter);
	timer_set(&subscriptions->timer, 0);
}

static void add_source(json_object *filters, const struct source_config *source)
{
	if (source->kind == SOURCE_TOPIC)
		set_add(filters, source->origin);
}

void subscriptions_follow_config(struct subscriptions *subscriptions)
{
	json_object *filters = set_new();

	for (size_t i = 0; i < node_panel_count(subscriptions->node); i++) {
		const struct panel_config *panel = panel_config(node_panel(subscriptions->node, i));

		for (size_t page = 0; page < panel->page_count; page++)
			add_source(filters, &panel->pages[page].source);
		for (size_t icon = 0; icon < panel->icon_count; icon++)
			add_source(filters, &panel->icons[icon].source);
	}
	set_replace(&subscriptions->followed, filters);
	/* The broker's access rules may have been mended. */
	set_replace(&subscriptions->refused, set_new());
	subscriptions->followed_due = true;
	timer_set(&subscriptions->timer, 0);
}

void subscriptions_answered(struct subscriptions *subscriptions, int id, bool granted)
{
	if (id == subscriptions->last_id)
		subscriptions->last_id = 0;
	json_object_object_foreach(subscriptions->active, filter, holder) {
		struct subscription *subscription = json_object_get_userdata(holder);

		if (subscription->id != id)
			continue;
		subscription->id = 0;
		subscription->repeated = subscription->repeating;
		if (!granted) {
			set_add(subscriptions->refused, filter);
			subscriptions_flush(subscriptions);
		}
		return;
	}
}

bool subscriptions_settled(const struct subscriptions *subscriptions)
{
	return subscriptions->last_id == 0;
}

bool subscriptions_follow(const struct subscriptions *subscriptions, const char *topic)
{
	return set_find_overlap(subscriptions->followed, topic) != NULL;
}

bool subscriptions_name(const struct subscriptions *subscriptions, const char *topic)
{
	return set_has(subscriptions->followed, topic);
}

bool subscriptions_repeat(const struct subscriptions *subscriptions, const struct message *message)
{
	const char *filter =
		message->replayed ? set_find_overlap(subscriptions->active, message->topic) : NULL;

	return filter && find_active(subscriptions, filter)->repeated;
}

const char *subscriptions_problem(const struct subscriptions *subscriptions)
{
	return subscriptions->problem;
}

void subscriptions_reset(struct subscriptions *subscriptions)
{
	subscriptions->last_id = 0;
	set_replace(&subscriptions->own, set_new());
	set_replace(&subscriptions->followed, set_new());
	set_replace(&subscriptions->refused, set_new());
	set_replace(&subscriptions->requested, set_new());
	set_replace(&subscriptions->active, set_new());
}

struct subscriptions *subscriptions_new(struct loop *loop, const struct node *node,
					struct connection *connection)
{
	struct subscriptions *subscriptions = xcalloc(1, sizeof(*subscriptions));

	subscriptions->node = node;
	subscriptions->connection = connection;
	timer_init(&subscriptions->timer, loop, on_timer, subscriptions);
	subscriptions_reset(subscriptions);
	return subscriptions;
}

void subscriptions_free(struct subscriptions *subscriptions)
{
	timer_stop(&subscriptions->timer);
	json_object_put(subscriptions->own);
	json_object_put(subscriptions->followed);
	json_object_put(subscriptions->refused);
	json_object_put(subscriptions->requested);
	json_object_put(subscriptions->active);
	free(subscriptions->problem);
	free(subscriptions);
}
