/* SPDX-License-Identifier: MIT */
/* The input is a field, a pattern and a message, with a line end after each of the first two. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "fuzz.h"
#include "http/body.h"
#include "source/extract.h"
#include "source/number.h"
#include "source/pattern.h"

/* A pattern may take long on a long text, which is why it runs in the background. */
#define MATCHED_MAX 200

static char *cut_line(const char **text, size_t *size)
{
	const char *end = memchr(*text, '\n', *size);
	size_t length = end ? (size_t)(end - *text) : 0;
	char *line = length && **text ? xmemdup0(*text, length) : NULL;

	*text += length + (end != NULL);
	*size -= length + (end != NULL);
	return line;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *text = (const char *)data;
	struct source_config config = { .kind = SOURCE_TOPIC, .origin = (char *)"room" };
	struct reading reading;
	struct error err;
	struct quantity came;
	char *pattern;

	config.field = cut_line(&text, &size);
	pattern = cut_line(&text, &size);
	if (pattern && pattern_check("match", pattern, &err) == 0 && size <= MATCHED_MAX)
		config.match = pattern;

	extract_value(&config, text, size, &reading);
	assert((reading.verdict == READING_VALUE) == (reading.value != NULL));
	if (!reading.value) {
		check_error(&reading.why);
	} else if (number_from_device(reading.value, &came, &err) == 0) {
		assert(isfinite(came.number));
		if (unit_factor(came.unit, config.field, 1, &err) == 0 ||
		    unit_factor_to_seconds(came.unit, 1, &err) == 0)
			check_error(&err);
	} else {
		check_text(reading.value);
		check_error(&err);
	}

	/* The same bytes, as a request's Content-Type and body. */
	free(body_decode(config.field, text, &size, &err));
	free(reading.value);
	free(config.field);
	free(pattern);
	return 0;
}
