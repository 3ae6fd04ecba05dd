/* SPDX-License-Identifier: MIT */
#include "http/body.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/utf8.h"

/* As in a browser, Latin-1 means Windows-1252, which adds the euro sign and curly quotes. */
#define LATIN_1 "WINDOWS-1252"

static const struct {
	const char *label, *encoding;
} charsets[] = {
	{ "iso-8859-1", LATIN_1 },  { "iso8859-1", LATIN_1 }, { "iso_8859-1", LATIN_1 },
	{ "latin1", LATIN_1 },	    { "latin-1", LATIN_1 },   { "windows-1252", LATIN_1 },
	{ "cp1252", LATIN_1 },	    { "utf-16", "UTF-16" },   { "utf-16le", "UTF-16LE" },
	{ "utf-16be", "UTF-16BE" },
};

/* NULL for UTF-8, and for a charset that we do not know. */
static const char *declared_encoding(const char *content_type)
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
static const char *utf16_order(const char *data, size_t size)
{
	bool big = size >= 2 && (memcmp(data, "\xfe\xff", 2) == 0 || !data[0]);

	return big ? "UTF-16BE" : "UTF-16LE";
}

char *body_decode(const char *content_type, const char *data, size_t *size, struct error *err)
{
	const char *encoding = content_type && *size ? declared_encoding(content_type) : NULL;
	char *text;

	if (content_type && strncasecmp(content_type, "multipart/", strlen("multipart/")) == 0) {
		error_set(err, ERROR_INVALID_VALUE, NULL,
			  "a command is not a form: send the text or JSON itself as the body, as "
			  "with curl -d HELLO in place of -F");
		return NULL;
	}
	/* Some libraries declare Latin-1 whatever they send, and real Latin-1 is rarely valid
	 * UTF-8. */
	if (!encoding || (strcmp(encoding, LATIN_1) == 0 && utf8_length(data, *size) >= 0))
		return xmemdup0(data, *size);

	text = utf8_from(strcmp(encoding, "UTF-16") == 0 ? utf16_order(data, *size) : encoding,
			 data, size);
	if (!text)
		error_set(err, ERROR_INVALID_UTF8, NULL,
			  "the body is not in the charset that Content-Type names");
	return text;
}
