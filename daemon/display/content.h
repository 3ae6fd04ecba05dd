/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/json.h"
#include "display/board.h"

#define TEXT_MAX 1024 /* characters */
#define PAGES_MAX 64
#define DECIMALS_MAX 9
#define LONGEST_SPAN_S (366 * 24 * 3600)

enum content_kind {
	CONTENT_NONE,
	CONTENT_TEXT,
	CONTENT_CLOCK,
	CONTENT_NUMBER,
	CONTENT_COUNTDOWN,
	CONTENT_STOPWATCH,
	CONTENT_DURATION,
	CONTENT_BAR,
	CONTENT_SEGMENTS,
	CONTENT_KINDS,
};

/* What content is for decides which keys it may have besides its own. */
enum content_use {
	USE_PAGE,	  /* priority, ttl_s, dwell_s */
	USE_NOTIFICATION, /* duration_s, hold, wake, name */
};

enum align {
	ALIGN_LEFT,
	ALIGN_CENTER,
	ALIGN_RIGHT,
	ALIGN_DEFAULT,
};

enum scroll {
	SCROLL_AUTO,
	SCROLL_NEVER,
	SCROLL_ALWAYS,
};

/* A page or a notification, as its sender described it. members.c describes each member. */
struct content {
	enum content_use use;
	enum content_kind kind;
	uint32_t given; /* which keys were set, so that the state repeats only those */

	char *text;	  /* the text, a clock's format or a countdown's date; else NULL */
	double value;	  /* the number, the seconds of a time, or the bar's percentage */
	int64_t deadline; /* a countdown's date as a wall-clock time */
	uint16_t segments[DIGITS_MAX];
	unsigned segment_count;

	long decimals; /* -1: as many as the number has */
	char *unit;
	char *label;
	bool blink_colon;
	enum align align;
	enum scroll scroll;
	long scroll_ms;
	long blink_ms; /* 0: steady */

	long priority;
	double ttl_s; /* 0: for ever */
	double dwell_s;

	double duration_s; /* 0: the default */
	bool hold;
	bool wake;
	char *name; /* NULL for a notification that replaces none */
};

/* Build content with content_init(), any number of content_set*() and content_finish(). */
void content_init(struct content *content, enum content_use use);
/* An unknown key is ERROR_UNKNOWN_FIELD, with a suggestion. */
int content_set(struct content *content, const char *name, json_object *value, struct error *err);
/* The same, for a value as an INI file spells it. */
int content_set_text(struct content *content, const char *name, const char *text,
		     struct error *err);
/* Checks that there is something to show, and that the keys belong together. */
int content_finish(const struct content *content, struct error *err);
/* All three steps, from a JSON object. Leaves nothing to clear when it fails. */
int content_from_json(struct content *content, enum content_use use, json_object *object,
		      struct error *err);

/* Fails if this board cannot show it: raw segments that it does not have. */
int content_check_board(const struct content *content, const struct board *board,
			struct error *err);

/* Whether what it shows depends on when it was set, which must then be saved with it. */
bool content_runs_from_creation(const struct content *content);

json_object *content_to_json(const struct content *content);
void content_copy(struct content *copy, const struct content *content);
bool content_equal(const struct content *a, const struct content *b);
/* Accepts a zeroed struct. */
void content_clear(struct content *content);

/* The keys for a use, one by one; NULL past the last. */
const char *content_key(enum content_use use, unsigned index);
