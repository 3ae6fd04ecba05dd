/* SPDX-License-Identifier: MIT */
#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "base/alloc.h"
#include "bus/claim.h"
#include "machine/realtime.h"
#include "refresh/link-private.h"

/* The wait after the kernel has refused a line. It doubles each time. */
#define BACKOFF_MIN NS_PER_S
#define BACKOFF_MAX (3600 * NS_PER_S)

struct links {
	TAILQ_HEAD(, link) list;
	struct port_list ports;
	struct worker **stopped; /* freed on resuming */
	size_t stopped_count;
	struct trace *trace;
	struct watch events;
	struct timer resume;
	struct timer retry; /* one for all, so that the chips of a bus come back together */
	struct log_latch not_realtime;
};

static struct link *link_on_same_wires(struct links *links, const struct port *port)
{
	struct link *link;

	TAILQ_FOREACH(link, &links->list, entry)
		if (link->worker && link->channel.port->wires == port->wires)
			return link;
	return NULL;
}

/* Real-time threads that spin must leave some CPU between them, however many buses there are. */
static bool may_spin_in_real_time(struct links *links)
{
	struct link *link;
	int threads = 0;

	TAILQ_FOREACH(link, &links->list, entry)
		if (link->worker && link->realtime &&
		    link_on_same_wires(links, link->channel.port) == link)
			threads++;
	return threads < (SCHEDULER_CPU_SHARE - 1) * get_nprocs();
}

static int find_worker(struct links *links, struct link *link, const struct port *port,
		       struct error *err)
{
	const struct link *neighbour = link_on_same_wires(links, port);
	struct worker *worker = neighbour ? neighbour->worker : worker_start(links->events.fd);

	if (!worker)
		return fail(err, ERROR_SYSTEM, NULL,
			    "cannot start a refresh thread: %s; raise the limit on tasks or memory",
			    strerror(errno));

	link->realtime = neighbour && neighbour->realtime;
	if (!neighbour && (!port->type->spins || may_spin_in_real_time(links))) {
		int error = worker_make_realtime(worker) == 0 ? 0 : errno;

		if (!error)
			link->realtime = port->type->spins;
		else if (port->type->spins)
			log_once(
				&links->not_realtime,
				"no real-time priority (%s), so keys may lag on a busy machine; %s",
				strerror(error), realtime_cure());
	}
	link->worker = worker;
	return 0;
}

static void retry_later(struct links *links)
{
	timer_advance(&links->retry, monotonic_ns() + RETRY_PERIOD);
}

static struct port *open_port(struct links *links, struct link *link, struct error *err)
{
	struct wiring wiring = link->config.wiring;
	char warning[PORT_TEXT_SIZE];
	struct port *port;

	claim_foresee(link->config.chip, &wiring, warning, sizeof(warning));
	if (*warning)
		link_set_warning(link, warning);
	if (claim_prepare(link->config.chip, &wiring, err) < 0)
		return NULL;
	port = port_open(&links->ports, link->config.chip, &wiring, err);
	if (port) {
		link_set_warning(link, *port->warning ? port->warning : warning);
		link->backoff = 0;
	} else if (err->code == ERROR_FORBIDDEN) {
		link->backoff = MIN(MAX(2 * link->backoff, BACKOFF_MIN), BACKOFF_MAX);
		link->retry_at = monotonic_ns() + link->backoff;
	}
	return port;
}

static void attach(struct links *links, struct link *link)
{
	struct error err;
	struct port *port = open_port(links, link, &err);

	if (!port || find_worker(links, link, port, &err) < 0) {
		port_close(port);
		link_set_fault(link, &err);
		retry_later(links);
		return;
	}
	link_set_port(link, port);
	worker_add(link->worker, &link->channel, link_fault(link));
	timer_set(&links->resume, 0);
}

static void stop_worker(struct links *links, struct worker *worker)
{
	worker_stop(worker);
	links->stopped =
		xreallocarray(links->stopped, links->stopped_count + 1, sizeof(struct worker *));
	links->stopped[links->stopped_count++] = worker;
}

/* False if the thread is stuck in a transfer on the link's port. */
static bool detach(struct links *links, struct link *link)
{
	if (!link->worker)
		return true;
	timer_set(&links->resume, 0);
	if (!worker_remove(link->worker, &link->channel))
		return false;
	if (worker_is_empty(link->worker))
		stop_worker(links, link->worker);
	port_close(link->channel.port);
	link->channel.port = NULL;
	link->worker = NULL;
	return true;
}

struct link *link_open(struct links *links, const char *name, const struct link_config *config,
		       const struct frame *first, const struct link_listener *listener,
		       void *context)
{
	struct link *link = xcalloc(1, sizeof(*link));

	assert(listener);
	snprintf(link->name, sizeof(link->name), "%s", name);
	link->links = links;
	link->config = *config;
	link->listener = listener;
	link->context = context;
	link->channel.name = link->name;
	link->channel.stats = &link->stats;
	link->channel.trace = links->trace;
	link_tune(link, config);
	link_show(link, first);

	TAILQ_INSERT_TAIL(&links->list, link, entry);
	attach(links, link);
	link->status_changed = false; /* the caller reads the first status itself */
	return link;
}

/* If the link's thread is stuck in a transfer, the link stays listed and is closed again later. */
void link_close(struct link *link)
{
	if (!link)
		return;
	link->listener = NULL;
	if (!detach(link->links, link)) {
		retry_later(link->links);
		return;
	}
	TAILQ_REMOVE(&link->links->list, link, entry);
	free(link);
}

static void resume(void *context)
{
	struct links *links = context;
	struct link *link;

	TAILQ_FOREACH(link, &links->list, entry)
		if (link->worker)
			worker_resume(link->worker);
	while (links->stopped_count)
		worker_free(links->stopped[--links->stopped_count]);
}

static void deliver(void *context)
{
	struct links *links = context;
	struct link *link;
	eventfd_t count;

	eventfd_read(links->events.fd, &count);
	trace_log(links->trace);
	TAILQ_FOREACH(link, &links->list, entry) {
		if (link->listener && link_deliver(link)) {
			detach(links, link);
			retry_later(links);
		}
	}
}

static void free_closed_links(struct links *links)
{
	struct link *link, *next;

	for (link = TAILQ_FIRST(&links->list); link; link = next) {
		next = TAILQ_NEXT(link, entry);
		if (!link->listener)
			link_close(link);
	}
}

static void retry(void *context)
{
	struct links *links = context;
	struct link *link;

	free_closed_links(links);
	TAILQ_FOREACH(link, &links->list, entry) {
		if (link->worker)
			continue;
		if (monotonic_ns() < link->retry_at)
			retry_later(links);
		else
			attach(links, link);
	}
	deliver(links);
}

struct links *links_new(struct loop *loop, bool trace)
{
	int event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	struct links *links;

	if (event_fd < 0)
		return NULL;
	links = xcalloc(1, sizeof(*links));
	if (watch_start(&links->events, loop, event_fd, EPOLLIN, deliver, links) < 0) {
		close(event_fd);
		free(links);
		return NULL;
	}
	TAILQ_INIT(&links->list);
	timer_init(&links->resume, loop, resume, links);
	timer_init(&links->retry, loop, retry, links);
	links->trace = trace ? trace_new() : NULL;
	return links;
}

void links_free(struct links *links)
{
	if (!links)
		return;
	free_closed_links(links);
	resume(links);
	trace_log(links->trace);
	timer_stop(&links->resume);
	timer_stop(&links->retry);
	watch_stop(&links->events);
	/* A thread that is still stuck may use these later, so they are left until the exit. */
	if (!TAILQ_EMPTY(&links->list))
		return;
	close(links->events.fd);
	trace_free(links->trace);
	free(links->stopped);
	free(links);
}

void links_flush(struct links *links, int64_t deadline)
{
	struct link *link;

	resume(links);
	TAILQ_FOREACH(link, &links->list, entry)
		if (link->worker)
			worker_flush(link->worker, &link->channel, deadline);
	trace_log(links->trace);
}

bool links_responsive(struct links *links, int64_t limit)
{
	struct link *link;

	TAILQ_FOREACH(link, &links->list, entry)
		if (link->worker && worker_busy_since(link->worker) < monotonic_ns() - limit)
			return false;
	return true;
}
