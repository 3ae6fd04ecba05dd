/* SPDX-License-Identifier: MIT */
#pragma once

/* Why the kernel may have refused this process a real-time priority, and the cure. */
const char *realtime_cure(void);
