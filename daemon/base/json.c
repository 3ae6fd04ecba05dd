/* SPDX-License-Identifier: MIT */
#include "base/json.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/utf8.h"

/* json-c cuts a key at \u0000, which would turn an unknown field into a known one. */
static bool has_escaped_nul(const char *text)
{
	for (; (text = strchr(text, '\\')) && text[1]; text += 2)
		if (strncmp(text + 1, "u0000", 5) == 0)
			return true;
	return false;
}

/* Python prints single quotes, and a shell removes double ones unless they are protected. */
static bool lacks_double_quotes(const char *text, size_t error_at)
{
	return text[error_at] == '\'' || (strchr(text, ':') && !strchr(text, '"'));
}

/* The length of the bare word at which parsing failed, which *word then points to; or 0. */
static int find_bare_word(const char *text, size_t error_at, const char **word)
{
	int length = 0;

	*word = text + error_at;
	while (*word > text && isalpha((unsigned char)(*word)[-1]))
		--*word;
	while (length < 32 && isalpha((unsigned char)(*word)[length]))
		length++;
	for (const char *before = *word; before-- > text;)
		if (*before != ' ')
			return *before == ':' ? length : 0;
	return 0;
}

static void explain_syntax(const char *text, size_t error_at, enum json_tokener_error cause,
			   struct error *err)
{
	const char *word;
	int length = find_bare_word(text, error_at, &word);

	if (lacks_double_quotes(text, error_at))
		error_set(err, ERROR_INVALID_JSON, NULL,
			  "JSON needs double quotes, as in {\"text\": \"hi\"}; if you typed them, "
			  "the shell took them away (on Windows, write each as \\\")");
	else if (length && cause != json_tokener_error_parse_eof)
		error_set(err, ERROR_INVALID_JSON, NULL,
			  "invalid JSON at byte %zu: %.*s is neither a number nor text in double "
			  "quotes",
			  (size_t)(word - text), length, word);
	else
		error_set(err, ERROR_INVALID_JSON, NULL, "invalid JSON at byte %zu: %s", error_at,
			  json_tokener_error_desc(cause));
}

static json_object *tokenize(const char *text, size_t size, int depth, int flags, struct error *err)
{
	/* json-c counts the innermost value as a level, and needs the NUL to see the end. */
	json_tokener *tokener = check_alloc(json_tokener_new_ex(depth + 1));
	enum json_tokener_error result;
	json_object *value;
	size_t end;

	json_tokener_set_flags(tokener, flags);
	value = json_tokener_parse_ex(tokener, text, (int)size + 1);
	result = json_tokener_get_error(tokener);
	end = json_tokener_get_parse_end(tokener);
	json_tokener_free(tokener);

	if (result == json_tokener_error_depth)
		error_set(err, ERROR_INVALID_JSON, NULL, "JSON is nested more than %d deep", depth);
	else if (result != json_tokener_success)
		explain_syntax(text, MIN(end, size), result, err);
	else if (!json_object_is_type(value, json_type_object))
		error_set(err, ERROR_WRONG_TYPE, NULL, "expected a JSON object");
	else
		return value;
	json_object_put(value);
	return NULL;
}

/* On x86, the strict mode of json-c 0.18 takes every byte past ASCII for a control character. */
static json_object *tokenize_strictly(char *copy, const char *text, size_t size, int depth,
				      struct error *err)
{
	json_object *object;

	for (size_t i = 0; i < size; i++)
		if (copy[i] & 0x80)
			copy[i] = '?';
	object = tokenize(copy, size, depth, JSON_TOKENER_STRICT, err);
	if (!object || memcmp(copy, text, size) == 0)
		return object;
	json_object_put(object);
	return tokenize(memcpy(copy, text, size), size, depth, 0, err);
}

json_object *json_parse_object(const char *text, size_t size, int depth, struct error *err)
{
	char *copy = xmemdup0(text, size);
	json_object *object = NULL;

	if (utf8_length(copy, size) < 0)
		error_set(err, ERROR_INVALID_UTF8, NULL, "JSON must be UTF-8 without NUL bytes");
	else if (has_escaped_nul(copy))
		error_set(err, ERROR_INVALID_VALUE, NULL, "JSON strings must not hold \\u0000");
	else
		object = tokenize_strictly(copy, text, size, depth, err);
	free(copy);
	return object;
}

static const char *type_name(json_type type)
{
	switch (type) {
	case json_type_boolean:
		return "true or false";
	case json_type_double:
	case json_type_int:
		return "a number";
	case json_type_object:
		return "an object";
	case json_type_array:
		return "an array";
	case json_type_string:
		return "a string";
	default:
		return "null";
	}
}

int json_expect(const char *field, json_object *value, json_type type, struct error *err)
{
	if (json_object_is_type(value, type))
		return 0;
	return fail(err, ERROR_WRONG_TYPE, field, "%s must be %s, not %s", field, type_name(type),
		    type_name(json_object_get_type(value)));
}

int json_to_bool(const char *field, json_object *value, bool *result, struct error *err)
{
	if (json_expect(field, value, json_type_boolean, err) < 0)
		return -1;
	*result = json_object_get_boolean(value);
	return 0;
}

int json_to_double(const char *field, json_object *value, double min, double max, double *result,
		   struct error *err)
{
	double number = json_object_get_double(value);

	if (!json_object_is_type(value, json_type_int) &&
	    json_expect(field, value, json_type_double, err) < 0)
		return -1;
	/* json-c before 0.17 clamps a longer integer to 64 bits, and says nothing. */
	if (json_object_is_type(value, json_type_int) &&
	    (json_object_get_int64(value) == INT64_MIN ||
	     json_object_get_uint64(value) == UINT64_MAX))
		return fail(err, ERROR_OUT_OF_RANGE, field,
			    "%s has too many digits; write it with an exponent", field);
	if (!isfinite(number))
		return fail(err, ERROR_OUT_OF_RANGE, field, "%s must be a finite number", field);
	if (number < min || number > max)
		return fail(err, ERROR_OUT_OF_RANGE, field,
			    "%s must be from %.15g to %.15g, not %.15g", field, min, max, number);
	*result = number;
	return 0;
}

int json_to_long(const char *field, json_object *value, long min, long max, long *result,
		 struct error *err)
{
	double number;

	if (json_to_double(field, value, (double)min, (double)max, &number, err) < 0)
		return -1;
	if (number != floor(number))
		return fail(err, ERROR_WRONG_TYPE, field, "%s must be a whole number, not %.15g",
			    field, number);
	*result = (long)number;
	return 0;
}

const char *json_to_string(const char *field, json_object *value, struct error *err)
{
	const char *text;

	if (json_expect(field, value, json_type_string, err) < 0)
		return NULL;
	text = json_object_get_string(value);
	if (utf8_length(text, json_object_get_string_len(value)) < 0) {
		error_set(err, ERROR_INVALID_UTF8, field, "%s must be UTF-8 without NUL bytes",
			  field);
		return NULL;
	}
	return text;
}

json_object *json_new_number(double number)
{
	char text[32];

	for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
		snprintf(text, sizeof(text), "%.*g", digits, number);
		if (strtod(text, NULL) == number)
			break;
	}
	return json_object_new_double_s(number, text);
}

json_object *json_add(json_object *object, const char *key, json_object *value)
{
	json_object_object_add_ex(object, key, value, JSON_C_OBJECT_KEY_IS_CONSTANT);
	return value;
}

void json_add_string(json_object *object, const char *key, const char *value)
{
	json_add(object, key, json_object_new_string(value));
}

void json_add_int(json_object *object, const char *key, int64_t value)
{
	json_add(object, key, json_object_new_int64(value));
}

void json_add_bool(json_object *object, const char *key, bool value)
{
	json_add(object, key, json_object_new_boolean(value));
}

void json_append_string(json_object *array, const char *value)
{
	json_object_array_add(array, json_object_new_string(value));
}

const char *json_text(json_object *value)
{
	return json_object_to_json_string_ext(value, JSON_C_TO_STRING_PLAIN |
							     JSON_C_TO_STRING_NOSLASHESCAPE);
}

char *json_take_text(json_object *value)
{
	char *text = xstrdup(json_text(value));

	json_object_put(value);
	return text;
}

json_object *json_from_error(const struct error *err)
{
	json_object *body = json_object_new_object();
	json_object *error = json_add(body, "error", json_object_new_object());

	json_add_string(error, "code", error_code_name(err->code));
	if (err->field[0])
		json_add_string(error, "field", err->field);
	json_add_string(error, "message", err->message);
	return body;
}
