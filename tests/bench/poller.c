/* SPDX-License-Identifier: MIT */
/*
 * Usage: poller PERIOD_NS SPIN_NS
 *
 * The least that scanning keys on GPIO can cost: it wakes once in each period, and spins for as
 * long as the bits of a scan take. It has the priority and the timer slack of a bus thread.
 */
#include <err.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <time.h>

#include "base/clock.h"

#define LIFETIME (60 * NS_PER_S)
#define TIMER_SLACK_NS 1000UL

int main(int argc, char **argv)
{
	int64_t period, spin, start = monotonic_ns();

	if (argc != 3)
		errx(2, "usage: poller PERIOD_NS SPIN_NS");
	period = strtoll(argv[1], NULL, 10);
	spin = strtoll(argv[2], NULL, 10);
	prctl(PR_SET_TIMERSLACK, TIMER_SLACK_NS);
	sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ .sched_priority = 1 });

	for (int64_t tick = start; tick < start + LIFETIME; tick += period) {
		struct timespec until = ns_to_timespec(tick);
		int64_t end;

		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
		for (end = monotonic_ns() + spin; monotonic_ns() < end;)
			;
	}
	return EXIT_SUCCESS;
}
