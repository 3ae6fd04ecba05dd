/* SPDX-License-Identifier: MIT */
#include "base/charset.h"

#include <stdint.h>
#include <stdlib.h>
#include <uchar.h>
#include <utf8proc.h>

#include "base/alloc.h"

#define INVALID UINT32_MAX

const struct charset latin_1 = { "Windows-1252", 1, false };
const struct charset utf_16le = { "UTF-16LE", 2, false }, utf_16be = { "UTF-16BE", 2, true };
const struct charset utf_32le = { "UTF-32LE", 4, false }, utf_32be = { "UTF-32BE", 4, true };

/* Steps over one unit. */
static uint32_t take_unit(const struct charset *charset, const uint8_t **in, const uint8_t *end)
{
	unsigned size = charset->unit_size;
	uint32_t unit = 0;

	if ((size_t)(end - *in) < size)
		return INVALID;
	for (unsigned i = 0; i < size; i++)
		unit = unit << 8 | (*in)[charset->is_big_endian ? i : size - 1 - i];
	*in += size;
	return unit;
}

static uint32_t take_character(const struct charset *charset, const uint8_t **in,
			       const uint8_t *end)
{
	/* The bytes from 0x80 to 0x9f. Five of them stand for nothing. */
	static const char16_t windows_extras[] = u"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";
	uint32_t first = take_unit(charset, in, end), second;

	if (charset->unit_size == 1 && first >= 0x80 && first <= 0x9f)
		return windows_extras[first - 0x80] ? windows_extras[first - 0x80] : INVALID;
	if (charset->unit_size != 2 || first >> 10 != 0xd800 >> 10)
		return first;
	second = take_unit(charset, in, end);
	if (second >> 10 != 0xdc00 >> 10)
		return INVALID;
	return 0x10000 + ((first & 0x3ff) << 10 | (second & 0x3ff));
}

char *charset_to_utf8(const struct charset *charset, const char *data, size_t *size)
{
	const uint8_t *in = (const uint8_t *)data, *end = in + *size;
	uint8_t *text = xcalloc(3 * *size + 1, 1), *out = text;

	while (in < end) {
		uint32_t character = take_character(charset, &in, end);

		if (character > INT32_MAX || !utf8proc_codepoint_valid((int32_t)character)) {
			free(text);
			return NULL;
		}
		out += utf8proc_encode_char((int32_t)character, out);
	}
	*size = out - text;
	return (char *)text;
}
