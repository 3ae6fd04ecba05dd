/* SPDX-License-Identifier: MIT */
#include "source/reader.h"

#include <stdlib.h>

#include "base/alloc.h"

#define THREADS_MAX 32
/* Slow work leaves the other threads free for quick work. */
#define THREADS_FOR_SLOW 16

TAILQ_HEAD(read_list, read);

struct read {
	const struct read_ops *ops;
	void *data;
	void *context;	 /* NULL once cancelled */
	struct job *job; /* NULL while it waits */
	int64_t started;
	struct read_list *list;
	TAILQ_ENTRY(read) entry;
};

struct reader {
	struct loop *loop;
	struct timer watchdog;
	struct read_list quick, slow, running;
	unsigned threads; /* a cancelled read counts until it ends, so that none pile up */
};

static void move(struct read *read, struct read_list *to)
{
	if (read->list)
		TAILQ_REMOVE(read->list, read, entry);
	if (to)
		TAILQ_INSERT_TAIL(to, read, entry);
	read->list = to;
}

static void work(void *data)
{
	struct read *read = data;

	read->ops->job.work(read->data);
}

static void release(void *data)
{
	struct read *read = data;

	read->ops->job.release(read->data);
	free(read);
}

static void start_waiting_reads(struct reader *reader);

static void done(void *context, void *data)
{
	struct reader *reader = context;
	struct read *read = data;

	move(read, NULL);
	reader->threads--;
	if (read->context)
		read->ops->job.done(read->context, read->data);
	start_waiting_reads(reader);
}

static void start_from(struct reader *reader, struct read_list *queue, unsigned limit)
{
	static const struct job_ops ops = { work, done, release };
	struct read *read;

	while (reader->threads < limit && (read = TAILQ_FIRST(queue)) &&
	       (read->job = job_start(reader->loop, &ops, read, reader))) {
		read->started = monotonic_ns();
		move(read, &reader->running);
		reader->threads++;
	}
}

static void start_waiting_reads(struct reader *reader)
{
	start_from(reader, &reader->slow, THREADS_FOR_SLOW);
	start_from(reader, &reader->quick, THREADS_MAX);
	if (reader->threads || !TAILQ_EMPTY(&reader->quick) || !TAILQ_EMPTY(&reader->slow))
		timer_advance(&reader->watchdog, monotonic_ns() + READ_PATIENCE / 2);
}

static unsigned report_overdue(const struct read_list *list, int64_t started_before)
{
	const struct read *read;
	unsigned count = 0;

	TAILQ_FOREACH(read, list, entry) {
		if (read->started >= started_before)
			continue;
		count++;
		if (read->context)
			read->ops->overdue(read->context);
	}
	return count;
}

static void on_watchdog(void *context)
{
	struct reader *reader = context;

	start_waiting_reads(reader);
	/* If no thread is making progress, the values of the sources that wait are getting old. */
	if (report_overdue(&reader->running, monotonic_ns() - READ_PATIENCE) == reader->threads) {
		report_overdue(&reader->quick, NEVER);
		report_overdue(&reader->slow, NEVER);
	}
}

struct read *read_start(struct reader *reader, const struct read_ops *ops, void *data,
			void *context, bool slow)
{
	struct read *read = xcalloc(1, sizeof(*read));

	*read = (struct read){ .ops = ops, .data = data, .context = context };
	move(read, slow ? &reader->slow : &reader->quick);
	start_waiting_reads(reader);
	return read;
}

void read_cancel(struct read *read)
{
	if (!read)
		return;
	read->context = NULL;
	if (!read->job) {
		move(read, NULL);
		release(read);
	}
}

struct reader *reader_new(struct loop *loop)
{
	struct reader *reader = xcalloc(1, sizeof(*reader));

	reader->loop = loop;
	timer_init(&reader->watchdog, loop, on_watchdog, reader);
	TAILQ_INIT(&reader->quick);
	TAILQ_INIT(&reader->slow);
	TAILQ_INIT(&reader->running);
	return reader;
}

void reader_free(struct reader *reader)
{
	for (struct read *read = TAILQ_FIRST(&reader->running), *next; read; read = next) {
		next = TAILQ_NEXT(read, entry);
		job_abandon(read->job);
	}
	timer_stop(&reader->watchdog);
	free(reader);
}

struct loop *reader_loop(const struct reader *reader)
{
	return reader->loop;
}
