/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>
#include <sys/types.h>

/* The number of characters, or -1 if the bytes are not UTF-8 or hold a NUL. */
ssize_t utf8_length(const char *text, size_t size);

/* Replaces each byte that is not part of a valid sequence with '?'. */
void utf8_repair(char *text);

/* Steps over the byte-order mark that Windows editors put first. */
void utf8_skip_bom(const char **text, size_t *size);
