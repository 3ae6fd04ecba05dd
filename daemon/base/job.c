/* SPDX-License-Identifier: MIT */
#include "base/job.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/thread.h"

#define STACK_SIZE (256 * 1024)

struct job {
	const struct job_ops *ops;
	void *data;
	void *context;
	pthread_t thread;
	int finished_fd;
	struct watch watch;
	atomic_int references;
};

static void drop_reference(struct job *job)
{
	if (atomic_fetch_sub(&job->references, 1) > 1)
		return;
	job->ops->release(job->data);
	close(job->finished_fd);
	free(job);
}

static void *run(void *argument)
{
	struct job *job = argument;

	job->ops->work(job->data);
	eventfd_write(job->finished_fd, 1);
	drop_reference(job);
	return NULL;
}

static void on_finished(void *context)
{
	job_wait(context);
}

struct job *job_start(struct loop *loop, const struct job_ops *ops, void *data, void *context)
{
	struct job *job = xcalloc(1, sizeof(*job));
	int error;

	job->ops = ops;
	job->data = data;
	job->context = context;
	job->references = 2;
	job->finished_fd = eventfd(0, EFD_CLOEXEC);
	if (job->finished_fd >= 0 &&
	    watch_start(&job->watch, loop, job->finished_fd, EPOLLIN, on_finished, job) == 0 &&
	    thread_start(&job->thread, STACK_SIZE, run, job) == 0)
		return job;

	error = errno;
	watch_stop(&job->watch);
	if (job->finished_fd >= 0)
		close(job->finished_fd);
	free(job);
	errno = error;
	return NULL;
}

void job_wait(struct job *job)
{
	watch_stop(&job->watch);
	pthread_join(job->thread, NULL);
	job->ops->done(job->context, job->data);
	drop_reference(job);
}

bool job_wait_until(struct job *job, int64_t deadline)
{
	struct pollfd finished = { .fd = job->finished_fd, .events = POLLIN };

	if (poll(&finished, 1, (int)(MAX(deadline - monotonic_ns(), 0) / NS_PER_MS)) != 1)
		return false;
	job_wait(job);
	return true;
}

void job_abandon(struct job *job)
{
	if (!job)
		return;
	watch_stop(&job->watch);
	pthread_detach(job->thread);
	drop_reference(job);
}
