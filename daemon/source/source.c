/* SPDX-License-Identifier: MIT */
#include "source/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/parse.h"
#include "base/utf8.h"
#include "source/sample.h"

#define JSON_DEPTH 32

struct source {
	struct source_config config;
	struct reader *reader;
	struct timer timer; /* the next reading, or the time to give up on a value */
	struct read *read;
	bool is_slow;
	char *value;
	char *problem;
	char *last_message; /* outlives the value, to recognise a replay */
	bool replayed;
	void (*changed)(void *context);
	void *context;
};

/* A job owns all that it touches, because it may outlive its source. */
struct reading {
	struct source_config config;
	char *data;
	size_t size;
	struct error err;
	int64_t took;
};

static struct source_config copy_config(const struct source_config *config)
{
	struct source_config copy = *config;

	copy.origin = config->origin ? xstrdup(config->origin) : NULL;
	copy.field = config->field ? xstrdup(config->field) : NULL;
	return copy;
}

static void clear_config(struct source_config *config)
{
	free(config->origin);
	free(config->field);
}

static const char *origin_name(const struct source *source)
{
	return source->config.origin ? source->config.origin : "the address";
}

/* Takes both strings. */
static void update(struct source *source, char *value, char *problem)
{
	bool same = same_string(value, source->value) && same_string(problem, source->problem);

	free(source->value);
	free(source->problem);
	source->value = value;
	source->problem = problem;
	/* A message is news even when it repeats the last: it renews a page's ttl_s. */
	if (!same || source->config.kind == SOURCE_TOPIC)
		source->changed(source->context);
}

static json_object *find_field(json_object *value, const char *field)
{
	char *path = xstrdup(field), *rest = path;
	json_object *whole;

	/* A key may itself hold dots. */
	if (json_object_object_get_ex(value, field, &whole)) {
		value = whole;
		rest = NULL;
	}
	while (rest && value) {
		const char *step = strsep(&rest, ".");
		struct error err;
		long index;

		if (!json_object_is_type(value, json_type_array))
			value = json_object_object_get(value, step);
		else if (parse_long("index", step, 0, SAMPLE_MAX, &index, &err) == 0)
			value = json_object_array_get_idx(value, index);
		else
			value = NULL;
	}
	free(path);
	return value;
}

static char *extract_field(const char *data, size_t size, const char *field, struct error *err)
{
	json_object *object = json_parse_object(data, size, JSON_DEPTH, err);
	json_object *value = object ? find_field(object, field) : NULL;
	char *text = NULL;

	if (value && !json_object_is_type(value, json_type_object) &&
	    !json_object_is_type(value, json_type_array))
		text = xstrdup(json_object_get_string(value));
	else if (object)
		error_set(err, ERROR_NOT_FOUND, NULL, "no value in field \"%s\"", field);
	json_object_put(object);
	return text;
}

static char *extract(const char *data, size_t size, const char *field, struct error *err)
{
	char *whole, *value = NULL;

	if (!data || size > SAMPLE_MAX) {
		error_set(err, ERROR_TOO_LARGE, NULL, "more than %d bytes", SAMPLE_MAX);
		return NULL;
	}
	utf8_skip_bom(&data, &size);
	if (utf8_length(data, size) < 0) {
		error_set(err, ERROR_INVALID_UTF8, NULL, "not UTF-8 text");
		return NULL;
	}
	whole = field ? extract_field(data, size, field, err) : xmemdup0(data, size);
	if (whole && *trim(whole))
		value = xstrdup(trim(whole));
	else if (whole)
		error_set(err, ERROR_INVALID_VALUE, NULL, "an empty value");
	free(whole);
	return value;
}

static void receive(struct source *source, const char *data, size_t size)
{
	struct error err;
	char *value = extract(data, size, source->config.field, &err);

	update(source, value, value ? NULL : xasprintf("%s: %s", origin_name(source), err.message));
}

void source_feed(struct source *source, const struct topic_message *incoming)
{
	const char *topic = incoming->topic, *payload = incoming->payload;
	size_t size = incoming->size;
	bool replayed = incoming->replayed;
	char *message;
	bool seen;

	if (source->config.kind != SOURCE_TOPIC || strcmp(topic, source->config.origin) != 0)
		return;
	if (size == 0)
		payload = "";

	message = xmemdup0(payload, payload ? size : 0);
	seen = same_string(message, source->last_message);
	free(source->last_message);
	source->last_message = message;
	/* The broker repeating an old message after a reconnect does not make it fresh. */
	if (replayed && seen)
		return;
	source->replayed = replayed;

	if (source->config.stale_s > 0)
		timer_set(&source->timer, monotonic_ns() + seconds_to_ns(source->config.stale_s));
	receive(source, payload, size);
}

static void wait_for_next_reading(struct source *source)
{
	timer_set(&source->timer, monotonic_ns() + seconds_to_ns(source->config.every_s));
}

static void reading_work(void *data)
{
	struct reading *reading = data;
	int64_t start = monotonic_ns();

	reading->data = sample_take(&reading->config, &reading->size, &reading->err);
	reading->took = monotonic_ns() - start;
}

static void reading_done(void *context, void *data)
{
	struct source *source = context;
	struct reading *reading = data;

	source->read = NULL;
	source->is_slow = reading->took > READ_PATIENCE / 4;
	wait_for_next_reading(source);
	if (reading->data)
		receive(source, reading->data, reading->size);
	else
		update(source, NULL, xstrdup(reading->err.message));
}

static void reading_release(void *data)
{
	struct reading *reading = data;

	clear_config(&reading->config);
	free(reading->data);
	free(reading);
}

static void reading_overdue(void *context)
{
	update(context, NULL, xasprintf("%s does not answer", origin_name(context)));
}

static void start_reading(struct source *source)
{
	static const struct read_ops ops = { { reading_work, reading_done, reading_release },
					     reading_overdue };
	struct reading *reading = xcalloc(1, sizeof(*reading));

	reading->config = copy_config(&source->config);
	source->read = read_start(source->reader, &ops, reading, source, source->is_slow);
}

static void on_timer(void *context)
{
	struct source *source = context;

	if (source->config.kind == SOURCE_TOPIC)
		update(source, NULL,
		       xasprintf("%s is stale: no message for %g s", origin_name(source),
				 source->config.stale_s));
	else
		start_reading(source);
}

struct source *source_start(struct reader *reader, const struct source_config *config,
			    void (*changed)(void *context), void *context)
{
	struct source *source = xcalloc(1, sizeof(*source));

	source->config = copy_config(config);
	source->reader = reader;
	source->changed = changed;
	source->context = context;
	timer_init(&source->timer, reader_loop(reader), on_timer, source);
	if (config->kind != SOURCE_TOPIC)
		timer_set(&source->timer, 0);
	return source;
}

void source_stop(struct source *source)
{
	if (!source)
		return;
	timer_stop(&source->timer);
	read_cancel(source->read);
	clear_config(&source->config);
	free(source->value);
	free(source->problem);
	free(source->last_message);
	free(source);
}

bool source_matches(const struct source *source, const struct source_config *config)
{
	const struct source_config *own = &source->config;

	return own->kind == config->kind && same_string(own->origin, config->origin) &&
	       same_string(own->field, config->field) && own->every_s == config->every_s &&
	       own->stale_s == config->stale_s;
}

const char *source_value(const struct source *source)
{
	return source->value;
}

bool source_was_replayed(const struct source *source)
{
	return source->replayed;
}

const char *source_problem(const struct source *source)
{
	return source->problem;
}
