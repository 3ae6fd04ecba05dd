/* SPDX-License-Identifier: MIT */
#pragma once

#include <glob.h>
#include <stdbool.h>

#include "base/macros.h"

/* Reading /sys. What is missing or forbidden there is no error: it is only not known. */

/* The paths that match a pattern, in order. Give them back to globfree(). */
glob_t sysfs_find(const char *format, ...) PRINTF(1, 2);
/* The content of folder/name and a NUL, to free(); or NULL. size may be NULL. */
char *sysfs_read(const char *folder, const char *name, size_t *size);
/* Where the link folder/name leads, to free(); or NULL. */
char *sysfs_follow(const char *folder, const char *name);
/* The last part of a path. */
const char *sysfs_name(const char *path);
/* Cuts the last part off a path. False if it has no more. */
bool sysfs_go_up(char *path);
