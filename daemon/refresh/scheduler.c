/* SPDX-License-Identifier: MIT */
#include "refresh/scheduler.h"

#include "base/clock.h"
#include "base/macros.h"

/* No step spins this long. A larger charge means that a virtual machine was paused in the step. */
#define CHARGE_MAX (20 * NS_PER_MS)

struct turn scheduler_next(struct scheduler *scheduler, const struct agenda *agendas, size_t count,
			   int64_t now)
{
	struct turn urgent = { .wake_at = NEVER }, oldest = { .wake_at = NEVER };

	for (enum task task = 0; task < TASK_COUNT; task++) {
		bool outranked = urgent.ready;

		for (size_t i = 0; i < count; i++) {
			int64_t due = agendas[i].due[task];
			struct turn turn = { due <= now, i, task, due };

			if (due < oldest.wake_at)
				oldest = turn;
			if (turn.ready && !outranked && due < urgent.wake_at)
				urgent = turn;
		}
	}

	if (!urgent.ready || now < scheduler_rest_until(scheduler))
		return (struct turn){ .wake_at = MAX(oldest.wake_at,
						     scheduler_rest_until(scheduler)) };
	if (urgent.wake_at > oldest.wake_at && scheduler->passed_over++ < SCHEDULER_PATIENCE)
		return urgent;
	scheduler->passed_over = 0;
	return oldest;
}

void scheduler_charge(struct scheduler *scheduler, int64_t cpu_time, int64_t now)
{
	cpu_time = MIN(cpu_time, CHARGE_MAX);
	scheduler->repaid_at =
		MAX(scheduler->repaid_at, now - cpu_time) + SCHEDULER_CPU_SHARE * cpu_time;
}

int64_t scheduler_rest_until(const struct scheduler *scheduler)
{
	return scheduler->repaid_at - (SCHEDULER_CPU_SHARE - 1) * SCHEDULER_BURST;
}

int64_t next_tick(int64_t epoch, int64_t period, int64_t now)
{
	return now + period - (now - epoch) % period;
}
