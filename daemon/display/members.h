/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "display/content.h"

/*
 * The members that content can have in JSON, which are also the keys of a [page] section. The
 * parser and panelctl read this table, and the manual, the OpenAPI description and the web page's
 * form are generated from it.
 */

#define MEMBERS_MAX 32 /* the bits of content.given */
#define KIND_BIT(kind) (1U << (kind))

enum member_type {
	MEMBER_STRING,
	MEMBER_CLOCK, /* true, one of the words, or a strftime format */
	MEMBER_NAME,
	MEMBER_MASKS,
	MEMBER_NUMBER,
	MEMBER_PERCENT,	 /* a number, which as text may end in % */
	MEMBER_DEADLINE, /* a number of seconds, or an RFC 3339 time */
	MEMBER_INTEGER,
	MEMBER_BOOL,
	MEMBER_WORD,
};

enum member_scope {
	FOR_BOTH,
	FOR_PAGES,
	FOR_NOTIFICATIONS,
};

struct content_member {
	const char *name;
	enum member_type type;
	size_t offset;	 /* in struct content */
	double min, max; /* for a string, max is its length in characters */
	double initial;	 /* the default; a value outside the range stands for "not given" */
	const char *const *words;
	enum content_kind makes; /* set if the member is the content itself */
	enum align align;	 /* the default for that kind of content */
	unsigned needs;		 /* the KIND_BIT of each kind that it goes with; 0 for all */
	enum member_scope scope;
	const char *example; /* of a kind, as it would be typed */
	const char *help;
};

/* Ends with a row whose name is NULL. The kinds come first, in the order of enum content_kind. */
extern const struct content_member content_members[];

const struct content_member *member_of_kind(enum content_kind kind);
bool member_serves(const struct content_member *member, enum content_use use);
bool member_is_numeric(const struct content_member *member);
/* The default, to put; NULL if it has none. */
json_object *member_default(const struct content_member *member);
/* A value as an INI file or a command line spells it, as JSON. Errors start with field. */
json_object *member_from_text(const struct content_member *member, const char *field,
			      const char *text, struct error *err);

/* "text, clock or number", for a set of KIND_BITs. To free(). */
char *kind_names(unsigned kinds);
