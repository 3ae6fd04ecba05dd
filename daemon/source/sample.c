/* SPDX-License-Identifier: MIT */
#include "source/sample.h"

#include <arpa/inet.h>
#include <errno.h>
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

static char *system_failure(const char *what, struct error *err)
{
	error_set(err, ERROR_SYSTEM, NULL, "cannot read %s: %m", what);
	return NULL;
}

/* The kernel's files are fresh whenever they are read; any other is as old as its last write. */
static bool file_is_stale(const char *path, double stale_s)
{
	struct statfs filesystem;
	struct stat status;

	if (stale_s == 0 || stat(path, &status) < 0 || statfs(path, &filesystem) < 0)
		return false;
	if (filesystem.f_type == SYSFS_MAGIC || filesystem.f_type == PROC_SUPER_MAGIC)
		return false;
	return moment_now().wall - (status.st_mtim.tv_sec * NS_PER_S + status.st_mtim.tv_nsec) >
	       seconds_to_ns(stale_s);
}

static char *sample_file(const struct source_config *source, size_t *size, struct error *err)
{
	char *data = file_read_within(source->origin, SAMPLE_MAX, size, READ_PATIENCE);

	if (!data && errno == ETIME) {
		error_set(err, ERROR_SYSTEM, NULL, "%s does not answer", source->origin);
		return NULL;
	}
	if (!data)
		return system_failure(source->origin, err);
	if (file_is_stale(source->origin, source->stale_s)) {
		error_set(err, ERROR_SYSTEM, NULL, "%s is stale: not written for %g s",
			  source->origin, source->stale_s);
		free(data);
		return NULL;
	}
	return data;
}

static char *sample_path(const char *path, struct error *err)
{
	struct stat status;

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

/* The first running interface of that name or, without a name, the first but loopback. */
static const struct ifaddrs *find_running(const struct ifaddrs *entry, const char *name, bool ipv4)
{
	for (; entry; entry = entry->ifa_next) {
		bool named = name[0] ? strcmp(entry->ifa_name, name) == 0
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

char *sample_take(const struct source_config *source, size_t *size, struct error *err)
{
	char *value;

	if (source->kind == SOURCE_FILE)
		return sample_file(source, size, err);
	value = source->kind == SOURCE_PATH ? sample_path(source->origin, err)
					    : sample_network(source, err);
	*size = value ? strlen(value) : 0;
	return value;
}
