/* SPDX-License-Identifier: MIT */
#include "source/sample.h"

#include <errno.h>
#include <glob.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <time.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "machine/interface.h"
#include "source/reader.h"
#include "source/reading.h"

static char *system_failure(const char *what, struct error *err)
{
	error_set(err, ERROR_SYSTEM, NULL, "cannot read %s: %m", what);
	return NULL;
}

/* Only * is a wildcard, so that a path with ? or [ in it still means itself. */
static void expand(const char *path, glob_t *paths)
{
	char *pattern = xcalloc(2 * strlen(path) + 1, 1), *out = pattern;

	for (; *path; *out++ = *path++)
		if (strchr("?[\\", *path))
			*out++ = '\\';
	*paths = (glob_t){ 0 };
	glob(pattern, 0, NULL, paths);
	free(pattern);
}

/* The kernel's files are fresh whenever they are read; any other is as old as its last write. */
static int64_t file_age(const char *path)
{
	struct statfs filesystem;
	struct stat status;

	if (stat(path, &status) < 0 || statfs(path, &filesystem) < 0 ||
	    filesystem.f_type == SYSFS_MAGIC || filesystem.f_type == PROC_SUPER_MAGIC)
		return 0;
	return MAX(moment_now().wall - (status.st_mtim.tv_sec * NS_PER_S + status.st_mtim.tv_nsec),
		   0);
}

static void sample_file(const char *path, struct sample *sample)
{
	glob_t paths = { 0 };

	if (strchr(path, '*'))
		expand(path, &paths);
	if (paths.gl_pathc)
		path = paths.gl_pathv[0];
	sample->data = file_read_within(path, SAMPLE_MAX, &sample->size, READ_PATIENCE);
	if (sample->data)
		sample->age = file_age(path);
	else if (errno == ETIME)
		error_set(&sample->err, ERROR_SYSTEM, NULL, "%s does not answer", path);
	else
		system_failure(path, &sample->err);
	globfree(&paths);
}

static char *sample_path(const char *path, struct error *err)
{
	struct stat status;
	glob_t paths;
	bool any;

	if (strchr(path, '*')) {
		expand(path, &paths);
		any = paths.gl_pathc > 0;
		globfree(&paths);
		return xstrdup(any ? "on" : "off");
	}
	/* Not access(), which the unit's device policy would refuse for a node in /dev. */
	if (stat(path, &status) == 0)
		return xstrdup("on");
	return errno == ENOENT || errno == ENOTDIR ? xstrdup("off") : system_failure(path, err);
}

static char *sample_address(const char *interface, struct error *err)
{
	char text[INET_ADDRSTRLEN];

	return interface_address(interface, text, err) < 0 ? NULL : xstrdup(text);
}

static char *sample_link(const char *interface, struct error *err)
{
	int running = interface_is_running(interface, err);

	return running < 0 ? NULL : xstrdup(running ? "on" : "off");
}

static char *sample_figure(const char *name, struct counters *counters, struct error *err)
{
	double value;

	return figure_read("", name, counters, &value, err) < 0 ? NULL : xasprintf("%.3f", value);
}

void sample_take(const struct source_config *source, struct counters *counters,
		 struct sample *sample)
{
	*sample = (struct sample){ 0 };
	if (source->kind == SOURCE_FILE) {
		sample_file(source->origin, sample);
		return;
	}
	if (source->kind == SOURCE_SYSTEM)
		sample->data = sample_figure(source->origin, counters, &sample->err);
	else if (source->kind == SOURCE_PATH)
		sample->data = sample_path(source->origin, &sample->err);
	else if (source->kind == SOURCE_IP)
		sample->data = sample_address(source->origin, &sample->err);
	else
		sample->data = sample_link(source->origin, &sample->err);
	sample->size = sample->data ? strlen(sample->data) : 0;
}
