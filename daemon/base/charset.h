/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/*
 * The encodings that Windows and small devices use. glibc's iconv would load a module for each
 * at run time, and the systems that the self-contained tarball runs on have none.
 */
struct charset {
	const char *name;
	unsigned unit_size;
	bool is_big_endian;
};

/* As in a browser, Latin-1 means Windows-1252, which adds the euro sign and curly quotes. */
extern const struct charset latin_1, utf_16le, utf_16be, utf_32le, utf_32be;

/* To free(), and followed by a NUL. Updates size. NULL if the bytes are not in that charset. */
char *charset_to_utf8(const struct charset *charset, const char *data, size_t *size);
