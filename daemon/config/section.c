/* SPDX-License-Identifier: MIT */
#include "config/section.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/utf8.h"

struct ini_entry *section_find(const struct section *section, const char *key)
{
	for (size_t i = 0; i < section->entry_count; i++)
		if (strcmp(section->entries[i].key, key) == 0)
			return &section->entries[i];
	return NULL;
}

struct ini_entry *section_get(const struct section *section, const char *key)
{
	struct ini_entry *entry = section_find(section, key);

	return entry && !entry->faulty ? entry : NULL;
}

struct ini_entry *section_either(struct section *section, const char *key, const char *other)
{
	struct ini_entry *a = section_find(section, key), *b = section_find(section, other), *later;

	if (!a || !b)
		return a ? a : b;
	if (a->place.file_order != b->place.file_order)
		return a->place.file_order > b->place.file_order ? a : b;
	later = a->place.line > b->place.line ? a : b;
	if (a->faulty || b->faulty)
		return a->faulty ? a : b;
	entry_reject(section, later, "give either %s or %s, not both", key, other);
	return later;
}

void entry_reject(struct section *section, struct ini_entry *entry, const char *format, ...)
{
	va_list args;

	if (entry->faulty)
		return;
	entry->faulty = true;
	va_start(args, format);
	problem_vadd(section->problems, entry->place, format, args);
	va_end(args);
}

void section_reject(struct section *section, const struct error *err)
{
	struct ini_entry *entry = section_find(section, err->field);

	if (entry)
		entry_reject(section, entry, "%s", err->message);
	else
		problem_add(section->problems, section->place, "%s", err->message);
}

void section_forbid(struct section *section, const char *key, const char *why)
{
	struct ini_entry *entry = section_find(section, key);

	if (entry)
		entry_reject(section, entry, "%s has no effect %s", key, why);
}

void section_require_pair(struct section *section, const char *key, const char *other)
{
	struct ini_entry *a = section_find(section, key), *b = section_find(section, other);

	if (a && !b)
		entry_reject(section, a, "%s needs %s too", key, other);
	if (b && !a)
		entry_reject(section, b, "%s needs %s too", other, key);
}

const char *entry_member(const struct ini_entry *entry, const char *family)
{
	size_t length = strlen(family);

	return strncmp(entry->key, family, length) == 0 ? entry->key + length : NULL;
}

const char *section_text(struct section *section, const char *key)
{
	struct ini_entry *entry = section_find(section, key);

	if (entry && entry->comment == COMMENT_DOUBTFUL)
		entry_reject(section, entry,
			     "the # or ; here could start a comment or be part of %s; put the "
			     "value in quotes",
			     key);
	return entry && !entry->faulty ? entry->value : NULL;
}

char *section_string(struct section *section, const char *key)
{
	const char *text = section_text(section, key);

	if (text && !*text)
		entry_reject(section, section_find(section, key), "%s must not be empty", key);
	return text && *text ? xstrdup(text) : NULL;
}

static char *read_string(struct section *section, const struct ini_key *key, const char *name)
{
	char *text = section_string(section, name), *path = NULL;
	struct ini_entry *entry = section_find(section, name);
	struct error err;

	if (text && key->max && utf8_length(text, strlen(text)) > (ssize_t)key->max)
		entry_reject(section, entry, "%s is longer than %.0f characters", name, key->max);
	if (text && key->check && key->check(name, text, &err) < 0)
		section_reject(section, &err);
	if (!text || key->type != INI_TYPE_PATH)
		return text;
	if (text[0] == '~')
		entry_reject(section, entry, "%s starts with ~, which only a shell expands", name);
	else
		path = path_beside(entry->place.file, text);
	free(text);
	return path;
}

void section_read_key(struct section *section, const struct ini_key *keys, const char *name,
		      void *value)
{
	const struct ini_key *key = ini_key_find(keys, name);
	struct ini_entry *entry = section_get(section, name);
	struct error err;

	assert(key);
	if (ini_key_is_string(key) && (*(char **)value = read_string(section, key, name)))
		return;
	ini_key_default(key, value);
	if (entry && !entry->faulty && ini_key_parse(key, name, entry->value, value, &err) < 0)
		entry_reject(section, entry, "%s", err.message);
}

void section_read(struct section *section, const struct ini_key *keys, void *object)
{
	for (const struct ini_key *key = keys; key->name; key++)
		if (key->size && !key->by_hand)
			section_read_key(section, keys, key->name, ini_key_member(key, object));
}
