/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/param.h> /* MIN and MAX */
#include <unistd.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF(format_index, first_argument) \
	__attribute__((format(printf, format_index, first_argument)))
#define UNUSED __attribute__((unused))

/* Repeats a system call that a signal has interrupted. glibc has this, and musl does not. */
#ifndef TEMP_FAILURE_RETRY
#define TEMP_FAILURE_RETRY(call)                                   \
	({                                                         \
		long result_;                                      \
		while ((result_ = (call)) == -1 && errno == EINTR) \
			continue;                                  \
		result_;                                           \
	})
#endif
