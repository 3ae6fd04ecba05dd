/* SPDX-License-Identifier: MIT */
#include "machine/sysfs.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"

#define FILE_SIZE_MAX 65536

glob_t sysfs_find(const char *format, ...)
{
	char pattern[PATH_MAX];
	glob_t found = { 0 };
	va_list args;

	va_start(args, format);
	vsnprintf(pattern, sizeof(pattern), format, args);
	va_end(args);
	glob(pattern, 0, NULL, &found);
	return found;
}

char *sysfs_read(const char *folder, const char *name, size_t *size)
{
	char *path = xasprintf("%s/%s", folder, name);
	size_t length = 0;
	char *content = file_read(path, FILE_SIZE_MAX, &length);

	if (size)
		*size = content ? length : 0;
	free(path);
	return content;
}

char *sysfs_follow(const char *folder, const char *name)
{
	char *path = xasprintf("%s/%s", folder, name), *target = realpath(path, NULL);

	free(path);
	return target;
}

const char *sysfs_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

bool sysfs_go_up(char *path)
{
	char *slash = strrchr(path, '/');

	if (!slash || slash == path)
		return false;
	*slash = '\0';
	return true;
}
