/* SPDX-License-Identifier: MIT */
#include "base/parse.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/append.h"

#define WORD_MAX 48

int check_name(const char *what, const char *name, struct error *err)
{
	size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_-");

	if (length == 0 || length >= NAME_SIZE || name[length])
		return fail(err, ERROR_INVALID_VALUE, what,
			    "%s name \"%.64s\" must be 1 to 32 of a-z, 0-9, _ and -", what, name);
	if (strcmp(name, "all") == 0)
		return fail(err, ERROR_INVALID_VALUE, what, "%s name \"all\" is reserved", what);
	return 0;
}

int parse_bool(const char *field, const char *text, bool *value, struct error *err)
{
	static const char *const words[] = { "no",   "yes", "off", "on", "false",
					     "true", "0",   "1",   NULL };
	int index = parse_word(field, text, words, err);

	if (index < 0)
		return fail(err, ERROR_INVALID_VALUE, field, "%s must be yes or no, not \"%.64s\"",
			    field, text);
	*value = index % 2;
	return 0;
}

int parse_long(const char *field, const char *text, long min, long max, long *value,
	       struct error *err)
{
	char *end;
	long number;

	errno = 0;
	number = strtol(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
	if (end == text || *end)
		return fail(err, ERROR_INVALID_VALUE, field,
			    "%s must be a whole number from %ld to %ld, not \"%.64s\"", field, min,
			    max, text);
	if (errno || number < min || number > max)
		return fail(err, ERROR_OUT_OF_RANGE, field, "%s must be from %ld to %ld, not %.64s",
			    field, min, max, text);
	*value = number;
	return 0;
}

int parse_double(const char *field, const char *text, double *value, struct error *err)
{
	char *end;
	double number = strtod(text, &end);

	if (end == text || *end || !isfinite(number) || strpbrk(text, "xX"))
		return fail(err, ERROR_INVALID_VALUE, field,
			    "%s must be a number such as 21.5, not \"%.64s\"", field, text);
	*value = number;
	return 0;
}

int parse_word(const char *field, const char *text, const char *const words[], struct error *err)
{
	char choices[256] = "";

	for (int i = 0; words[i]; i++)
		if (strcasecmp(text, words[i]) == 0)
			return i;

	for (int i = 0; words[i]; i++) {
		const char *joint = words[i + 1] ? ", " : " or ";

		string_append(choices, sizeof(choices), "%s%s", i ? joint : "", words[i]);
	}
	return fail(err, ERROR_INVALID_VALUE, field, "%s must be %s, not \"%.64s\"", field, choices,
		    text);
}

bool same_string(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

bool is_ascii_word(const char *text)
{
	while (*text > ' ' && *text <= '~')
		text++;
	return !*text;
}

char *trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';
	while (isspace((unsigned char)*text))
		text++;
	return text;
}

char *unquote(char *text)
{
	char *start = trim(text);
	size_t length = strlen(start);

	if (length < 2 || start[0] != '"' || start[length - 1] != '"')
		return start;
	start[length - 1] = '\0';
	return trim(start + 1);
}

/* Edits between two words, a swap of neighbours counting as one. */
static size_t edit_distance(const char *a, const char *b)
{
	size_t rows = strnlen(a, WORD_MAX), columns = strnlen(b, WORD_MAX);
	unsigned char cost[WORD_MAX + 1][WORD_MAX + 1];

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			int best;

			if (i == 0 || j == 0) {
				cost[i][j] = i + j;
				continue;
			}
			best = cost[i - 1][j - 1] + (strncasecmp(a + i - 1, b + j - 1, 1) != 0);
			best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = MIN(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[rows][columns];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
	size_t distance = edit_distance(suggestion->word, candidate);

	if (distance > (strlen(candidate) + 1) / 2)
		return;
	if (!suggestion->best || distance < suggestion->distance) {
		suggestion->best = candidate;
		suggestion->distance = distance;
	}
}

const char *suggestion_phrase(struct suggestion *suggestion)
{
	if (!suggestion->best)
		return "";
	snprintf(suggestion->phrase, sizeof(suggestion->phrase), "; did you mean \"%s\"?",
		 suggestion->best);
	return suggestion->phrase;
}
