/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>
#include <sys/types.h>

/* The number of characters, or -1 if the bytes are not UTF-8 or hold a NUL. */
ssize_t utf8_length(const char *text, size_t size);

/* Replaces each byte that is not part of a valid sequence with '?'. */
void utf8_repair(char *text);

/* To free(), and followed by a NUL. Updates size. NULL if the bytes are not in that encoding. */
char *utf8_from(const char *encoding, const char *data, size_t *size);

/* Steps over the byte-order mark that Windows editors put first. */
void utf8_skip_bom(const char **text, size_t *size);
