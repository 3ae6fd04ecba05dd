/* SPDX-License-Identifier: MIT */
#include "mqtt/filter.h"

#include <string.h>

#include "base/alloc.h"

/* NULL after the last one. */
static const char *next_level(const char *level)
{
	const char *slash = strchr(level, '/');

	return slash ? slash + 1 : NULL;
}

static bool same_level(const char *a, const char *b)
{
	size_t length = strcspn(a, "/");

	return length == strcspn(b, "/") && memcmp(a, b, length) == 0;
}

static bool matches_the_rest(const char *level)
{
	return level && *level == '#';
}

bool filter_has_wildcard(const char *filter)
{
	return strpbrk(filter, "+#") != NULL;
}

bool filters_overlap(const char *a, const char *b)
{
	/* A leading wildcard does not match the broker's own topics, which start with $. */
	if ((*a == '$') != (*b == '$'))
		return false;
	for (; a && b && *a != '#' && *b != '#'; a = next_level(a), b = next_level(b))
		if (*a != '+' && *b != '+' && !same_level(a, b))
			return false;
	return (!a && !b) || matches_the_rest(a) || matches_the_rest(b);
}

char *filters_merge(const char *a, const char *b)
{
	char *merged = xcalloc(strlen(a) + strlen(b) + 2, 1), *end = merged;

	for (; a && b && *a != '#' && *b != '#'; a = next_level(a), b = next_level(b)) {
		const char *level = same_level(a, b) ? a : "+";

		end = mempcpy(end, level, strcspn(level, "/"));
		*end++ = '/';
	}
	if (a || b)
		*end = '#';
	else
		end[-1] = '\0';
	return merged;
}
