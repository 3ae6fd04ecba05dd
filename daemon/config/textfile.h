/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/*
 * The lines of a text file, however it was saved: as UTF-8, UTF-16, UTF-32 or Latin-1, with or
 * without a byte-order mark, and with any kind of line end.
 */
struct textfile {
	unsigned number; /* of the current line */
	char *line;	 /* UTF-8, without its line end or the blanks that begin it */
	size_t indent;	 /* how many bytes those blanks take, just before line */
	bool is_text;	 /* false if some bytes made no sense, and have become '?' */
	bool is_latin_1; /* a guess, made because the line is not UTF-8 */

	char *data;
	size_t size;
	size_t offset;
};

#define TEXTFILE_MAX (1024 * 1024)

int textfile_open(struct textfile *file, const char *path, struct error *err);
int textfile_open_memory(struct textfile *file, const char *data, size_t size, struct error *err);
/* Moves to the next line. False past the last. */
bool textfile_next(struct textfile *file);
void textfile_close(struct textfile *file);

/* A blank is white space, or one of the invisible characters that come with a paste. */
char *skip_blanks(const char *text);
char *find_blank(const char *text);
/* Cuts blanks from both ends, in place. */
char *trim_blanks(char *text);
/* Turns no-break spaces, as pasted from a web page, into plain ones. */
void replace_no_break_spaces(char *text);
void lower_case(char *text);
