/* SPDX-License-Identifier: MIT */
#include "base/ini-key.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/parse.h"

const struct ini_key *ini_key_find(const struct ini_key *keys, const char *name)
{
	/* Compares up to and including the dot, or else the NUL. */
	for (const struct ini_key *key = keys; key->name; key++)
		if (strncmp(key->name, name, strcspn(key->name, ".") + 1) == 0)
			return key;
	return NULL;
}

void *ini_key_member(const struct ini_key *key, const void *object)
{
	return (char *)object + key->offset;
}

bool ini_key_is_string(const struct ini_key *key)
{
	return key->type == INI_TYPE_STRING || key->type == INI_TYPE_PATH;
}

int ini_key_parse(const struct ini_key *key, const char *name, const char *text, void *value,
		  struct error *err)
{
	double number;
	long whole;

	switch (key->type) {
	case INI_TYPE_BOOL:
		return parse_bool(name, text, value, err);
	case INI_TYPE_UNSIGNED:
		if (parse_long(name, text, (long)key->min, (long)key->max, &whole, err) < 0)
			return -1;
		*(unsigned *)value = whole;
		return 0;
	case INI_TYPE_WORD:
		if ((whole = parse_word(name, text, key->words, err)) < 0)
			return -1;
		*(unsigned *)value = whole;
		return 0;
	case INI_TYPE_DOUBLE:
		if (parse_double(name, text, &number, err) < 0)
			return -1;
		if (number < key->min || number > key->max)
			return fail(err, ERROR_OUT_OF_RANGE, name,
				    "%s must be from %.10g to %.10g, not %.64s", name, key->min,
				    key->max, text);
		*(double *)value = number;
		return 0;
	default:
		return key->parse(name, text, value, err);
	}
}

void ini_key_default(const struct ini_key *key, void *value)
{
	struct error err;

	if (key->initial && ini_key_is_string(key))
		*(char **)value = xstrdup(key->initial);
	else if (key->initial && ini_key_parse(key, key->name, key->initial, value, &err) < 0)
		abort(); /* The table is wrong. */
}

void ini_keys_clear(const struct ini_key *keys, void *object)
{
	for (const struct ini_key *key = keys; key->name; key++)
		if (key->size && ini_key_is_string(key))
			free(*(char **)ini_key_member(key, object));
}
