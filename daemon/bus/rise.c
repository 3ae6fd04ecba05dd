/* SPDX-License-Identifier: MIT */
#include "bus/rise.h"

#include "base/clock.h"
#include "bus/delay.h"

#define TRIALS 8
#define DISCHARGE_TIME (10 * NS_PER_US) /* enough for a pin to empty 10 nF */
#define RISE_MAX (500 * NS_PER_US)
/* How much the calls that release and read the line may add to a rise without being counted. */
#define CALL_TIME 1000
#define USUAL_MARGIN 100

/*
 * Each trial gives two bounds. The line was still low some time after the releasing call returned,
 * and it was high some time after that call began. A thread that is held up only loosens them, so
 * the tightest of each is kept.
 */
struct rise rise_measure(struct pins *pins, int64_t first_look)
{
	int64_t still_low = 0, high_by = NEVER, release_call = NEVER, read_call = NEVER;

	for (unsigned trial = 0; trial < TRIALS; trial++) {
		int64_t began, now, end;

		pins_set_dio(pins, 0);
		began = delay_until(pins->dio_at + DISCHARGE_TIME);
		pins_release_dio(pins);
		now = delay_until(pins->dio_at + first_look);
		for (; !pins_get_dio(pins); now = monotonic_ns()) {
			still_low = MAX(still_low, now - pins->dio_at + 1);
			if (pins->error || still_low > RISE_MAX)
				return (struct rise){ .time = NEVER };
		}
		end = monotonic_ns();
		high_by = MIN(high_by, end - began);
		release_call = MIN(release_call, pins->dio_at - began);
		read_call = MIN(read_call, end - now);
	}
	if (!still_low)
		return (struct rise){ .unseen = release_call - read_call };
	return (struct rise){ .time = MAX(still_low, high_by - CALL_TIME) };
}

/* Our pin may read high at 0.4 VDD. A chip needs 0.7 VDD, which takes 2.4 times as long. */
int64_t rise_allowance(int64_t rise)
{
	if (rise <= RISE_USUAL || rise == NEVER)
		return RISE_USUAL + USUAL_MARGIN;
	return 3 * rise;
}
