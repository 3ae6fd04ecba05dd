/* SPDX-License-Identifier: MIT */
#include "config/secret.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/parse.h"
#include "config/config.h"
#include "config/readable.h"
#include "config/textfile.h"

#define SECRET_MAX 8192

void pem_check(struct section *section, const char *key, const char *path, const char *label)
{
	size_t size;
	char *pem = check_readable(section, key, path) ? file_read(path, PEM_MAX, &size) : NULL;
	char *marker = xasprintf("%s-----", label);

	if (pem && !memmem(pem, size, marker, strlen(marker)))
		entry_reject(section, section_find(section, key),
			     "%s %.512s holds no %s in PEM form", key, path, label);
	free(pem);
	free(marker);
}

char *secret_read_line(const char *path, struct error *err)
{
	struct textfile file;
	char *line = NULL;
	bool valid = true;

	if (textfile_open(&file, path, err) < 0)
		return NULL;
	while (valid && textfile_next(&file)) {
		if (!*file.line)
			continue;
		valid = file.is_text && !line;
		if (valid)
			line = xstrdup(file.line - file.indent);
	}
	textfile_close(&file);
	if (valid)
		return line ? line : xstrdup("");
	free(line);
	error_set(err, ERROR_INVALID_VALUE, NULL, "the file must hold one line of text");
	return NULL;
}

/* Frees text, and returns a copy of the secret in it. text is NULL if err is set already. */
static char *check_secret(const struct secret_keys *keys, char *text, struct error *err)
{
	const char *secret, *cause = NULL;
	char *copy = NULL;

	if (!text)
		return NULL;
	secret = keys->is_one_word ? trim_blanks(text) : text;
	if (!*secret)
		cause = "is empty";
	else if (strlen(secret) > SECRET_MAX)
		cause = "is longer than 8192 bytes";
	else if (keys->is_one_word && !is_ascii_word(secret))
		cause = "must be ASCII, without spaces";
	else
		copy = xstrdup(secret);
	if (cause)
		error_set(err, *secret ? ERROR_INVALID_VALUE : ERROR_NOT_FOUND, NULL, "the %s %s",
			  keys->key, cause);
	free(text);
	return copy;
}

/* A systemd unit cannot make a credential optional, so an empty one counts as none. */
static char *from_credential(struct section *section, const struct secret_keys *keys, bool *given)
{
	const char *directory = getenv("CREDENTIALS_DIRECTORY");
	char *path, *secret;
	struct error err;

	if (!directory || !*directory)
		return NULL;
	path = xasprintf("%s/%s", directory, keys->credential);
	secret = check_secret(keys, secret_read_line(path, &err), &err);
	*given = secret || err.code != ERROR_NOT_FOUND;
	if (!secret && *given)
		problem_add(section->problems, (struct place){ .file = path }, "%s", err.message);
	free(path);
	return secret;
}

char *secret_read(struct section *section, const struct secret_keys *keys, bool *given)
{
	struct ini_entry *entry = section_either(section, keys->key, keys->file_key);
	char *path = NULL, *secret = NULL;
	struct error err;

	*given = entry != NULL;
	if (!entry)
		return from_credential(section, keys, given);
	if (entry->faulty)
		return NULL;
	if (strcmp(entry->key, keys->file_key) == 0) {
		section_read_key(section, keys->table, entry->key, &path);
		if (check_readable(section, entry->key, path) &&
		    !(secret = check_secret(keys, secret_read_line(path, &err), &err)))
			entry_reject(section, entry, "%s %.512s: %s", entry->key, path,
				     err.message);
		free(path);
	} else if (!keys->is_one_word && entry->comment != COMMENT_CERTAIN) {
		entry_reject(section, entry,
			     "the # or ; here could start a comment or be part of the %s; put the "
			     "%s in quotes, and any comment on a line of its own",
			     keys->key, keys->key);
	} else if (!(secret = check_secret(keys, xstrdup(entry->value), &err))) {
		entry_reject(section, entry, "%s", err.message);
	}
	return secret;
}
