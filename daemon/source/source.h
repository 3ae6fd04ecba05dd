/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/source-config.h"
#include "source/reader.h"
#include "source/reading.h"

/* A live value from a topic or from this machine. It has a fresh value or it has none. */
struct source;

struct topic_message {
	const char *topic;
	const char *payload; /* NULL if it was too large to keep */
	size_t size;
	bool replayed; /* the broker had retained it, so it may be of any age */
};

/*
 * Copies config. changed() is called from the loop or from source_feed(). is_news is false for a
 * retained message, and for a change of the problem alone.
 */
struct source *source_start(struct reader *reader, const struct source_config *config,
			    void (*changed)(void *context, bool is_news), void *context);
/* Accepts NULL. */
void source_stop(struct source *source);
/* Whether that configuration would give the same values. */
bool source_matches(const struct source *source, const struct source_config *config);

/* Ignores other topics. connection differs for each connection to the broker, and is never 0. */
void source_feed(struct source *source, const struct topic_message *message, unsigned connection);

/* The value as UTF-8 text, or NULL. */
const char *source_value(const struct source *source);
/* Why there is no value. NULL if there is one, or if nothing has come yet. */
const char *source_problem(const struct source *source);
/* The verdict on the last reading that counted. A value that has gone stale is junk. */
enum verdict source_verdict(const struct source *source);
