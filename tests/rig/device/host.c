/* SPDX-License-Identifier: MIT */

/*
 * How an I2C or SPI controller works the pins. A message is played at once on a clock of its own,
 * and the caller then sleeps until the real time has caught up.
 */
#include "world.h"

#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define PUSH_PULL GPIO_V2_LINE_FLAG_OUTPUT
#define OPEN_DRAIN (PUSH_PULL | GPIO_V2_LINE_FLAG_OPEN_DRAIN | GPIO_V2_LINE_FLAG_BIAS_PULL_UP)

int host_begin(struct host *host, struct world *world, struct controller *controller)
{
	struct bus *bus = &world->buses[world->lines[controller->dio_line].bus];
	int error = controller->fail_with;

	controller->messages++;
	if (error || !world->lines[controller->dio_line].pin)
		return error ? -error : -controller->nak_error;
	lock_robust(&bus->host_lock);
	*host = (struct host){ world, controller, bus, now_ns() };
	return 0;
}

void host_end(struct host *host)
{
	struct timespec until = { host->now / 1000000000, host->now % 1000000000 };

	/* Not through the C library, since libfaketime must not bend this. */
	while (now_ns() < host->now)
		syscall(SYS_clock_nanosleep, CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	pthread_mutex_unlock(&host->bus->host_lock);
}

static void set(struct host *host, unsigned line, uint32_t flags, bool high, int64_t then)
{
	line_drive(host->world, &host->world->lines[line], flags, high, host->now);
	host->now += then;
}

void host_set_clk(struct host *host, bool high, int64_t then)
{
	set(host, host->controller->clk_line, PUSH_PULL, high, then);
}

void host_set_dio(struct host *host, bool high, bool open_drain, int64_t then)
{
	set(host, host->controller->dio_line, open_drain ? OPEN_DRAIN : PUSH_PULL, high, then);
}

void host_set_select(struct host *host, bool high, int64_t then)
{
	set(host, host->controller->select_line, PUSH_PULL, high, then);
}

bool host_get_dio(struct host *host)
{
	return line_sample(host->world, &host->world->lines[host->controller->dio_line], host->now);
}
