/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

/*
 * Whose a file is, and how it is written. An INI file of setup's begins with a checksum of the
 * rest, which any edit breaks. A secret has no room for one, and a checksum elsewhere would help
 * to guess it. So it is given the very same time of modification as the INI file that names it.
 */

enum author {
	AUTHOR_NOBODY, /* there is no such file */
	AUTHOR_SETUP,
	AUTHOR_PERSON,
};

/* The text with a note and its checksum before it. To free(). */
char *seal_ini(const char *text);
enum author author_of_ini(const char *path);
enum author author_of_secret(const char *path, const char *ini_path);

/* Replaces a file at one stroke, with the owner, mode and time of status. -1 and errno. */
int put_file(const char *path, const char *text, const struct stat *status);
/* Also removes what an unfinished put_file() has left. A missing file is no error. */
int remove_file(const char *path);
