/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"

#define SAMPLE_MAX (64 * 1024)

/* What a message, or a look at a file, has come to. */
enum verdict {
	READING_VALUE,
	READING_UNRELATED, /* it is about something else */
	READING_FAILED,	   /* nothing came, or only a part: the next try may do better */
	READING_BLANK,	   /* the value is empty or null */
	READING_JUNK,
};

struct reading {
	enum verdict verdict;
	char *value;	  /* UTF-8, to free(); NULL with any other verdict */
	struct error why; /* why there is none */
};

/* Makes it a reading without a value. */
#define reading_lacks_value(reading, new_verdict, ...) \
	((reading)->verdict = (new_verdict),           \
	 error_set(&(reading)->why, ERROR_INVALID_VALUE, NULL, __VA_ARGS__))
