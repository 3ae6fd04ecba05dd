/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/*
 * The one declaration of an INI key. Parsing, defaults and suggestions use it, and "./run generate"
 * writes the manual's key reference from it. A table ends with a row whose name is NULL.
 */

enum ini_type {
	INI_TYPE_OTHER, /* read by the row's parse(), or else by the code of its section */
	INI_TYPE_BOOL,
	INI_TYPE_UNSIGNED,
	INI_TYPE_DOUBLE,
	INI_TYPE_WORD,	 /* an index into words */
	INI_TYPE_STRING, /* allocated, and never empty */
	INI_TYPE_PATH,	 /* the same; a relative one starts at the INI file's directory */
};

struct ini_key {
	const char *name; /* what follows a dot, as in "icon.NAME", is the user's choice */
	enum ini_type type;
	size_t offset, size; /* of the member that holds the value; size is 0 if there is none */
	double min, max;     /* for a string, max is its length in characters, or 0 for any */
	const char *const *words;					     /* ends with NULL */
	int (*check)(const char *name, const char *text, struct error *err); /* of a string */
	int (*parse)(const char *name, const char *text, void *value, struct error *err);
	bool by_hand; /* the code of its section fills the member, as it depends on other keys */
	const char *initial;   /* the default, spelled as in a file */
	const char *otherwise; /* for the manual: a default that code works out */
	const char *help;      /* Markdown, without a full stop at the end */
};

/*
 * These give a row its type and its member of INI_STRUCT, which is defined above each table.
 * A member of the wrong C type does not compile.
 */
#define INI_BOOL(member) INI_TYPED(INI_TYPE_BOOL, bool, member)
#define INI_UNSIGNED(member, low, high) \
	INI_TYPED(INI_TYPE_UNSIGNED, unsigned, member), .min = (low), .max = (high)
#define INI_DOUBLE(member, low, high) \
	INI_TYPED(INI_TYPE_DOUBLE, double, member), .min = (low), .max = (high)
#define INI_WORD(member, list) INI_TYPED(INI_TYPE_WORD, unsigned, member), .words = (list)
#define INI_STRING(member) INI_TYPED(INI_TYPE_STRING, char *, member)
#define INI_PATH(member) INI_TYPED(INI_TYPE_PATH, char *, member)
#define INI_PARSED(member, function) .parse = (function), INI_MEMBER(member)

#define INI_MEMBER(member) \
	.offset = offsetof(INI_STRUCT, member), .size = sizeof(((INI_STRUCT *)0)->member)
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses. */
#define INI_TYPED(ini_type, c_type, member) \
	.type = _Generic(((INI_STRUCT *)0)->member, c_type : (ini_type)), INI_MEMBER(member)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The row for a key as a file names it, or NULL. */
const struct ini_key *ini_key_find(const struct ini_key *keys, const char *name);
void *ini_key_member(const struct ini_key *key, const void *object);
bool ini_key_is_string(const struct ini_key *key);
/* For all types but strings. name is the key as it was written, for the error. */
int ini_key_parse(const struct ini_key *key, const char *name, const char *text, void *value,
		  struct error *err);
/* Sets value to the row's default, if it has one. */
void ini_key_default(const struct ini_key *key, void *value);
/* Frees the strings that the table's members hold. */
void ini_keys_clear(const struct ini_key *keys, void *object);
