/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "base/job.h"

/* Some sensors, such as a DS18B20, take most of a second to answer. */
#define READ_PATIENCE (2 * NS_PER_S)

/* Runs the sources' work that may block, on a bounded number of threads. The rest waits. */
struct reader;
struct read;

struct read_ops {
	struct job_ops job;
	/* The work has outlasted READ_PATIENCE, or cannot start. It may still finish. */
	void (*overdue)(void *context);
};

struct reader *reader_new(struct loop *loop);
/* Every read must be done or cancelled. */
void reader_free(struct reader *reader);
struct loop *reader_loop(const struct reader *reader);

/* Takes data. The read frees itself after done(). Work that is known to be slow must say so. */
struct read *read_start(struct reader *reader, const struct read_ops *ops, void *data,
			void *context, bool slow);
/* Neither done() nor overdue() is called after this. Accepts NULL. */
void read_cancel(struct read *read);
