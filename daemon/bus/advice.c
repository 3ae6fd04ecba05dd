/* SPDX-License-Identifier: MIT */
#include "bus/advice.h"

#include <errno.h>
#include <string.h>

#include "base/append.h"
#include "machine/sysfs.h"

static const char *cure_for(int error)
{
	switch (error) {
	case EACCES:
		return "add the daemon's user to the group that owns it (gpio, i2c, spi or "
		       "dialout), and restart";
	case EPERM:
		return "allow the device in the service's DeviceAllow= list, or in the container";
	case EMFILE:
	case ENFILE:
		return "raise the limit on open files (LimitNOFILE=)";
	case EBUSY:
		return "stop the program that is using it";
	default:
		return "check the name, and that the device is plugged in and enabled";
	}
}

int explain_open_failure(const char *path, int error, struct error *err)
{
	return fail(err, ERROR_SYSTEM, NULL, "cannot open %s: %s; %s", path, strerror(error),
		    cure_for(error));
}

void list_paths(const char *pattern, char *text, size_t size)
{
	glob_t found = sysfs_find("%s", pattern);

	*text = '\0';
	for (size_t i = 0; i < found.gl_pathc; i++)
		string_append(text, size, "%s%s", i ? ", " : "", found.gl_pathv[i]);
	globfree(&found);
}

const char *last_cure_for_silence(const struct chip *chip)
{
	return chip->has_address
		       ? "If any of its pads A0-A2 is bridged, set address to match"
		       : "If the chip never acknowledges, as in some TV boxes, set ack = no";
}
