/* SPDX-License-Identifier: MIT */
#include "state/store.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/job.h"
#include "base/log.h"

#define SETTLE_TIME (1 * NS_PER_S)
#define STEADY_INTERVAL (60 * NS_PER_S)
#define QUICK_WRITES 12
#define FLOOD_COST 4
/* After this a write is reported as hung, and no longer holds up the exit. */
#define WRITE_PATIENCE (3 * NS_PER_S)
/* Fits every page of every running panel at the longest text, with each character escaped. */
#define FILE_MAX (128 << 20)

struct store {
	struct loop *loop;
	struct node *node;
	struct archive *archive;
	char *directory, *path;
	struct observer observer;
	struct timer timer; /* the next write, or the end of our patience with this one */
	struct write_budget budget;
	struct job *job;
	int64_t hung_at;
	struct log_latch latch;
	int64_t keep_warning_until;
	char *on_disk;
	unsigned unsaved; /* changes */
	bool frozen;	  /* a file that we could neither read nor move is in the way */
};

/* A job owns all that it touches, because a write that hangs outlives the store. */
struct writing {
	char *directory, *path, *text;
	int error;
};

int64_t write_budget_due(const struct write_budget *budget, int64_t now)
{
	return MAX(now + SETTLE_TIME, budget->full_at - (QUICK_WRITES - 1) * STEADY_INTERVAL);
}

void write_budget_spend(struct write_budget *budget, int64_t now, unsigned changes)
{
	/* Many changes in one write come from a program, not a person, so back off sooner. */
	int64_t cost = MIN(MAX(changes, 1), FLOOD_COST) * STEADY_INTERVAL;

	budget->full_at =
		MIN(MAX(budget->full_at, now) + cost, now + QUICK_WRITES * STEADY_INTERVAL);
}

/* Takes the warning. */
static void warn(struct store *store, char *warning)
{
	log_once(&store->latch, "%s", warning);
	store->keep_warning_until = 0;
	node_set_storage_warning(store->node, warning);
	free(warning);
}

static void schedule_write(struct store *store)
{
	if (store->unsaved && !store->job && !store->frozen)
		timer_advance(&store->timer, write_budget_due(&store->budget, monotonic_ns()));
}

static void on_unsaved(void *context)
{
	struct store *store = context;

	store->unsaved++;
	schedule_write(store);
}

static int make_directory(const char *path)
{
	return mkdir(path, 0750) < 0 && errno != EEXIST ? -1 : 0;
}

static void writing_work(void *data)
{
	struct writing *writing = data;

	if (make_directory(writing->directory) < 0 ||
	    file_replace(writing->path, writing->text, strlen(writing->text)) < 0)
		writing->error = errno;
}

static void writing_done(void *context, void *data)
{
	struct store *store = context;
	struct writing *writing = data;

	store->job = NULL;
	timer_stop(&store->timer);
	if (writing->error) {
		warn(store, xasprintf("cannot save the state in %s: %s", store->path,
				      strerror(writing->error)));
		store->unsaved++;
		/* Make the next try write whatever the state is, so that it ends the warning. */
		free(store->on_disk);
		store->on_disk = NULL;
	} else {
		log_latch_clear(&store->latch);
		if (monotonic_ns() > store->keep_warning_until)
			node_set_storage_warning(store->node, NULL);
		free(store->on_disk);
		store->on_disk = writing->text;
		writing->text = NULL;
	}
	schedule_write(store);
}

static void writing_release(void *data)
{
	struct writing *writing = data;

	free(writing->directory);
	free(writing->path);
	free(writing->text);
	free(writing);
}

static void start_writing(struct store *store)
{
	static const struct job_ops ops = { writing_work, writing_done, writing_release };
	char *text = archive_text(store->archive, FILE_MAX);
	unsigned changes = store->unsaved;
	struct writing *writing;

	store->unsaved = 0;
	if (same_string(text, store->on_disk)) {
		free(text);
		return;
	}
	write_budget_spend(&store->budget, monotonic_ns(), changes);
	writing = xcalloc(1, sizeof(*writing));
	*writing = (struct writing){ xstrdup(store->directory), xstrdup(store->path), text, 0 };
	store->job = job_start(store->loop, &ops, writing, store);
	if (store->job) {
		store->hung_at = monotonic_ns() + WRITE_PATIENCE;
		timer_set(&store->timer, store->hung_at);
	} else {
		writing->error = errno;
		writing_done(store, writing);
		writing_release(writing);
	}
}

static void warn_of_hang(struct store *store)
{
	warn(store,
	     xasprintf("cannot save the state in %s: the disk does not answer", store->path));
}

static void on_timer(void *context)
{
	struct store *store = context;

	if (store->job)
		warn_of_hang(store);
	else
		start_writing(store);
}

/* Keeps a file that could not be read in full. With text, that is a copy; without, it moves. */
static void set_aside(struct store *store, const char *cause, const char *text, size_t size)
{
	const char *what = text ? "all of " : "";
	char *name = NULL;

	for (unsigned number = 1; !name || access(name, F_OK) == 0; number++) {
		free(name);
		name = xasprintf("%s.unread-%u", store->path, number);
	}
	store->frozen = (text ? file_replace(name, text, size) : rename(store->path, name)) < 0;
	if (store->frozen)
		warn(store,
		     xasprintf("cannot use %s%s (%s), nor set it aside (%m); nothing will be saved",
			       what, store->path, cause));
	else
		warn(store, xasprintf("cannot use %s%s (%s); set %s aside as %s", what, store->path,
				      cause, text ? "a copy" : "it", name));
	/* The first write comes at once, and must not take the warning away before it is seen. */
	store->keep_warning_until = monotonic_ns() + STEADY_INTERVAL;
	free(name);
}

static void load(struct store *store)
{
	size_t size;
	char *text = file_read_within(store->path, FILE_MAX, &size, WRITE_PATIENCE);
	struct error err;
	int flaws = text ? archive_load(store->archive, text, size, &err) : -1;

	if (!text && errno != ENOENT && errno != ENOTDIR)
		set_aside(store, strerror(errno), NULL, 0);
	else if (text && flaws)
		set_aside(store, err.message, flaws > 0 ? text : NULL, size);
	/* Having no file is as good as having an empty one. */
	store->on_disk = flaws < 0 ? archive_text(store->archive, FILE_MAX) : xstrdup(text);
	free(text);
}

struct store *store_open(struct loop *loop, struct node *node, struct archive *archive,
			 const char *directory)
{
	struct store *store = xcalloc(1, sizeof(*store));

	store->loop = loop;
	store->node = node;
	store->archive = archive;
	store->directory = xstrdup(directory);
	store->path = xasprintf("%s/state.json", directory);
	store->observer = (struct observer){ .unsaved = on_unsaved, .context = store };
	timer_init(&store->timer, loop, on_timer, store);
	node_observe(node, &store->observer);

	if (make_directory(directory) < 0)
		warn(store, xasprintf("cannot create %s for the state: %m", directory));
	load(store);
	return store;
}

/* False if it hangs. */
static bool finish_writing(struct store *store)
{
	return !store->job || job_wait_until(store->job, store->hung_at);
}

void store_close(struct store *store)
{
	if (!store)
		return;
	if (finish_writing(store) && store->unsaved && !store->frozen)
		start_writing(store);
	if (!finish_writing(store)) {
		warn_of_hang(store);
		job_abandon(store->job);
	}
	timer_stop(&store->timer);
	node_unobserve(&store->observer);
	free(store->on_disk);
	free(store->path);
	free(store->directory);
	free(store);
}
