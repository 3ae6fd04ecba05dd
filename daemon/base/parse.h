/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* Words and numbers as people type them. Each error message starts with the field's name. */

#define NAME_SIZE 33 /* of a panel, page, icon or key name, with its NUL */

/* [a-z0-9_-]{1,32}, and not "all". what is "panel", "page" and so on. */
int check_name(const char *what, const char *name, struct error *err);

/* yes, on, true, 1 and their opposites, in any case. */
int parse_bool(const char *field, const char *text, bool *value, struct error *err);
/* Decimal, even with leading zeros, or hex after 0x. */
int parse_long(const char *field, const char *text, long min, long max, long *value,
	       struct error *err);
/* A finite decimal number. */
int parse_double(const char *field, const char *text, double *value, struct error *err);
/* The index of text, in any case, in a list that ends with NULL. */
int parse_word(const char *field, const char *text, const char *const words[], struct error *err);

/* Either may be NULL. */
bool same_string(const char *a, const char *b);

/* Printable ASCII without spaces, as a token must be to stay inside its HTTP header. */
bool is_ascii_word(const char *text);

/* Cuts white space from both ends, in place. */
char *trim(char *text);

/* As trim(), and also takes off a pair of double quotes, as JSON puts around a word. */
char *unquote(char *text);

/* Finds the likeliest meaning of a mistyped word. Start with { .word = typo }. */
struct suggestion {
	const char *word;
	const char *best; /* NULL while nothing is close */
	size_t distance;
	char phrase[96];
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);
/* "; did you mean \"best\"?", or an empty string. */
const char *suggestion_phrase(struct suggestion *suggestion);
