/* SPDX-License-Identifier: MIT */
#include "bus/i2c-adapter.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "base/append.h"
#include "base/file.h"
#include "bus/advice.h"
#include "bus/port.h"
#include "machine/sysfs.h"

/* The kernel lists its adapters here even while i2c-dev is not loaded. */
#define SYSFS_PREFIX "/sys/bus/i2c/devices/i2c-"
#define NAME_SIZE_MAX 4096

struct survey {
	char list[256]; /* 1 "bcm2835 (i2c@7e804000)", 2 "..." */
	unsigned matches;
	char path[DEVICE_PATH_SIZE]; /* of the last that matched */
};

static void survey_adapter(struct survey *survey, const char *name_file, const char *wanted)
{
	long number = strtol(name_file + strlen(SYSFS_PREFIX), NULL, 10);
	size_t size;
	char *name = file_read(name_file, NAME_SIZE_MAX, &size), path[sizeof(survey->path)];

	if (!name)
		return;
	name[strcspn(name, "\n")] = '\0';
	string_append(survey->list, sizeof(survey->list), "%s%ld \"%s\"", *survey->list ? ", " : "",
		      number, name);
	snprintf(path, sizeof(path), "/dev/i2c-%ld", number);
	if (strcasecmp(wanted, name) == 0 || strcmp(wanted, path) == 0) {
		survey->matches++;
		memcpy(survey->path, path, sizeof(path));
	}
	free(name);
}

static struct survey take_survey(const char *wanted)
{
	struct survey survey = { 0 };
	glob_t found = sysfs_find(SYSFS_PREFIX "[0-9]*/name");

	for (size_t i = 0; i < found.gl_pathc; i++)
		survey_adapter(&survey, found.gl_pathv[i], wanted);
	globfree(&found);
	return survey;
}

static int explain_missing(const char *wanted, const struct survey *survey, struct error *err)
{
	if (survey->matches > 1)
		return fail(
			err, ERROR_CONFLICT, NULL,
			"several I2C adapters are called \"%s\"; set i2c to the number of one: %s",
			wanted, survey->list);
	if (survey->matches)
		return fail(
			err, ERROR_NOT_FOUND, NULL,
			"%s does not exist, although the kernel has that adapter; run \"modprobe "
			"i2c-dev\" as root, and add i2c-dev to /etc/modules",
			survey->path);
	return fail(err, ERROR_NOT_FOUND, NULL,
		    "there is no I2C adapter \"%s\"; enable it (on a Raspberry Pi, with "
		    "dtparam=i2c_arm=on in config.txt)%s%s",
		    wanted, *survey->list ? ", or set i2c to one of " : "", survey->list);
}

int i2c_adapter_open(const char *wanted, struct i2c_adapter *adapter, struct error *err)
{
	struct survey survey = take_survey(wanted);
	struct stat status;
	int fd;

	if (*wanted != '/' && survey.matches != 1)
		return explain_missing(wanted, &survey, err);
	snprintf(adapter->path, sizeof(adapter->path), "%s", *wanted == '/' ? wanted : survey.path);
	fd = open(adapter->path, DEVICE_OPEN_FLAGS);
	if (fd < 0 && errno == ENOENT)
		return explain_missing(wanted, &survey, err);
	if (fd < 0)
		return explain_open_failure(adapter->path, errno, err);
	/* The path may be a link with any name, but the minor number is always the adapter's. */
	adapter->number = stat(adapter->path, &status) == 0 ? (int)minor(status.st_rdev) : 0;
	return fd;
}
