/* SPDX-License-Identifier: MIT */
#pragma once

/* For the libraries that stand in front of the C library. */
#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

/* The function that ours hides. Other libraries' constructors may call before ours has run. */
#define NEXT(name)                                      \
	({                                              \
		static void *_Atomic next;              \
		if (!next)                              \
			next = dlsym(RTLD_NEXT, #name); \
		(__typeof__(&(name)))next;              \
	})

/* On a 64-bit machine, the large-file name of a function is the same function. */
#define ALSO_AS(name, original) __asm__(".globl " #name "\n.set " #name ", " #original)

static inline bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}
