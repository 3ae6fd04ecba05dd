/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/macros.h"

struct place {
	const char *file;    /* or a command-line flag */
	unsigned file_order; /* a file that is read later has a higher one */
	unsigned line;	     /* 0 for the file as a whole */
};

/* What is wrong with a configuration, kept so that it can be told in reading order. */
struct problems {
	struct problem *list;
	size_t count;
};

void problem_add(struct problems *problems, struct place place, const char *format, ...)
	PRINTF(3, 4);
void problem_vadd(struct problems *problems, struct place place, const char *format, va_list args)
	PRINTF(3, 0);
/* Whether there are so many that the loader should stop looking for more. */
bool problems_full(const struct problems *problems);
/* Reports each as "file:line: cause", and frees them. */
void problems_flush(struct problems *problems, void (*report)(void *context, const char *problem),
		    void *context);
