/* SPDX-License-Identifier: MIT */
#include "base/clock-step.h"

#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

/* Never meant to fire: the kernel cancels it when the clock is set. */
static void arm(int fd)
{
	struct itimerspec distant = { 0 };
	time_t now = time(NULL);

	/* Where a 32-bit time_t runs out, a time in the past would fire again and again. */
	if (now < 0 || __builtin_add_overflow(now, 365 * 24 * 3600, &distant.it_value.tv_sec))
		return;
	timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &distant, NULL);
}

static void on_cancelled(void *context)
{
	struct clock_step *step = context;
	uint64_t expirations;

	/* The read fails with ECANCELED, which is the news itself. */
	(void)!read(step->watch.fd, &expirations, sizeof(expirations));
	arm(step->watch.fd);
	step->stepped(step->context);
}

int clock_step_start(struct clock_step *step, struct loop *loop, void (*stepped)(void *context),
		     void *context)
{
	int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);

	if (fd < 0)
		return -1;
	step->stepped = stepped;
	step->context = context;
	arm(fd);
	if (watch_start(&step->watch, loop, fd, EPOLLIN, on_cancelled, step) == 0)
		return 0;
	close(fd);
	return -1;
}

void clock_step_stop(struct clock_step *step)
{
	if (!step->watch.loop)
		return;
	watch_stop(&step->watch);
	close(step->watch.fd);
}
