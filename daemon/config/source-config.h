/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

enum source_kind {
	SOURCE_NONE,
	SOURCE_TOPIC,  /* pages and icons */
	SOURCE_FILE,   /* pages */
	SOURCE_SYSTEM, /* pages */
	SOURCE_IP,     /* pages */
	SOURCE_LINK,   /* icons */
	SOURCE_PATH,   /* icons */
};

struct source_config {
	enum source_kind kind;
	char *origin; /* the topic, path, figure or interface; NULL for "ip = auto" */
	char *field;  /* a dotted path into a JSON value */
	char *match;
	bool is_literal; /* it shows as text, so that even "unknown" is a value */
	double scale, offset;
	double every_s; /* 0 for a topic */
	double stale_s; /* 0: never */
};
