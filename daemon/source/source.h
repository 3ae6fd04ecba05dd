/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/source-config.h"
#include "source/reader.h"

/* A live value from a topic or from this machine. It has a fresh value or it has none. */
struct source;

/* Copies config. changed() is called from the loop or from source_feed(). */
struct source *source_start(struct reader *reader, const struct source_config *config,
			    void (*changed)(void *context), void *context);
/* Accepts NULL. */
void source_stop(struct source *source);
bool source_matches(const struct source *source, const struct source_config *config);

struct topic_message {
	const char *topic;
	const char *payload; /* NULL if it was too large to keep */
	size_t size;
	bool replayed; /* the broker had retained it, so it may be of any age */
};

/* Ignores other topics. */
void source_feed(struct source *source, const struct topic_message *message);

/* The value as UTF-8 text, or NULL. */
const char *source_value(const struct source *source);
/* Whether that is a retained message, which may be of any age. */
bool source_was_replayed(const struct source *source);
/* Why there is no value. NULL if there is one, or if the first is still to come. */
const char *source_problem(const struct source *source);
