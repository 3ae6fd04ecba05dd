/* SPDX-License-Identifier: MIT */
#include "source/system.h"

#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "machine/sysfs.h"

#define FILE_MAX (1 << 20) /* /proc/stat grows with the processors and interrupts */
#define FIRST_INTERVAL (250 * NS_PER_MS)

/* Each reader sets count and total, and the figure is count / total. For a rate, both grow. */

/* The numbers that follow label in a file. Takes path. */
static int read_numbers(char *path, const char *label, double numbers[], size_t count,
			struct error *err)
{
	size_t got = 0, size;
	char *text = file_read(path, FILE_MAX, &size), *at = text ? strstr(text, label) : NULL,
	     *end;

	if (!text)
		error_set(err, ERROR_SYSTEM, NULL, "cannot read %s: %m", path);
	for (at = at ? at + strlen(label) : NULL; at && got < count; at = end, got++) {
		numbers[got] = strtod(at, &end);
		if (end == at)
			break;
	}
	if (text && got < count)
		error_set(err, ERROR_SYSTEM, NULL, "%s lacks the number that it should have", path);
	free(text);
	free(path);
	return got < count ? -1 : 0;
}

static int read_cpu(const char *root, UNUSED const char *argument, struct counters *now,
		    struct error *err)
{
	enum {
		IDLE = 3,
		IOWAIT = 4,
		STATES = 8
	}; /* the times of guests are within these */
	double ticks[STATES];

	if (read_numbers(xasprintf("%s/proc/stat", root), "cpu ", ticks, STATES, err) < 0)
		return -1;
	now->total = 0;
	for (int i = 0; i < STATES; i++) {
		now->total += ticks[i];
		now->count += i == IDLE || i == IOWAIT ? 0 : 100 * ticks[i];
	}
	return 0;
}

static int read_load(const char *root, UNUSED const char *argument, struct counters *now,
		     struct error *err)
{
	return read_numbers(xasprintf("%s/proc/loadavg", root), "", &now->count, 1, err);
}

static int read_uptime(const char *root, UNUSED const char *argument, struct counters *now,
		       struct error *err)
{
	return read_numbers(xasprintf("%s/proc/uptime", root), "", &now->count, 1, err);
}

static int read_memory(const char *root, UNUSED const char *argument, struct counters *now,
		       struct error *err)
{
	double available;

	if (read_numbers(xasprintf("%s/proc/meminfo", root), "MemTotal:", &now->total, 1, err) ||
	    read_numbers(xasprintf("%s/proc/meminfo", root), "MemAvailable:", &available, 1, err))
		return -1;
	now->count = 100 * (now->total - available);
	return 0;
}

/* The file beside the first one that holds one of the words, or else NULL. To free(). */
static char *find_sensor(const char *root, const char *pattern, const char *const words[],
			 const char *beside)
{
	glob_t paths = sysfs_find("%s/sys/class/%s", root, pattern);
	char *found = NULL;

	for (size_t i = 0; i < paths.gl_pathc && !found; i++) {
		char *path = paths.gl_pathv[i], *name;

		sysfs_go_up(path);
		name = sysfs_read(path, sysfs_name(pattern), NULL);
		for (const char *const *word = words; name && *word && !found; word++)
			if (strcasestr(name, *word))
				found = xasprintf("%s/%s", path, beside);
		free(name);
	}
	globfree(&paths);
	return found;
}

/* The first sensor may be a battery's or a disk's, so look for the processor's by name. */
static int read_temperature(const char *root, UNUSED const char *argument, struct counters *now,
			    struct error *err)
{
	static const char *const names[] = { "cpu",	 "soc",	    "x86_pkg", "package",
					     "coretemp", "k10temp", "scpi",    NULL };
	static const char *const any[] = { "", NULL };
	char *path = find_sensor(root, "thermal/thermal_zone*/type", names, "temp");

	if (!path)
		path = find_sensor(root, "hwmon/hwmon*/name", names, "temp1_input");
	if (!path)
		path = find_sensor(root, "thermal/thermal_zone*/type", any, "temp");
	if (!path)
		return fail(err, ERROR_NOT_FOUND, NULL,
			    "this machine has no processor temperature under /sys/class; name "
			    "another sensor with file");
	now->total = 1000;
	return read_numbers(path, "", &now->count, 1, err);
}

/* As df counts: the blocks that only root may use are neither used nor free. */
static int read_disk(UNUSED const char *root, const char *path, struct counters *now,
		     struct error *err)
{
	struct statvfs disk;

	if (statvfs(path, &disk) < 0)
		return fail(err, ERROR_SYSTEM, NULL, "cannot read %s: %m", path);
	now->count = 100 * (double)(disk.f_blocks - disk.f_bfree);
	now->total = now->count / 100 + (double)disk.f_bavail;
	return now->total > 0 ? 0 : fail(err, ERROR_SYSTEM, NULL, "%s is not on a disk", path);
}

/* Bits in a microsecond are Mbit/s. */
static int read_traffic(char *path, struct counters *now, struct error *err)
{
	if (read_numbers(path, "", &now->count, 1, err) < 0)
		return -1;
	now->count *= 8;
	now->total = (double)now->time / NS_PER_US;
	return 0;
}

static int read_rx(const char *root, const char *interface, struct counters *now, struct error *err)
{
	return read_traffic(xasprintf("%s/sys/class/net/%s/statistics/rx_bytes", root, interface),
			    now, err);
}

static int read_tx(const char *root, const char *interface, struct counters *now, struct error *err)
{
	return read_traffic(xasprintf("%s/sys/class/net/%s/statistics/tx_bytes", root, interface),
			    now, err);
}

static const struct figure figures[] = {
	{ "cpu", "%", "0", .read = read_cpu, .is_rate = true },
	{ "load", NULL, "2", .read = read_load },
	{ "memory", "%", "0", .read = read_memory },
	{ "temperature", "°C", "0", .read = read_temperature },
	{ "uptime", NULL, "0", .is_duration = true, .read = read_uptime },
	{ "disk:", "%", "0", .read = read_disk },
	{ "rx:", NULL, "2", .read = read_rx, .is_rate = true },
	{ "tx:", NULL, "2", .read = read_tx, .is_rate = true },
};

static bool argument_suits(const struct figure *figure, const char *argument)
{
	if (!strchr(figure->name, ':'))
		return !*argument;
	if (figure->read == read_disk)
		return *argument == '/';
	return *argument && strlen(argument) < IF_NAMESIZE && !strpbrk(argument, "/* \t");
}

const struct figure *figure_find(const char *text, struct error *err)
{
	for (const struct figure *figure = figures; figure < figures + ARRAY_SIZE(figures);
	     figure++)
		if (strncasecmp(text, figure->name, strlen(figure->name)) == 0 &&
		    argument_suits(figure, text + strlen(figure->name)))
			return figure;
	error_set(err, ERROR_INVALID_VALUE, "system",
		  "system must be cpu, load, memory, temperature, uptime, disk:/PATH, rx:INTERFACE "
		  "or tx:INTERFACE, not \"%.64s\"",
		  text);
	return NULL;
}

static int look(const struct figure *figure, const char *root, const char *text,
		struct counters *now, struct error *err)
{
	*now = (struct counters){ .time = monotonic_ns(), .total = 1 };
	return figure->read(root, text + strlen(figure->name), now, err);
}

int figure_read(const char *root, const char *text, struct counters *last, double *value,
		struct error *err)
{
	const struct figure *figure = figure_find(text, err);
	struct counters before = *last, now;

	*last = (struct counters){ 0 };
	if (!figure || look(figure, root, text, &now, err) < 0)
		return -1;
	/* On the first look, or after a counter has started again, wait for a second one. */
	if (figure->is_rate &&
	    (!before.time || now.count < before.count || now.total <= before.total)) {
		struct timespec interval = ns_to_timespec(FIRST_INTERVAL);

		before = now;
		nanosleep(&interval, NULL);
		if (look(figure, root, text, &now, err) < 0)
			return -1;
	}
	if (figure->is_rate)
		*last = now;
	if (now.total <= before.total)
		return fail(err, ERROR_SYSTEM, NULL, "the kernel's counters stand still");
	*value = (now.count - before.count) / (now.total - before.total);
	return 0;
}
