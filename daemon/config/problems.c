/* SPDX-License-Identifier: MIT */
#include "config/problems.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/utf8.h"

#define PROBLEMS_MAX 500

struct problem {
	struct place place;
	char *text;
};

bool problems_full(const struct problems *problems)
{
	return problems->count > PROBLEMS_MAX;
}

static bool comes_after(struct place a, struct place b)
{
	return a.file_order != b.file_order ? a.file_order > b.file_order : a.line > b.line;
}

void problem_vadd(struct problems *problems, struct place place, const char *format, va_list args)
{
	char cause[1024], line[16] = "";
	size_t at = problems->count;

	if (problems_full(problems))
		return;
	vsnprintf(cause, sizeof(cause), format, args);
	if (problems->count == PROBLEMS_MAX)
		snprintf(cause, sizeof(cause), "giving up after %d problems", PROBLEMS_MAX);
	if (place.line)
		snprintf(line, sizeof(line), ":%u", place.line);

	problems->list = xreallocarray(problems->list, ++problems->count, sizeof(struct problem));
	/* Keep the list in reading order, but leave "giving up" last. */
	for (; at && at < PROBLEMS_MAX && comes_after(problems->list[at - 1].place, place); at--)
		problems->list[at] = problems->list[at - 1];
	problems->list[at] =
		(struct problem){ place, xasprintf("%s%s: %s", place.file, line, cause) };
	utf8_repair(problems->list[at].text);
}

void problem_add(struct problems *problems, struct place place, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	problem_vadd(problems, place, format, args);
	va_end(args);
}

void problems_flush(struct problems *problems, void (*report)(void *context, const char *problem),
		    void *context)
{
	for (size_t i = 0; i < problems->count; i++) {
		report(context, problems->list[i].text);
		free(problems->list[i].text);
	}
	free(problems->list);
	*problems = (struct problems){ 0 };
}
