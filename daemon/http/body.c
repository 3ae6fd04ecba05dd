/* SPDX-License-Identifier: MIT */
#include "http/body.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/charset.h"
#include "base/utf8.h"

/* Stands for UTF-16 until the body has shown its byte order. */
static const struct charset utf_16;

static const struct {
	const char *label;
	const struct charset *encoding;
} charsets[] = {
	{ "iso-8859-1", &latin_1 }, { "iso8859-1", &latin_1 }, { "iso_8859-1", &latin_1 },
	{ "latin1", &latin_1 },	    { "latin-1", &latin_1 },   { "windows-1252", &latin_1 },
	{ "cp1252", &latin_1 },	    { "utf-16", &utf_16 },     { "utf-16le", &utf_16le },
	{ "utf-16be", &utf_16be },
};

/* NULL for UTF-8, and for a charset that we do not know. */
static const struct charset *declared_encoding(const char *content_type)
{
	const char *label = strcasestr(content_type, "charset=");
	size_t length;

	if (!label)
		return NULL;
	label += strlen("charset=");
	label += *label == '"';
	length = strcspn(label, "\"; \t");
	for (size_t i = 0; i < ARRAY_SIZE(charsets); i++)
		if (strlen(charsets[i].label) == length &&
		    strncasecmp(label, charsets[i].label, length) == 0)
			return charsets[i].encoding;
	return NULL;
}

/* Windows sends the low byte first, without a byte-order mark. Java sends the mark. */
static const struct charset *utf16_order(const char *data, size_t size)
{
	bool big = size >= 2 && (memcmp(data, "\xfe\xff", 2) == 0 || !data[0]);

	return big ? &utf_16be : &utf_16le;
}

char *body_decode(const char *content_type, const char *data, size_t *size, struct error *err)
{
	const struct charset *encoding =
		content_type && *size ? declared_encoding(content_type) : NULL;
	char *text;

	if (content_type && strncasecmp(content_type, "multipart/", strlen("multipart/")) == 0) {
		error_set(err, ERROR_INVALID_VALUE, NULL,
			  "a command is not a form: send the text or JSON itself as the body, as "
			  "with curl -d HELLO in place of -F");
		return NULL;
	}
	/* Some libraries declare Latin-1 whatever they send, and real Latin-1 is rarely valid
	 * UTF-8. */
	if (!encoding || (encoding == &latin_1 && utf8_length(data, *size) >= 0))
		return xmemdup0(data, *size);

	text = charset_to_utf8(encoding == &utf_16 ? utf16_order(data, *size) : encoding, data,
			       size);
	if (!text)
		error_set(err, ERROR_INVALID_UTF8, NULL,
			  "the body is not in the charset that Content-Type names");
	return text;
}
