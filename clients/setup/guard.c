/* SPDX-License-Identifier: MIT */
#include "guard.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "../output.h"
#include "base/alloc.h"

/* A dying process may close the pipe a moment before it lets go of its GPIO lines. */
#define DYING_TIME_US 100000

struct guard {
	void (*undo)(void *context);
	void *context;
	pid_t child;
	int pipe; /* a byte dismisses the child, and the end of the file sets it to work */
	struct guard *earlier;
};

static struct guard *latest;

/* The child keeps the pipes of earlier guards open, so those wait until it has finished. */
static _Noreturn void stand_by(const struct guard *guard, int pipe)
{
	char byte;

	signal(SIGTTOU, SIG_IGN); /* so that it may put the terminal right */
	if (TEMP_FAILURE_RETRY(read(pipe, &byte, 1)) == 0) {
		usleep(DYING_TIME_US);
		guard->undo(guard->context);
	}
	_exit(EXIT_SUCCESS);
}

struct guard *guard_start(void (*undo)(void *context), void *context)
{
	struct guard *guard = xcalloc(1, sizeof(*guard));
	int ends[2];

	*guard = (struct guard){ .undo = undo, .context = context, .earlier = latest };
	fflush(stdout);
	if (pipe2(ends, O_CLOEXEC) < 0 || (guard->child = fork()) < 0) {
		remark("cannot start a process: %s", strerror(errno));
		guards_undo_all();
		exit(FAILED);
	}
	close(ends[guard->child ? 0 : 1]);
	if (!guard->child)
		stand_by(guard, ends[0]);
	/* A kill of our process group must spare it. */
	setpgid(guard->child, guard->child);
	guard->pipe = ends[1];
	return latest = guard;
}

void guard_dismiss(struct guard *guard)
{
	if (!guard)
		return;
	assert(guard == latest);
	if (write(guard->pipe, "", 1) == 1)
		waitpid(guard->child, NULL, 0);
	close(guard->pipe);
	latest = guard->earlier;
	free(guard);
}

void guard_undo(struct guard *guard)
{
	if (guard)
		guard->undo(guard->context);
	guard_dismiss(guard);
}

void guards_undo_all(void)
{
	while (latest)
		guard_undo(latest);
}
