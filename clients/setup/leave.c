/* SPDX-License-Identifier: MIT */
#include "leave.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>

#include "guard.h"

static sigset_t held;
static int signal_fd = -1;
static bool is_committed;

void interruptions_hold(void)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	struct sigaction action;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&held);
	/* One that is ignored, as under nohup, would be queued once it was blocked. */
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (sigaction(signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
			sigaddset(&held, signals[i]);
	sigprocmask(SIG_BLOCK, &held, NULL);
	signal_fd = signalfd(-1, &held, SFD_CLOEXEC | SFD_NONBLOCK);
	if (signal_fd < 0)
		give_up(FAILED, "cannot catch signals: %s", strerror(errno));
}

int interruptions_fd(void)
{
	return signal_fd;
}

static void undo(void)
{
	fflush(stdout);
	guards_undo_all();
	if (!is_committed)
		fputs("Nothing was changed.\n", stderr);
}

void leave_if_interrupted(void)
{
	struct signalfd_siginfo info;

	if (read(signal_fd, &info, sizeof(info)) != sizeof(info))
		return;
	putchar('\n');
	undo();
	/* Dying of the signal tells a shell's loop to stop too. */
	raise((int)info.ssi_signo);
	sigprocmask(SIG_UNBLOCK, &held, NULL);
	exit(FAILED);
}

void give_up(enum outcome outcome, const char *format, ...)
{
	char cause[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	remark("%s", cause);
	undo();
	exit((int)outcome);
}

void leave_note_commit(void)
{
	is_committed = true;
}
