/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "base/macros.h"

/* Every input is bounded, so running out of memory is fatal and none of these returns NULL. */
void *xcalloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *xreallocarray(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
char *xstrdup(const char *text) __attribute__((returns_nonnull));
char *xasprintf(const char *format, ...) PRINTF(1, 2) __attribute__((returns_nonnull));
/* Copies size bytes and adds a NUL. */
char *xmemdup0(const void *data, size_t size) __attribute__((returns_nonnull));
/* Returns what a library has allocated, or ends the program if that failed. */
void *check_alloc(void *pointer) __attribute__((returns_nonnull));

/* As xstrdup(), but NULL gives NULL. */
char *xstrdup_or_null(const char *text);
