/* SPDX-License-Identifier: MIT */
#include <json_visit.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/utf8.h"
#include "fuzz.h"
#include "panel/view.h"

void check_text(const char *text)
{
	ssize_t length = utf8_length(text, strlen(text));

	assert(length > 0);
}

void check_error(const struct error *err)
{
	check_text(err->message);
	free(checked_json(json_take_text(json_from_error(err))));
}

/* json-c writes and reads NaN and Infinity, which JSON does not have. */
static int check_finite(json_object *value, UNUSED int flags, UNUSED json_object *parent,
			UNUSED const char *key, UNUSED size_t *index, UNUSED void *context)
{
	if (json_object_is_type(value, json_type_double))
		assert(isfinite(json_object_get_double(value)));
	return JSON_C_VISIT_RETURN_CONTINUE;
}

char *checked_json(char *text)
{
	json_object *parsed = json_tokener_parse(text);

	check_text(text);
	assert(parsed);
	json_c_visit(parsed, 0, check_finite, NULL);
	json_object_put(parsed);
	return text;
}

char *checked_states(const struct node *node)
{
	return checked_json(all_panel_states(node));
}

void check_archive(struct archive *archive)
{
	char *text = archive_text(archive, SIZE_MAX);
	struct error err;
	int flaws = archive_load(archive, text, strlen(text), &err);

	assert(flaws == 0);
	free(text);
}
