/* SPDX-License-Identifier: MIT */
#include "source/sample.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fnmatch.h>
#include <glob.h>
#include <ifaddrs.h>
#include <limits.h>
#include <linux/magic.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <time.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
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

/* Leaves name empty if there is no default route. */
static void default_route_interface(char name[IF_NAMESIZE])
{
	FILE *routes = fopen("/proc/net/route", "re");
	char line[256], interface[IF_NAMESIZE], metric[16], mask[16];
	unsigned long lowest = ULONG_MAX;

	name[0] = '\0';
	while (routes && fgets(line, sizeof(line), routes)) {
		if (sscanf(line, "%15s %*s %*s %*s %*s %*s %15s %15s", interface, metric, mask) ==
			    3 &&
		    strcmp(mask, "00000000") == 0 && strtoul(metric, NULL, 10) < lowest) {
			lowest = strtoul(metric, NULL, 10);
			memcpy(name, interface, IF_NAMESIZE);
		}
	}
	if (routes)
		fclose(routes);
}

/* The first running interface that matches name or, without a name, the first but loopback. */
static const struct ifaddrs *find_running(const struct ifaddrs *entry, const char *name, bool ipv4)
{
	for (; entry; entry = entry->ifa_next) {
		bool named = name[0] ? fnmatch(name, entry->ifa_name, 0) == 0
				     : !(entry->ifa_flags & IFF_LOOPBACK);

		if (named && entry->ifa_flags & IFF_RUNNING &&
		    (!ipv4 || (entry->ifa_addr && entry->ifa_addr->sa_family == AF_INET)))
			break;
	}
	return entry;
}

static char *address_of(const struct ifaddrs *all, const char *name, struct error *err)
{
	char routed[IF_NAMESIZE], text[INET_ADDRSTRLEN];
	const struct ifaddrs *entry;

	if (!name)
		default_route_interface(routed);
	entry = find_running(all, name ? name : routed, true);
	if (!entry) {
		error_set(err, ERROR_SYSTEM, NULL, "%s has no IPv4 address",
			  name ? name : "this machine");
		return NULL;
	}
	inet_ntop(AF_INET, &((const struct sockaddr_in *)entry->ifa_addr)->sin_addr, text,
		  sizeof(text));
	return xstrdup(text);
}

static char *sample_network(const struct source_config *source, struct error *err)
{
	struct ifaddrs *all;
	char *value;

	if (getifaddrs(&all) < 0)
		return system_failure("the network interfaces", err);
	if (source->kind == SOURCE_IP)
		value = address_of(all, source->origin, err);
	else
		value = xstrdup(find_running(all, source->origin, false) ? "on" : "off");
	freeifaddrs(all);
	return value;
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
	else
		sample->data = sample_network(source, &sample->err);
	sample->size = sample->data ? strlen(sample->data) : 0;
}
