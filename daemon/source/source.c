/* SPDX-License-Identifier: MIT */
#include "source/source.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/hash.h"
#include "base/parse.h"
#include "source/extract.h"
#include "source/sample.h"

/*
 * The bytes of the messages that wait for a pattern. Past this, the oldest are dropped. A broker
 * replays all that is retained under a wildcard at once, so thousands of small ones must fit.
 */
#define BACKLOG_MAX (4 << 20)
#define TOPICS_REMEMBERED 32

/* Tells a message again when the broker replays it. */
struct fingerprint {
	uint64_t topic, payload;
};

/* Work for a reader's thread. It owns all that it touches, because it may outlive its source. */
struct task {
	struct source_config config;
	struct counters counters;
	struct sample sample;
	struct fingerprint fingerprint;
	bool replayed;
	unsigned connection;

	struct reading reading;
	int64_t took;
	TAILQ_ENTRY(task) entry;
};

struct source {
	struct source_config config;
	struct reader *reader;
	void (*changed)(void *context, bool is_news);
	void *context;

	struct read *read;
	bool is_slow;
	struct timer next_look;
	struct counters counters;
	TAILQ_HEAD(, task) backlog;
	size_t backlog_size;

	enum verdict verdict;
	char *value, *problem;
	int64_t fresh_until; /* with stale_s */
	struct timer expiry;

	struct fingerprint *seen; /* the last message of each topic, the latest first */
	unsigned live_connection; /* the one on which a live message last came */
};

static struct source_config copy_config(const struct source_config *config)
{
	struct source_config copy = *config;

	copy.origin = xstrdup_or_null(config->origin);
	copy.field = xstrdup_or_null(config->field);
	copy.match = xstrdup_or_null(config->match);
	return copy;
}

static void clear_config(struct source_config *config)
{
	free(config->origin);
	free(config->field);
	free(config->match);
}

static bool is_topic(const struct source *source)
{
	return source->config.kind == SOURCE_TOPIC;
}

static const char *origin_name(const struct source *source)
{
	return source->config.origin ? source->config.origin : "the address";
}

/* Takes problem. */
static void update(struct source *source, enum verdict verdict, const char *value, char *problem,
		   bool is_live)
{
	bool same_value = same_string(value, source->value);
	bool same = same_value && same_string(problem, source->problem);
	/* A message is news even when it repeats the last: a doorbell says the same each time. */
	bool is_news = is_live && value && (!same_value || is_topic(source));

	free(source->value);
	free(source->problem);
	source->verdict = verdict;
	source->value = xstrdup_or_null(value);
	source->problem = problem;
	if (!same || is_news)
		source->changed(source->context, is_news);
}

static void on_expiry(void *context)
{
	struct source *source = context;

	update(source, READING_JUNK, NULL,
	       xasprintf("%s is stale: no value for %g s", origin_name(source),
			 source->config.stale_s),
	       false);
}

/* Takes problem. */
static void take_failure(struct source *source, enum verdict verdict, char *problem)
{
	bool has_grace = source->value && source->config.stale_s > 0;
	bool is_first = source->verdict == READING_UNRELATED || source->verdict == READING_FAILED;

	if (has_grace && (verdict == READING_FAILED || verdict == READING_UNRELATED)) {
		timer_set(&source->expiry, source->fresh_until);
		free(problem);
	} else if (verdict == READING_UNRELATED && !is_first) {
		free(problem);
	} else {
		timer_stop(&source->expiry);
		update(source, verdict, NULL, problem, false);
	}
}

static void take_value(struct source *source, const struct task *task)
{
	int64_t left = seconds_to_ns(source->config.stale_s) - task->sample.age;

	timer_stop(&source->expiry);
	if (source->config.stale_s > 0 && left <= 0) {
		on_expiry(source);
		return;
	}
	source->fresh_until = monotonic_ns() + left;
	/* Any other source is looked at again, and goes stale only if that look fails. */
	if (source->config.stale_s > 0 && is_topic(source))
		timer_set(&source->expiry, source->fresh_until);
	update(source, READING_VALUE, task->reading.value, NULL, !task->replayed);
}

/* The broker repeats its retained messages after a reconnect or a reload. That renews nothing. */
static bool is_old_message(struct source *source, const struct task *task)
{
	size_t at = 0;
	bool seen;

	if (task->replayed && task->connection == source->live_connection)
		return true;
	if (!task->replayed)
		source->live_connection = task->connection;
	while (at < TOPICS_REMEMBERED - 1 && source->seen[at].topic != task->fingerprint.topic)
		at++;
	seen = memcmp(&source->seen[at], &task->fingerprint, sizeof(task->fingerprint)) == 0;
	memmove(source->seen + 1, source->seen, at * sizeof(*source->seen));
	source->seen[0] = task->fingerprint;
	return task->replayed && seen;
}

/*
 * A wildcard also catches other topics, such as a device's "Online" or a bridge's long list of
 * devices. Only the topic that gave the last value can say that there is none now.
 */
static bool is_stray(const struct source *source, const struct task *task)
{
	const struct source_config *config = &source->config;

	return is_topic(source) && strpbrk(config->origin, "+#") &&
	       (config->field || config->match) && !task->reading.value &&
	       task->fingerprint.topic != source->seen[0].topic;
}

static void take_result(struct source *source, const struct task *task)
{
	const struct reading *reading = &task->reading;
	enum verdict verdict = is_stray(source, task) ? READING_UNRELATED : reading->verdict;

	if (is_topic(source) && verdict != READING_UNRELATED && is_old_message(source, task))
		return;
	if (reading->value)
		take_value(source, task);
	else if (!is_topic(source) && !task->sample.data)
		take_failure(source, READING_FAILED, xstrdup(task->sample.err.message));
	else
		take_failure(source, verdict,
			     xasprintf("%s: %s", origin_name(source), reading->why.message));
}

static void task_work(void *data)
{
	struct task *task = data;
	int64_t start = monotonic_ns();

	if (task->config.kind != SOURCE_TOPIC)
		sample_take(&task->config, &task->counters, &task->sample);
	extract_value(&task->config, task->sample.data, task->sample.size, &task->reading);
	task->took = monotonic_ns() - start;
}

static void task_release(void *data)
{
	struct task *task = data;

	clear_config(&task->config);
	free(task->sample.data);
	free(task->reading.value);
	free(task);
}

static void start_next_task(struct source *source);

static void task_done(void *context, void *data)
{
	struct source *source = context;
	struct task *task = data;

	source->read = NULL;
	source->is_slow = task->took > READ_PATIENCE / 4;
	source->counters = task->counters;
	if (!is_topic(source))
		timer_set(&source->next_look,
			  monotonic_ns() + seconds_to_ns(source->config.every_s));
	start_next_task(source);
	take_result(source, task);
}

static void task_overdue(void *context)
{
	struct source *source = context;

	take_failure(source, READING_FAILED,
		     xasprintf("%s%s", origin_name(source),
			       is_topic(source) ? ": match takes too long" : " does not answer"));
}

static struct task *dequeue(struct source *source)
{
	struct task *task = TAILQ_FIRST(&source->backlog);

	TAILQ_REMOVE(&source->backlog, task, entry);
	source->backlog_size -= sizeof(*task) + task->sample.size;
	return task;
}

static void start_next_task(struct source *source)
{
	static const struct read_ops ops = { { task_work, task_done, task_release }, task_overdue };

	if (!source->read && source->backlog_size)
		source->read =
			read_start(source->reader, &ops, dequeue(source), source, source->is_slow);
}

static void enqueue(struct source *source, const struct task *model)
{
	struct task *task = xcalloc(1, sizeof(*task));

	*task = *model;
	task->config = copy_config(&source->config);
	while (source->backlog_size > BACKLOG_MAX)
		task_release(dequeue(source));
	TAILQ_INSERT_TAIL(&source->backlog, task, entry);
	source->backlog_size += sizeof(*task) + task->sample.size;
	start_next_task(source);
}

static void on_next_look(void *context)
{
	struct source *source = context;

	enqueue(source, &(struct task){ .counters = source->counters });
}

void source_feed(struct source *source, const struct topic_message *message, unsigned connection)
{
	const char *payload = message->size ? message->payload : "";
	size_t size = payload ? message->size : 0;
	struct task task;
	bool matches = false;

	if (is_topic(source))
		mosquitto_topic_matches_sub(source->config.origin, message->topic, &matches);
	if (!matches)
		return;

	task = (struct task){
		.fingerprint = { hash_bytes(message->topic, strlen(message->topic)),
				 hash_bytes(payload, size) },
		.replayed = message->replayed,
		.connection = connection,
	};
	if (source->config.match) {
		task.sample.data = payload ? xmemdup0(payload, size) : NULL;
		task.sample.size = size;
		enqueue(source, &task);
	} else {
		extract_value(&source->config, payload, size, &task.reading);
		take_result(source, &task);
		free(task.reading.value);
	}
}

struct source *source_start(struct reader *reader, const struct source_config *config,
			    void (*changed)(void *context, bool is_news), void *context)
{
	struct source *source = xcalloc(1, sizeof(*source));

	source->config = copy_config(config);
	source->reader = reader;
	source->changed = changed;
	source->context = context;
	source->verdict = READING_UNRELATED;
	TAILQ_INIT(&source->backlog);
	timer_init(&source->next_look, reader_loop(reader), on_next_look, source);
	timer_init(&source->expiry, reader_loop(reader), on_expiry, source);
	if (config->kind == SOURCE_TOPIC)
		source->seen = xcalloc(TOPICS_REMEMBERED, sizeof(*source->seen));
	else
		timer_set(&source->next_look, 0);
	return source;
}

void source_stop(struct source *source)
{
	if (!source)
		return;
	timer_stop(&source->next_look);
	timer_stop(&source->expiry);
	read_cancel(source->read);
	while (source->backlog_size)
		task_release(dequeue(source));
	clear_config(&source->config);
	free(source->value);
	free(source->problem);
	free(source->seen);
	free(source);
}

bool source_matches(const struct source *source, const struct source_config *config)
{
	const struct source_config *own = &source->config;

	return own->kind == config->kind && same_string(own->origin, config->origin) &&
	       same_string(own->field, config->field) && same_string(own->match, config->match) &&
	       own->is_literal == config->is_literal && own->every_s == config->every_s &&
	       own->stale_s == config->stale_s;
}

const char *source_value(const struct source *source)
{
	return source->value;
}

const char *source_problem(const struct source *source)
{
	return source->problem;
}

enum verdict source_verdict(const struct source *source)
{
	return source->verdict;
}
