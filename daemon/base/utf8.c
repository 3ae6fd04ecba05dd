/* SPDX-License-Identifier: MIT */
#include "base/utf8.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/alloc.h"

ssize_t utf8_length(const char *text, size_t size)
{
	ssize_t length = 0;

	for (size_t at = 0; at < size; length++) {
		int32_t character;
		ssize_t step = utf8proc_iterate((const uint8_t *)text + at, size - at, &character);

		if (step <= 0 || character == 0)
			return -1;
		at += step;
	}
	return length;
}

void utf8_repair(char *text)
{
	while (*text) {
		int32_t character;
		ssize_t step = utf8proc_iterate((const uint8_t *)text, -1, &character);

		if (step > 0)
			text += step;
		else
			*text++ = '?';
	}
}

char *utf8_from(const char *encoding, const char *data, size_t *size)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t in_left = *size, out_left = 3 * *size;
	char *in = (char *)data, *text, *out;

	if ((intptr_t)converter == -1)
		return NULL;
	text = out = xcalloc(out_left + 1, 1);
	if (iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1) {
		free(text);
		text = NULL;
	} else {
		*size = out - text;
	}
	iconv_close(converter);
	return text;
}

void utf8_skip_bom(const char **text, size_t *size)
{
	if (*size >= 3 && memcmp(*text, "\xef\xbb\xbf", 3) == 0) {
		*text += 3;
		*size -= 3;
	}
}
