/* SPDX-License-Identifier: MIT */
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"

/* Closes fd, and returns result with the errno that came with it. */
static int close_after(int fd, int result)
{
	int error = errno;

	if (close(fd) < 0 && result == 0)
		return -1;
	errno = error;
	return result;
}

static ssize_t read_by(int fd, char *buffer, size_t size, int64_t deadline)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };
	int64_t left = deadline == NEVER ? 0 : MAX(deadline - monotonic_ns(), 0);

	if (deadline != NEVER && poll(&input, 1, (int)(left / NS_PER_MS)) == 0) {
		errno = ETIME;
		return -1;
	}
	return read(fd, buffer, size);
}

char *file_read(const char *path, size_t limit, size_t *size)
{
	return file_read_within(path, limit, size, NEVER);
}

char *file_read_within(const char *path, size_t limit, size_t *size, int64_t patience)
{
	int64_t deadline = patience == NEVER ? NEVER : monotonic_ns() + patience;
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | (patience == NEVER ? 0 : O_NONBLOCK));
	size_t capacity = 0;
	char *data = NULL;
	ssize_t got = 0;

	if (fd < 0)
		return NULL;

	/* Files in /sys and pipes do not know their size, so read to the end. */
	*size = 0;
	do {
		if (*size == capacity) {
			capacity = MIN(MAX(2 * capacity, 4096), limit + 1);
			data = xreallocarray(data, capacity + 1, 1);
		}
		got = TEMP_FAILURE_RETRY(read_by(fd, data + *size, capacity - *size, deadline));
		*size += MAX(got, 0);
	} while (got > 0 && *size <= limit);

	if (got > 0)
		errno = EFBIG;
	if (close_after(fd, got ? -1 : 0) < 0) {
		free(data);
		return NULL;
	}
	data[*size] = '\0';
	return data;
}

static int write_synced(const char *path, const char *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0640);

	if (fd < 0)
		return -1;
	while (size) {
		ssize_t written = TEMP_FAILURE_RETRY(write(fd, data, size));

		if (written < 0)
			return close_after(fd, -1);
		data += written;
		size -= written;
	}
	return close_after(fd, fsync(fd));
}

static int sync_directory(const char *path)
{
	int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	return fd < 0 ? -1 : close_after(fd, fsync(fd));
}

int file_replace(const char *path, const char *data, size_t size)
{
	char *temporary = xasprintf("%s.tmp", path);
	int result = -1;

	if (write_synced(temporary, data, size) == 0 && rename(temporary, path) == 0) {
		result = sync_directory(dirname(temporary));
	} else {
		int error = errno;

		unlink(temporary);
		errno = error;
	}
	free(temporary);
	return result;
}

char *path_beside(const char *file, const char *name)
{
	const char *slash = strrchr(file, '/');

	if (name[0] == '/' || !slash)
		return xstrdup(name);
	return xasprintf("%.*s/%s", (int)(slash - file), file, name);
}
