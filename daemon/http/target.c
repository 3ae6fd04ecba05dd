/* SPDX-License-Identifier: MIT */
#include "http/target.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The unreserved character that text starts with an escape of, or NUL. */
static char escaped_character(const char *text)
{
	int code;

	if (text[0] != '%' || !isxdigit((unsigned char)text[1]) ||
	    !isxdigit((unsigned char)text[2]))
		return '\0';
	code = (int)strtol((char[]){ text[1], text[2], '\0' }, NULL, 16);
	return code < 0x80 && (isalnum(code) || strchr("-._~", code)) ? (char)code : '\0';
}

size_t target_unescape(char *text)
{
	size_t length = 0;

	for (const char *rest = text; *rest; length++) {
		char decoded = escaped_character(rest);

		text[length] = (char)(decoded ? decoded : *rest);
		rest += decoded ? strlen("%XX") : 1;
	}
	text[length] = '\0';
	return length;
}

struct target target_parse(const char *text)
{
	struct target target = { .path = text };

	if (strncasecmp(text, "http://", strlen("http://")) == 0 ||
	    strncasecmp(text, "https://", strlen("https://")) == 0) {
		const char *authority = strstr(text, "//") + 2;
		size_t length = strcspn(authority, "/");

		target.is_absolute = true;
		target.path = authority[length] ? authority + length : "/";
		/* One that is too long stays empty, which is no name of ours. */
		if (length < sizeof(target.authority))
			memcpy(target.authority, authority, length);
	}
	if (strcmp(target.path, "/api/v1/") == 0)
		target.path = "/api/v1";
	return target;
}
