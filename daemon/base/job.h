/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/loop.h"

/* Work that may block, such as file I/O, on a thread of its own. */
struct job;

struct job_ops {
	void (*work)(void *data);		 /* on the job's thread */
	void (*done)(void *context, void *data); /* on the loop, unless abandoned */
	void (*release)(void *data);		 /* last, on either */
};

/* Takes data, unless it fails with NULL and errno. The job frees itself after done(). */
struct job *job_start(struct loop *loop, const struct job_ops *ops, void *data, void *context);
/* Blocks until the work is over, then calls done(). */
void job_wait(struct job *job);
/* The same, but returns false if the work is not over by a monotonic deadline. */
bool job_wait_until(struct job *job, int64_t deadline);
/* Leaves the thread to finish by itself, since the work may never return. Accepts NULL. */
void job_abandon(struct job *job);
