/* SPDX-License-Identifier: MIT */
#include "refresh/trace.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "base/parse.h"
#include "chip/describe.h"
#include "refresh/sync.h"

#define RING_SIZE 1024
#define TEXT_SIZE 640

struct entry {
	char panel[NAME_SIZE];
	const struct chip *chip;
	struct frame frame; /* if it has a mode, this is all */
	enum task task;
	struct transaction transaction;
	int error;
};

struct trace {
	pthread_mutex_t lock;
	struct entry ring[RING_SIZE];
	unsigned first, count;
	unsigned dropped;
};

struct trace *trace_new(void)
{
	struct trace *trace = xcalloc(1, sizeof(*trace));

	lock_init(&trace->lock);
	return trace;
}

void trace_free(struct trace *trace)
{
	if (trace)
		pthread_mutex_destroy(&trace->lock);
	free(trace);
}

static void push(struct trace *trace, const char *panel, struct entry entry)
{
	memcpy(entry.panel, panel, strnlen(panel, NAME_SIZE - 1));
	pthread_mutex_lock(&trace->lock);
	if (trace->count < RING_SIZE)
		trace->ring[(trace->first + trace->count++) % RING_SIZE] = entry;
	else
		trace->dropped++;
	pthread_mutex_unlock(&trace->lock);
}

void trace_transaction(struct trace *trace, const char *panel, const struct chip *chip,
		       enum task task, const struct transaction *transaction, int error)
{
	push(trace, panel,
	     (struct entry){
		     .chip = chip, .task = task, .transaction = *transaction, .error = error });
}

void trace_frame(struct trace *trace, const char *panel, const struct chip *chip,
		 const struct frame *frame)
{
	push(trace, panel, (struct entry){ .chip = chip, .frame = *frame });
}

static void log_entry(const struct entry *entry)
{
	static const char *const task_names[] = {
		[TASK_SCAN] = "scan",
		[TASK_CONTROL] = "update",
		[TASK_RAM] = "update",
		[TASK_SCRUB] = "scrub",
	};
	char text[TEXT_SIZE] = "";
	FILE *out = check_alloc(fmemopen(text, sizeof(text) - 1, "w"));

	if (entry->frame.mode)
		describe_frame(out, entry->chip, &entry->frame);
	else
		describe_transaction(out, entry->chip, &entry->transaction);
	if (entry->error)
		fprintf(out, " (failed)");
	fclose(out);
	log_info("trace: %s: %s %s", entry->panel,
		 entry->frame.mode ? "shows" : task_names[entry->task], text);
}

void trace_log(struct trace *trace)
{
	unsigned first, count, dropped;

	if (!trace)
		return;
	pthread_mutex_lock(&trace->lock);
	first = trace->first;
	count = trace->count;
	pthread_mutex_unlock(&trace->lock);

	/* Without the lock, since logging may block. These entries are ours until given back. */
	for (unsigned i = 0; i < count; i++)
		log_entry(&trace->ring[(first + i) % RING_SIZE]);

	pthread_mutex_lock(&trace->lock);
	trace->first = (first + count) % RING_SIZE;
	trace->count -= count;
	dropped = trace->dropped;
	trace->dropped = 0;
	pthread_mutex_unlock(&trace->lock);

	if (dropped)
		log_warning("trace: %u entries dropped, since the log could not keep up", dropped);
}
