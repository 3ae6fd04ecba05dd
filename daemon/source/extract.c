/* SPDX-License-Identifier: MIT */
#include "source/extract.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/charset.h"
#include "base/parse.h"
#include "base/utf8.h"
#include "source/field.h"
#include "source/pattern.h"

static void replace_value(struct reading *reading, char *value)
{
	free(reading->value);
	reading->value = value;
}

/* What Home Assistant and C libraries print in place of a value. */
static bool stands_for_no_value(const char *text)
{
	static const char *const words[] = { "unavailable", "unknown", "nan", "-nan", NULL };
	struct error err;

	return parse_word("", text, words, &err) >= 0;
}

static void pick_field(const struct source_config *config, struct reading *reading)
{
	char *text = reading->value;

	reading->value = NULL;
	if (text[0] == '{' || text[0] == '[')
		field_pick(config->field, text, reading);
	else
		reading_lacks_value(reading, !*text ? READING_UNRELATED : READING_JUNK,
				    "field needs JSON, not \"%.64s\"", text);
	free(text);
}

/* Small devices send their degree sign in Latin-1. Any other stray byte is junk. */
static void make_utf8(struct reading *reading)
{
	const char *text = reading->value;
	size_t size = strlen(text);

	if (utf8_length(text, size) >= 0)
		return;
	while (*text && (!(*text & 0x80) || strchr("\xb0\xb2\xb3\xb5", *text)))
		text++;
	replace_value(reading, *text ? NULL : charset_to_utf8(&latin_1, reading->value, &size));
	if (!reading->value)
		reading_lacks_value(reading, READING_JUNK, "not UTF-8 text");
}

static void judge_value(struct reading *reading, bool is_literal)
{
	const char *text = reading->value;

	if (!*text || strcmp(text, "null") == 0)
		reading_lacks_value(reading, READING_BLANK, "the value is %s",
				    *text ? text : "empty");
	else if (!is_literal && stands_for_no_value(text))
		reading_lacks_value(reading, READING_JUNK, "expected a value, not \"%s\"", text);
	else
		return;
	replace_value(reading, NULL);
}

static void trim_value(struct reading *reading)
{
	if (reading->value)
		replace_value(reading, xstrdup(trim(reading->value)));
}

void extract_value(const struct source_config *config, const char *data, size_t size,
		   struct reading *reading)
{
	*reading = (struct reading){ .verdict = READING_VALUE };
	if (!data || size > SAMPLE_MAX) {
		reading_lacks_value(reading, READING_JUNK, "more than %d bytes", SAMPLE_MAX);
		return;
	}
	utf8_skip_bom(&data, &size);
	/* Firmware often sends the NUL that ends its string. One inside is a stray byte. */
	while (size && !data[size - 1])
		size--;
	reading->value = xmemdup0(data, size);
	for (size_t i = 0; i < size; i++)
		if (!reading->value[i])
			reading->value[i] = '\xff';

	trim_value(reading);
	if (!*reading->value && !(config->field && config->kind == SOURCE_TOPIC)) {
		reading_lacks_value(reading,
				    config->match && config->kind == SOURCE_TOPIC
					    ? READING_UNRELATED
					    : READING_FAILED,
				    "an empty value");
		replace_value(reading, NULL);
	}
	if (reading->value && config->field)
		pick_field(config, reading);
	trim_value(reading);
	/* A device that says that it has no value is believed, whatever match looks for. */
	if (reading->value && config->match && *reading->value)
		judge_value(reading, config->is_literal);
	if (reading->value && config->match)
		pattern_pick(config->match, reading);
	trim_value(reading);
	if (reading->value)
		make_utf8(reading);
	if (reading->value)
		judge_value(reading, config->is_literal);
}
