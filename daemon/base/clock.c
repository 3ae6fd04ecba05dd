/* SPDX-License-Identifier: MIT */
#include "base/clock.h"

static int64_t read_clock(clockid_t clock)
{
	struct timespec now;

	/* This fails once a 32-bit time_t has run out, in 2038. The wall clock then stands still.
	 */
	if (clock_gettime(clock, &now) < 0)
		return INT32_MAX * NS_PER_S;
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int64_t monotonic_ns(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

int64_t thread_cpu_ns(void)
{
	return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

struct moment moment_now(void)
{
	/* Wall first: a deadline carried over to the monotonic clock is then never early. */
	int64_t wall = read_clock(CLOCK_REALTIME);

	return (struct moment){ .mono = monotonic_ns(), .wall = wall };
}

struct tm local_time(int64_t wall)
{
	time_t seconds = wall / NS_PER_S;
	struct tm local;

	tzset(); /* localtime_r() alone would miss a new /etc/localtime */
	localtime_r(&seconds, &local);
	return local;
}

void format_local_time(char *text, size_t size, const char *format, int64_t wall)
{
	struct tm local = local_time(wall);

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	text[strftime(text, size, format, &local)] = '\0';
#pragma GCC diagnostic pop
}
