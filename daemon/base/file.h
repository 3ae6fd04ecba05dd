/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The whole file and a NUL, to free(). NULL and errno on failure: EFBIG past the limit. */
char *file_read(const char *path, size_t limit, size_t *size);
/* The same, but gives up with ETIME on a pipe or a device that takes longer than patience. */
char *file_read_within(const char *path, size_t limit, size_t *size, int64_t patience);

/* Replaces a file so that a crash or power cut leaves the old or the new. -1 and errno. */
int file_replace(const char *path, const char *data, size_t size);

/* name, as seen from the directory that holds file. To free(). */
char *path_beside(const char *file, const char *name);
