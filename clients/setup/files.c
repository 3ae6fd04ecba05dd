/* SPDX-License-Identifier: MIT */
#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/hash.h"
#include "config/textfile.h"

#define SEAL                                                                                  \
	"; Written by \"panelctl setup\". You may edit it, and setup then leaves it alone.\n" \
	"; Setup tells by this checksum: %016" PRIx64 "\n\n"

char *seal_ini(const char *text)
{
	return xasprintf(SEAL "%s", hash_bytes(text, strlen(text)), text);
}

static bool is_sealed(const char *path)
{
	size_t size;
	char *text = file_read(path, TEXTFILE_MAX, &size);
	const char *gap = text ? strstr(text, "\n\n") : NULL;
	char *sealed = gap ? seal_ini(gap + 2) : NULL;
	bool same = sealed && strlen(sealed) == size && strcmp(sealed, text) == 0;

	free(sealed);
	free(text);
	return same;
}

enum author author_of_ini(const char *path)
{
	struct stat status;

	if (lstat(path, &status) < 0)
		return AUTHOR_NOBODY;
	return S_ISREG(status.st_mode) && is_sealed(path) ? AUTHOR_SETUP : AUTHOR_PERSON;
}

enum author author_of_secret(const char *path, const char *ini_path)
{
	struct stat secret, ini;

	if (lstat(path, &secret) < 0)
		return AUTHOR_NOBODY;
	if (!S_ISREG(secret.st_mode) || author_of_ini(ini_path) != AUTHOR_SETUP ||
	    stat(ini_path, &ini) < 0)
		return AUTHOR_PERSON;
	return secret.st_mtim.tv_sec == ini.st_mtim.tv_sec &&
			       secret.st_mtim.tv_nsec == ini.st_mtim.tv_nsec
		       ? AUTHOR_SETUP
		       : AUTHOR_PERSON;
}

static char *unfinished_name(const char *path)
{
	return xasprintf("%s.setup-new", path);
}

/* Nobody else can open the file until it has its owner and its mode. */
static int create(const char *path, const char *text, const struct stat *status)
{
	const struct timespec times[] = { status->st_mtim, status->st_mtim };
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600), error;
	bool done;

	if (fd < 0)
		return -1;
	done = dprintf(fd, "%s", text) == (int)strlen(text) &&
	       fchown(fd, status->st_uid, status->st_gid) == 0 &&
	       fchmod(fd, status->st_mode & 07777) == 0 && futimens(fd, times) == 0 &&
	       fsync(fd) == 0;
	error = errno;
	close(fd);
	errno = error;
	return done ? 0 : -1;
}

int put_file(const char *path, const char *text, const struct stat *status)
{
	char *unfinished = unfinished_name(path);
	int result, error;

	unlink(unfinished);
	result = create(unfinished, text, status) == 0 ? rename(unfinished, path) : -1;
	error = errno;
	unlink(unfinished);
	free(unfinished);
	errno = error;
	return result;
}

int remove_file(const char *path)
{
	char *unfinished = unfinished_name(path);

	unlink(unfinished);
	free(unfinished);
	return unlink(path) == 0 || errno == ENOENT ? 0 : -1;
}
