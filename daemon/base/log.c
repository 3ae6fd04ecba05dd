/* SPDX-License-Identifier: MIT */
#include "base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"

#define LOG_LINE_MAX 1024

static int most_verbose = LOG_INFO;
static bool to_journal;

static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	char identity[48];
	struct stat status;

	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return false;
	snprintf(identity, sizeof(identity), "%ju:%ju", (uintmax_t)status.st_dev,
		 (uintmax_t)status.st_ino);
	return strcmp(stream, identity) == 0;
}

void log_init(bool verbose)
{
	most_verbose = verbose ? LOG_DEBUG : LOG_INFO;
	to_journal = stderr_is_journal();
}

static void emit(int level, const char *tag, char *line)
{
	/* Users' text must not forge a line or steer a terminal. */
	for (char *c = line; *c; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			*c = '?';

	if (to_journal)
		fprintf(stderr, "<%d>%s\n", level, line);
	else
		fprintf(stderr, "%s%s\n", tag, line);
}

void log_bare_error(const char *message)
{
	char line[LOG_LINE_MAX];

	snprintf(line, sizeof(line), "%s", message);
	emit(LOG_ERR, "", line);
}

void log_at(int level, const char *format, ...)
{
	static const char *const tags[] = {
		[LOG_ERR] = "error: ",
		[LOG_WARNING] = "warning: ",
		[LOG_INFO] = "",
		[LOG_DEBUG] = "",
	};
	int saved_errno = errno;
	char line[LOG_LINE_MAX];
	va_list args;

	if (level > most_verbose)
		return;
	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	emit(level, tags[level], line);
	errno = saved_errno;
}

void log_once(struct log_latch *latch, const char *format, ...)
{
	char line[LOG_LINE_MAX];
	uint64_t hash;
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);

	hash = hash_bytes(line, strlen(line));
	if (hash != latch->hash)
		log_warning("%s", line);
	latch->hash = hash;
}

bool log_latch_clear(struct log_latch *latch)
{
	bool was_set = latch->hash != 0;

	latch->hash = 0;
	return was_set;
}
