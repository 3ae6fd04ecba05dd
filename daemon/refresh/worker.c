/* SPDX-License-Identifier: MIT */
#include "refresh/worker.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>

#include "base/alloc.h"
#include "base/thread.h"
#include "refresh/sync.h"

#define STACK_SIZE ((size_t)192 * 1024)
#define REALTIME_PRIORITY 1 /* above every ordinary thread, below the kernel's own */
#define TIMER_SLACK_NS 1000UL
#define STEP_MAX (400 * NS_PER_MS) /* twice the longest step at 1 kHz */

struct worker {
	pthread_t thread;
	int event_fd;
	int64_t epoch;

	pthread_mutex_t lock; /* of all below; never held during a step */
	pthread_cond_t wake;
	pthread_cond_t stepped;
	struct channel **channels;
	struct agenda *agendas;
	size_t count;
	struct scheduler scheduler;
	const struct channel *running;
	int64_t busy_since;
	bool resting; /* it has used up its share of the CPU, so waking it is no use */
	bool paused, quit;
};

static struct turn plan(struct worker *worker)
{
	int64_t now = monotonic_ns();
	struct turn turn;

	if (worker->paused)
		return (struct turn){ .wake_at = NEVER };
	for (size_t i = 0; i < worker->count; i++) {
		worker->agendas[i] = channel_plan(worker->channels[i], now);
		if (channel_report(worker->channels[i]))
			eventfd_write(worker->event_fd, 1);
	}
	turn = scheduler_next(&worker->scheduler, worker->agendas, worker->count, now);
	worker->resting = !turn.ready && turn.wake_at == scheduler_rest_until(&worker->scheduler);
	return turn;
}

static void run_step(struct worker *worker, struct channel *channel, enum task task)
{
	worker->running = channel;
	worker->busy_since = monotonic_ns();
	pthread_mutex_unlock(&worker->lock);

	channel_run(channel, task);
	if (channel->trace)
		eventfd_write(worker->event_fd, 1);

	pthread_mutex_lock(&worker->lock);
	worker->running = NULL;
	worker->busy_since = NEVER;
	pthread_cond_broadcast(&worker->stepped);
}

static void *run(void *context)
{
	struct worker *worker = context;
	int64_t charged = 0;

	prctl(PR_SET_NAME, "refresh");
	prctl(PR_SET_TIMERSLACK, TIMER_SLACK_NS);

	pthread_mutex_lock(&worker->lock);
	while (!worker->quit) {
		struct turn turn = plan(worker);
		int64_t used;

		if (!turn.ready) {
			pthread_cond_broadcast(&worker->stepped);
			condition_wait(&worker->wake, &worker->lock, turn.wake_at);
			continue;
		}
		run_step(worker, worker->channels[turn.agenda], turn.task);
		used = thread_cpu_ns();
		scheduler_charge(&worker->scheduler, used - charged, monotonic_ns());
		charged = used;
	}
	pthread_mutex_unlock(&worker->lock);
	return NULL;
}

static void destroy(struct worker *worker)
{
	pthread_cond_destroy(&worker->stepped);
	pthread_cond_destroy(&worker->wake);
	pthread_mutex_destroy(&worker->lock);
	free(worker->channels);
	free(worker->agendas);
	free(worker);
}

struct worker *worker_start(int event_fd)
{
	struct worker *worker = xcalloc(1, sizeof(*worker));
	int error;

	worker->event_fd = event_fd;
	worker->epoch = monotonic_ns();
	worker->busy_since = NEVER;
	lock_init(&worker->lock);
	condition_init(&worker->wake);
	condition_init(&worker->stepped);

	if (thread_start(&worker->thread, STACK_SIZE, run, worker) == 0)
		return worker;
	error = errno;
	destroy(worker);
	errno = error;
	return NULL;
}

int worker_make_realtime(struct worker *worker)
{
	struct sched_param parameters = { .sched_priority = REALTIME_PRIORITY };

	errno = pthread_setschedparam(worker->thread, SCHED_FIFO, &parameters);
	return errno ? -1 : 0;
}

void worker_stop(struct worker *worker)
{
	assert(worker_is_empty(worker));
	worker_lock(worker);
	worker->quit = true;
	worker->resting = false;
	worker_unlock(worker, true);
}

void worker_free(struct worker *worker)
{
	pthread_join(worker->thread, NULL);
	destroy(worker);
}

void worker_add(struct worker *worker, struct channel *channel, bool offline)
{
	size_t count = worker->count + 1;

	channel_start(channel, worker->epoch, offline);
	worker_lock(worker);
	worker->paused = true;
	worker->channels = xreallocarray(worker->channels, count, sizeof(struct channel *));
	worker->agendas = xreallocarray(worker->agendas, count, sizeof(*worker->agendas));
	worker->channels[worker->count++] = channel;
	worker_unlock(worker, false);
}

bool worker_remove(struct worker *worker, struct channel *channel)
{
	bool removed;

	worker_lock(worker);
	worker->paused = true;
	while (worker->running &&
	       condition_wait(&worker->stepped, &worker->lock, worker->busy_since + STEP_MAX))
		;
	removed = worker->running != channel;
	for (size_t i = 0; removed && i < worker->count; i++)
		if (worker->channels[i] == channel)
			worker->channels[i] = worker->channels[--worker->count];
	worker_unlock(worker, false);
	return removed;
}

void worker_resume(struct worker *worker)
{
	bool was_paused;

	worker_lock(worker);
	was_paused = worker->paused;
	worker->paused = worker->resting = false;
	worker_unlock(worker, was_paused);
}

/* Only the main thread changes the count. */
bool worker_is_empty(const struct worker *worker)
{
	return worker->count == 0;
}

void worker_lock(struct worker *worker)
{
	if (worker)
		pthread_mutex_lock(&worker->lock);
}

void worker_unlock(struct worker *worker, bool wake)
{
	if (!worker)
		return;
	wake = wake && !worker->resting;
	pthread_mutex_unlock(&worker->lock);
	if (wake)
		pthread_cond_signal(&worker->wake);
}

void worker_flush(struct worker *worker, const struct channel *channel, int64_t deadline)
{
	worker_lock(worker);
	while ((worker->running == channel || channel_is_behind(channel)) &&
	       condition_wait(&worker->stepped, &worker->lock, deadline))
		;
	worker_unlock(worker, false);
}

int64_t worker_busy_since(struct worker *worker)
{
	int64_t since;

	worker_lock(worker);
	since = worker->busy_since;
	worker_unlock(worker, false);
	return since;
}
