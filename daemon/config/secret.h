/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/section.h"

struct secret_keys {
	const struct ini_key *table; /* that declares the two keys */
	const char *key;
	const char *file_key;
	/* A file in $CREDENTIALS_DIRECTORY, for when neither key is given. */
	const char *credential;
	bool is_one_word; /* of ASCII, as an HTTP header needs */
};

/* To free(); NULL if missing or faulty. Sets *given even if faulty. No message quotes it. */
char *secret_read(struct section *section, const struct secret_keys *keys, bool *given);

/* Reports the key unless its path is NULL, or a readable PEM file with a block of this label. */
void pem_check(struct section *section, const char *key, const char *path, const char *label);

/* The one line of a file, which may be empty. To free(). */
char *secret_read_line(const char *path, struct error *err);
