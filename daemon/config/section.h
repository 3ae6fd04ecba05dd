/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/ini-key.h"
#include "config/problems.h"

enum section_kind {
	SECTION_DAEMON,
	SECTION_HTTP,
	SECTION_MQTT,
	SECTION_BOARD, /* this kind and those after it have names */
	SECTION_PANEL,
	SECTION_PAGE,
	SECTION_ICON,
	SECTION_KINDS,
};

/* How sure it is that what followed a value was a comment, and not more of the value. */
enum comment {
	COMMENT_CERTAIN,  /* there was none, or the value was in quotes */
	COMMENT_LIKELY,	  /* "secret ; the broker's" */
	COMMENT_DOUBTFUL, /* "Room #2" */
};

struct ini_entry {
	char *key; /* in lower case */
	char *value;
	char *cut_off; /* what followed the value and was taken for a comment */
	struct place place;
	enum comment comment;
	bool overrides;	    /* an earlier file gave this key too */
	bool may_be_secret; /* the key could be a stray piece of a token or password */
	bool faulty;	    /* already reported, so checks that depend on it are skipped */
};

/* All that the files say under one heading. */
struct section {
	enum section_kind kind;
	char *name; /* in lower case; empty for the kinds that have none */
	struct place place;
	struct place reopened; /* its latest heading */
	struct ini_entry *entries;
	size_t entry_count;
	bool faulty; /* for a board: its problems have been reported */
	struct problems *problems;
};

/* NULL if the key was not given. */
struct ini_entry *section_find(const struct section *section, const char *key);
/* NULL if the key was not given, or is faulty. */
struct ini_entry *section_get(const struct section *section, const char *key);
/* Of two keys that exclude each other, the one that counts: a later file's overrides. */
struct ini_entry *section_either(struct section *section, const char *key, const char *other);

/* Reports a problem, unless the entry has had one, and marks the entry faulty. */
void entry_reject(struct section *section, struct ini_entry *entry, const char *format, ...)
	PRINTF(3, 4);
/* Reports err at the key that it blames, or else at the heading. */
void section_reject(struct section *section, const struct error *err);
/* If the key is given, reports that it "has no effect", and why. */
void section_forbid(struct section *section, const char *key, const char *why);
/* Reports either key if it is given without the other. */
void section_require_pair(struct section *section, const char *key, const char *other);

/* What follows a prefix such as "icon." in the entry's key, or NULL. */
const char *entry_member(const struct ini_entry *entry, const char *family);

/* Fills the members that the table names. A key that is missing or faulty gets its default. */
void section_read(struct section *section, const struct ini_key *keys, void *object);
/* The same for one key whose row names no member. Without a default, a number keeps its value. */
void section_read_key(struct section *section, const struct ini_key *keys, const char *name,
		      void *value);

/* Free text, which may be empty. NULL if missing or faulty. */
const char *section_text(struct section *section, const char *key);
/* The same, but an empty one is a problem. To free(). */
char *section_string(struct section *section, const char *key);
