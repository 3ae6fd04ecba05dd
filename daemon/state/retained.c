/* SPDX-License-Identifier: MIT */
#include "state/retained.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/hash.h"

#define HELD_MAX 16384
#define UNCHECKED_MAX 256

/* A hash of a command's topic and payload. The state file holds it, so the formula must stay. */
struct digest {
	char text[17];
};

struct retained {
	struct node *node;
	json_object *held;	/* topic to digest: what the broker replayed there last */
	json_object *unchecked; /* digest to topic: the live commands that may be retained */
	bool complete;		/* those two hold every retained command that we have seen */
	bool saved_doubt;	/* the state was last saved before a check had settled all */

	json_object *checking; /* the members of unchecked that came before this check began */
	json_object *replayed; /* the set of topics that this check has replayed */
	bool overflowed;       /* unchecked has, since this check began */

	/*
	 * The set of digests that we knew when the connection began, or NULL if we may have missed
	 * some. A broker with several threads may replay a command after the check has ended.
	 */
	json_object *known_before;
};

static struct digest digest_of(const char *topic, const char *payload, size_t size)
{
	uint64_t hash = 31 * hash_bytes(topic, strlen(topic)) + hash_bytes(payload, size);
	struct digest digest;

	snprintf(digest.text, sizeof(digest.text), "%016" PRIx64, hash);
	return digest;
}

static bool has(json_object *object, const char *key)
{
	return json_object_object_get_ex(object, key, NULL);
}

static void put_string(json_object *object, const char *key, const char *value)
{
	json_object_object_add(object, key, json_object_new_string(value));
}

static void empty(json_object **object)
{
	json_object_put(*object);
	*object = check_alloc(json_object_new_object());
}

/* Copies the members that are strings. Returns whether source is an object with no others. */
static bool copy_strings(json_object *target, json_object *source)
{
	bool whole = true;

	if (!json_object_is_type(source, json_type_object))
		return false;
	json_object_object_foreach(source, key, value) {
		if (json_object_is_type(value, json_type_string))
			json_object_object_add(target, key, json_object_get(value));
		else
			whole = false;
	}
	return whole;
}

void retained_note_live(struct retained *retained, const char *topic, const char *payload,
			size_t size)
{
	struct digest digest = digest_of(topic, payload, size);

	/* It has come again, so the check that is under way cannot settle it. */
	json_object_object_del(retained->checking, digest.text);
	if (json_object_object_length(retained->unchecked) < UNCHECKED_MAX) {
		put_string(retained->unchecked, digest.text, topic);
	} else {
		retained->complete = false;
		retained->overflowed = true;
	}
}

static void hold(struct retained *retained, const char *topic, const char *digest)
{
	struct lh_table *held = json_object_get_object(retained->held);

	if (!has(retained->held, topic) && lh_table_length(held) >= HELD_MAX)
		lh_table_delete_entry(held, lh_table_head(held));
	put_string(retained->held, topic, digest);
	node_note_unsaved(retained->node);
}

bool retained_note_replay(struct retained *retained, const char *topic, const char *payload,
			  size_t size)
{
	json_object *held = json_object_object_get(retained->held, topic);
	struct digest digest = digest_of(topic, payload, size);

	json_object_object_add(retained->replayed, topic, NULL);
	if (same_string(json_object_get_string(held), digest.text))
		return false;
	hold(retained, topic, digest.text);
	return retained->complete && !has(retained->unchecked, digest.text) &&
	       retained->known_before && !has(retained->known_before, digest.text);
}

void retained_connected(struct retained *retained)
{
	json_object_put(retained->known_before);
	retained->known_before = NULL;
	retained_begin_check(retained);
	if (!retained->complete)
		return;
	empty(&retained->known_before);
	copy_strings(retained->known_before, retained->unchecked);
	json_object_object_foreach(retained->held, topic, digest) {
		put_string(retained->known_before, json_object_get_string(digest), topic);
	}
}

bool retained_needs_check(const struct retained *retained)
{
	return retained->overflowed || json_object_object_length(retained->unchecked) >
					       json_object_object_length(retained->checking);
}

void retained_begin_check(struct retained *retained)
{
	copy_strings(retained->checking, retained->unchecked);
	empty(&retained->replayed);
	retained->overflowed = false;
}

void retained_end_check(struct retained *retained)
{
	bool changed = retained->saved_doubt || !retained->complete;

	json_object_object_foreach(retained->checking, digest, value) {
		const char *topic = json_object_get_string(value);

		/* One of the live messages has cleared the topic. */
		if (!has(retained->replayed, topic) && has(retained->held, topic)) {
			json_object_object_del(retained->held, topic);
			changed = true;
		}
		json_object_object_del(retained->unchecked, digest);
	}
	empty(&retained->checking);
	retained->complete = !retained->overflowed;
	retained->saved_doubt = false;
	if (changed)
		node_note_unsaved(retained->node);
}

void retained_load(struct retained *retained, json_object *file)
{
	json_object *saved = json_object_object_get(file, "retained");
	bool whole = copy_strings(retained->held, json_object_object_get(saved, "held"));

	whole &= copy_strings(retained->unchecked, json_object_object_get(saved, "unchecked"));
	retained->complete = whole;
	retained->saved_doubt = json_object_object_length(retained->unchecked) > 0;
}

/* A part of the whole is of no use, since any replay might be a command that it lacks. */
void retained_save(struct retained *retained, json_object *file)
{
	json_object *saved;

	if (!retained->complete)
		return;
	saved = json_add(file, "retained", json_object_new_object());
	json_add(saved, "held", json_object_get(retained->held));
	json_add(saved, "unchecked", json_object_get(retained->unchecked));
	retained->saved_doubt = json_object_object_length(retained->unchecked) > 0;
}

struct retained *retained_new(struct node *node)
{
	struct retained *retained = xcalloc(1, sizeof(*retained));

	retained->node = node;
	empty(&retained->held);
	empty(&retained->unchecked);
	empty(&retained->checking);
	empty(&retained->replayed);
	return retained;
}

void retained_free(struct retained *retained)
{
	json_object_put(retained->held);
	json_object_put(retained->unchecked);
	json_object_put(retained->checking);
	json_object_put(retained->replayed);
	json_object_put(retained->known_before);
	free(retained);
}
