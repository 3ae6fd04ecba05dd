/* SPDX-License-Identifier: MIT */
#include "base/utf8.h"

#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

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

void utf8_skip_bom(const char **text, size_t *size)
{
	if (*size >= 3 && memcmp(*text, "\xef\xbb\xbf", 3) == 0) {
		*text += 3;
		*size -= 3;
	}
}
