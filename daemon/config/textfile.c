/* SPDX-License-Identifier: MIT */
#include "config/textfile.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/charset.h"
#include "base/file.h"
#include "base/utf8.h"

#define UTF8_BOM "\xef\xbb\xbf"
#define NO_BREAK_SPACE "\u00a0"
#define TOO_LARGE "the file is larger than the limit of 1 MiB"
#define DOS_END_OF_FILE '\x1a'

/* Goes by the byte-order mark, or else by the NULs around a first character that is ASCII. */
static const struct charset *wide_encoding(const char *data, size_t size)
{
	if (size >= 4 && data[0] && !data[2] && !data[3])
		return &utf_32le;
	if (size >= 4 && !data[0] && !data[1] && data[3])
		return &utf_32be;
	if (size >= 2 && (memcmp(data, "\xff\xfe", 2) == 0 || (data[0] && !data[1])))
		return &utf_16le;
	if (size >= 2 && (memcmp(data, "\xfe\xff", 2) == 0 || (!data[0] && data[1])))
		return &utf_16be;
	return NULL;
}

int textfile_open_memory(struct textfile *file, const char *data, size_t size, struct error *err)
{
	const struct charset *encoding = wide_encoding(data, size);

	*file = (struct textfile){ .size = size };
	if (size > TEXTFILE_MAX)
		return fail(err, ERROR_TOO_LARGE, NULL, TOO_LARGE);
	file->data = encoding ? charset_to_utf8(encoding, data, &file->size) : xmemdup0(data, size);
	if (!file->data)
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "the file starts as %s but does not go on so; save it as UTF-8",
			    encoding->name);
	if (strncmp(file->data, UTF8_BOM, strlen(UTF8_BOM)) == 0)
		file->offset = strlen(UTF8_BOM);
	if (file->size && file->data[file->size - 1] == DOS_END_OF_FILE)
		file->data[--file->size] = '\0';
	return 0;
}

int textfile_open(struct textfile *file, const char *path, struct error *err)
{
	size_t size;
	char *data = file_read(path, TEXTFILE_MAX, &size);
	int result;

	if (!data && errno == EFBIG)
		return fail(err, ERROR_TOO_LARGE, NULL, TOO_LARGE);
	if (!data)
		return fail(err, errno == ENOENT ? ERROR_NOT_FOUND : ERROR_SYSTEM, NULL,
			    "cannot read the file: %s", strerror(errno));
	result = textfile_open_memory(file, data, size, err);
	free(data);
	return result;
}

/* Each line is decoded by itself, since someone may have added Latin-1 to a UTF-8 file. */
static void decode_line(struct textfile *file, char *bytes, size_t size)
{
	char *text, *converted = NULL;

	file->is_text = true;
	for (size_t i = 0; i < size; i++) {
		if (iscntrl((unsigned char)bytes[i]) && !isspace((unsigned char)bytes[i])) {
			bytes[i] = '?';
			file->is_text = false;
		}
	}
	text = xmemdup0(bytes, size);
	if (utf8_length(text, size) < 0) {
		utf8_repair(text);
		/* Take it for Windows-1252, unless a part of the line is valid UTF-8. */
		if (utf8_length(text, size) == (ssize_t)size)
			converted = charset_to_utf8(&latin_1, bytes, &size);
		file->is_text &= converted != NULL;
	}
	file->is_latin_1 = converted != NULL;
	if (converted) {
		free(text);
		text = converted;
	}
	file->line = skip_blanks(text);
	file->indent = file->line - text;
}

static void drop_line(struct textfile *file)
{
	if (file->line)
		free(file->line - file->indent);
	file->line = NULL;
}

bool textfile_next(struct textfile *file)
{
	char *start = file->data + file->offset, *end = start, *limit = file->data + file->size;

	drop_line(file);
	if (start >= limit)
		return false;
	while (end < limit && *end != '\n' && *end != '\r')
		end++;
	decode_line(file, start, end - start);
	file->number++;
	file->offset = end - file->data + (strncmp(end, "\r\n", 2) == 0 ? 2 : 1);
	return true;
}

void textfile_close(struct textfile *file)
{
	drop_line(file);
	free(file->data);
}

/* The size of the blank that text starts with, or 0. */
static size_t blank_size(const char *text)
{
	static const char *const invisible[] = { NO_BREAK_SPACE, "\u200b", "\u202f", "\u3000",
						 UTF8_BOM };

	if ((unsigned char)*text < 0x80)
		return isspace((unsigned char)*text) ? 1 : 0;
	for (size_t i = 0; i < ARRAY_SIZE(invisible); i++)
		if (strncmp(text, invisible[i], strlen(invisible[i])) == 0)
			return strlen(invisible[i]);
	return 0;
}

char *skip_blanks(const char *text)
{
	while (blank_size(text))
		text += blank_size(text);
	return (char *)text;
}

char *find_blank(const char *text)
{
	while (*text && !blank_size(text))
		text++;
	return (char *)text;
}

char *trim_blanks(char *text)
{
	char *start = skip_blanks(text), *end = find_blank(start);

	for (char *word = skip_blanks(end); *word; word = skip_blanks(end))
		end = find_blank(word);
	*end = '\0';
	return start;
}

void replace_no_break_spaces(char *text)
{
	char *out = text;

	while (*text) {
		bool no_break = strncmp(text, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0;

		*out++ = no_break ? ' ' : *text;
		text += no_break ? strlen(NO_BREAK_SPACE) : 1;
	}
	*out = '\0';
}

void lower_case(char *text)
{
	for (; *text; text++)
		if (*text >= 'A' && *text <= 'Z')
			*text += 'a' - 'A';
}
