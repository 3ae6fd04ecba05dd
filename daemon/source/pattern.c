/* SPDX-License-Identifier: MIT */
#include "source/pattern.h"

#include <ctype.h>
#include <regex.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define PATTERN_MAX 256
/* The C library copies what is repeated, so each level of repetition multiplies its work. */
#define COPIES_MAX 1000

/* The ] that ends the bracket expression at text, or the last character. */
static const char *bracket_end(const char *text)
{
	const char *c = text + 1 + (text[1] == '^');

	for (c += *c == ']'; *c && *c != ']'; c++)
		if (c[0] == '[' && c[1] == ':' && strstr(c, ":]"))
			c = strstr(c, ":]") + 1;
	return *c ? c : c - 1;
}

/* The most times that the repetition at text makes the C library copy its subject. */
static long copies_for(const char *text)
{
	char *end;
	long least;

	if (*text != '{')
		return *text == '+' ? 2 : 1;
	least = MIN(strtol(text + 1, &end, 10), COPIES_MAX);
	return *end == ',' ? MAX(least + 1, MIN(strtol(end + 1, NULL, 10), COPIES_MAX))
			   : MAX(least, 1);
}

/* Parentheses would cure it too, but might become the first group, and so the value. */
static int refuse_wide_character(const char *key, struct error *err)
{
	return fail(err, ERROR_INVALID_VALUE, key,
		    "%s works on bytes, so a character such as ° can be neither one of a choice in "
		    "brackets nor repeated; write [^0-9]* to pass over it",
		    key);
}

/* In brackets a backslash stands for itself, and each byte of a character stands alone. */
static int check_brackets(const char *key, const char *text, struct error *err)
{
	for (const char *c = text, *end = bracket_end(text); c < end; c++) {
		if (*c == '\\' && isalpha((unsigned char)c[1]) && c[-1] != '\\')
			return fail(
				err, ERROR_INVALID_VALUE, key,
				"%s has \\%c in brackets, where POSIX expressions lack it; write "
				"0-9, [:alnum:] or [:space:] there",
				key, c[1]);
		if (*c & 0x80 && text[1] != '^' && end[1] != '*' && end[1] != '+')
			return refuse_wide_character(key, err);
	}
	return 0;
}

static int check_escapes_and_size(const char *key, const char *pattern, struct error *err)
{
	/* For each open group: its size so far, once its repetitions are written out. */
	long sizes[PATTERN_MAX + 1] = { 0 }, last = 0;
	size_t depth = 0;
	bool repeated = false;

	for (const char *c = pattern; *c; c++) {
		bool repeats = strchr("*+?{", *c) != NULL;

		if (*c == '\\' && isalnum((unsigned char)c[1]) && !strchr("sSwWbB", c[1]))
			return fail(err, ERROR_INVALID_VALUE, key,
				    "%s has \\%c, which POSIX expressions lack; write [0-9] for a "
				    "digit, and [[:space:]] for a tab or a line end",
				    key, c[1]);
		if (repeats && repeated)
			return fail(err, ERROR_INVALID_VALUE, key,
				    "%s repeats a repetition; POSIX expressions have no *? or +?",
				    key);
		if (repeats && c > pattern && c[-1] & 0x80)
			return refuse_wide_character(key, err);
		if (*c == '[' && check_brackets(key, c, err) < 0)
			return -1;
		repeated = repeats;

		if (repeats) {
			sizes[depth] += last * (copies_for(c) - 1);
			c = *c == '{' && strchr(c, '}') ? strchr(c, '}') : c;
		} else if (*c == '(') {
			sizes[++depth] = last = 0;
		} else {
			last = *c == ')' && depth ? sizes[depth--] + 1 : 1;
			sizes[depth] += last;
			c = *c == '[' ? bracket_end(c) : c + (*c == '\\' && c[1]);
		}
		if (sizes[depth] > COPIES_MAX)
			return fail(err, ERROR_TOO_LARGE, key,
				    "%s repeats too much; use * in place of large counts", key);
	}
	return 0;
}

int pattern_check(const char *key, const char *pattern, struct error *err)
{
	char cause[128];
	regex_t regex;
	int status;

	if (strlen(pattern) > PATTERN_MAX)
		return fail(err, ERROR_TOO_LARGE, key, "%s is longer than %d bytes", key,
			    PATTERN_MAX);
	if (check_escapes_and_size(key, pattern, err) < 0)
		return -1;
	status = regcomp(&regex, pattern, REG_EXTENDED);
	if (status == 0) {
		regfree(&regex);
		return 0;
	}
	regerror(status, &regex, cause, sizeof(cause));
	return fail(err, ERROR_INVALID_VALUE, key,
		    "%s is not a POSIX extended regular expression: %s", key, cause);
}

void pattern_pick(const char *pattern, struct reading *reading)
{
	char *text = reading->value;
	regmatch_t parts[2];
	regex_t regex;

	reading->value = NULL;
	if (regcomp(&regex, pattern, REG_EXTENDED) != 0) {
		reading_lacks_value(reading, READING_JUNK, "match cannot be compiled");
		free(text);
		return;
	}
	if (regexec(&regex, text, ARRAY_SIZE(parts), parts, 0) == 0) {
		regmatch_t part = parts[parts[1].rm_so >= 0];

		reading->value = xmemdup0(text + part.rm_so, part.rm_eo - part.rm_so);
	} else {
		reading_lacks_value(reading, READING_UNRELATED,
				    "match has not matched yet: the last text was \"%.80s\"", text);
	}
	regfree(&regex);
	free(text);
}
