/* SPDX-License-Identifier: MIT */
#include "machine/realtime.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "machine/sysfs.h"

#define CAPABILITY_SYS_NICE 23

static bool is_permitted(void)
{
	char *status = sysfs_read("/proc/self", "status", NULL);
	const char *line = status ? strstr(status, "CapEff:") : NULL;
	unsigned long long capabilities = line ? strtoull(line + strlen("CapEff:"), NULL, 16) : 0;
	struct rlimit limit;

	free(status);
	return capabilities >> CAPABILITY_SYS_NICE & 1 ||
	       (getrlimit(RLIMIT_RTPRIO, &limit) == 0 && limit.rlim_cur > 0);
}

/* Without throttling, the kernel does not ask whether a control group has real-time budget. */
static bool is_throttled(void)
{
	char *runtime = sysfs_read("/proc/sys/kernel", "sched_rt_runtime_us", NULL);
	bool throttled = !runtime || *runtime != '-';

	free(runtime);
	return throttled;
}

const char *realtime_cure(void)
{
	if (!is_permitted())
		return "LimitRTPRIO= grants it";
	if (is_throttled())
		return "paneld is allowed it, but a kernel built with RT_GROUP_SCHED gives "
		       "services "
		       "no real-time budget: sysctl kernel.sched_rt_runtime_us=-1 lifts that";
	return "paneld is allowed it, so RestrictRealtime= or a container forbids it";
}
