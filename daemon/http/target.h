/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The forms in which a request may name the same resource (RFC 9112, 3.2; RFC 9110, 4.2.3). */

struct target {
	const char *path;
	char authority[272]; /* of an absolute target, which replaces the Host header */
	bool is_absolute;
};

/*
 * Decodes, in place, the escapes of characters that need none, and returns the new length. No
 * name holds any other, and %00 or %2F would change what the path means.
 */
size_t target_unescape(char *text);
/* The result borrows text. */
struct target target_parse(const char *text);
