/* SPDX-License-Identifier: MIT */
#include "output.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/alloc.h"

static unsigned long input_line;

/* C0 and C1 controls, line separators, and the marks that reorder the rest of a line. */
static bool steers(int32_t character)
{
	return character < ' ' || (character >= 0x7f && character <= 0x9f) ||
	       (character >= 0x2028 && character <= 0x202e) ||
	       (character >= 0x2066 && character <= 0x2069);
}

static void put_harmless(FILE *file, const char *text, bool as_json)
{
	while (*text) {
		int32_t character;
		ssize_t size = utf8proc_iterate((const uint8_t *)text, -1, &character);

		if (size > 0 && !steers(character))
			fwrite(text, 1, size, file);
		else if (size > 0 && as_json)
			fprintf(file, "\\u%04x", (unsigned)character);
		else
			fputc('?', file);
		text += MAX(size, 1);
	}
}

static PRINTF(2, 0) void put_formatted(FILE *file, const char *format, va_list args)
{
	char *text;

	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	put_harmless(file, check_alloc(text), false);
	free(text);
}

void print(FILE *file, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	put_formatted(file, format, args);
	va_end(args);
}

void print_line(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	put_formatted(stdout, format, args);
	va_end(args);
	putchar('\n');
}

void print_json(json_object *value)
{
	put_harmless(stdout, json_text(value), true);
	putchar('\n');
}

void remark(const char *format, ...)
{
	va_list args;

	fflush(stdout);
	fputs("panelctl: ", stderr);
	if (input_line)
		fprintf(stderr, "line %lu: ", input_line);
	va_start(args, format);
	put_formatted(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
}

void remark_on_line(unsigned long number)
{
	input_line = number;
}

enum outcome flush_output(void)
{
	if (fflush(stdout) == 0 && !ferror(stdout))
		return DONE;
	clearerr(stdout);
	return complain(FAILED, "cannot write to standard output: %s", strerror(errno));
}
