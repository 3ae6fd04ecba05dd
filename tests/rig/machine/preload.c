/* SPDX-License-Identifier: MIT */

/*
 * Goes in front of device.so, and plays the rest of the machine from files under $PANELD_RIG: its
 * device tree, its devices in /sys, its serial ports, and what its kernel refuses.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/gpio.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../device/interpose.h"

#define EXPORT __attribute__((visibility("default")))

static const char *stand_in(const char *path, char buffer[PATH_MAX])
{
	snprintf(buffer, PATH_MAX, "%s%s", getenv("PANELD_RIG"), path);
	return buffer;
}

static bool has_stand_in(const char *path)
{
	char buffer[PATH_MAX];

	return access(stand_in(path, buffer), F_OK) == 0;
}

static bool is_tty(const char *path)
{
	return starts_with(path, "/dev/ttyS") || starts_with(path, "/dev/ttyAM") ||
	       starts_with(path, "/dev/ttyUSB");
}

static const char *redirect(const char *path, char buffer[PATH_MAX])
{
	static const char *const folders[] = { "/sys/firmware/", "/sys/devices/platform/",
					       "/sys/bus/platform/", "/sys/bus/amba/",
					       "/sys/class/tty/" };
	bool ours = is_tty(path) || (starts_with(path, "/proc/") && has_stand_in(path));

	for (size_t i = 0; i < sizeof(folders) / sizeof(*folders); i++)
		ours |= starts_with(path, folders[i]);
	return ours ? stand_in(path, buffer) : path;
}

static char *strip_root(char *path)
{
	const char *root = getenv("PANELD_RIG");

	if (path && root && starts_with(path, root))
		memmove(path, path + strlen(root), strlen(path) - strlen(root) + 1);
	return path;
}

/* refused/gpiochipN:OFFSET is as long as the errno to give. Each refusal adds a byte to dmesg. */
static int refusal(int fd, const uint32_t *offsets, unsigned count)
{
	char path[PATH_MAX], buffer[PATH_MAX];
	struct gpiochip_info chip;
	struct stat status;

	NEXT(ioctl)(fd, GPIO_GET_CHIPINFO_IOCTL, &chip);
	for (unsigned i = 0; i < count; i++) {
		FILE *dmesg;

		snprintf(path, sizeof(path), "/refused/%s:%u", chip.name, offsets[i]);
		if (stat(stand_in(path, buffer), &status) < 0)
			continue;
		dmesg = fopen(stand_in("/dmesg", buffer), "a");
		if (!dmesg)
			abort();
		fputc('\n', dmesg);
		fclose(dmesg);
		return (int)status.st_size;
	}
	return 0;
}

static int gpio_error(int fd, uint32_t request, const void *argument)
{
	const struct gpiohandle_request *v1 = argument;
	const struct gpio_v2_line_request *v2 = argument;

	switch (request) {
	case GPIO_GET_LINEINFO_IOCTL:
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return has_stand_in("/other-gpio-interface") ? EINVAL : 0;
	case GPIO_GET_LINEHANDLE_IOCTL:
		return refusal(fd, v1->lineoffsets, v1->lines);
	case GPIO_V2_GET_LINE_IOCTL:
		return refusal(fd, v2->offsets, v2->num_lines);
	default:
		return 0;
	}
}

/* The C library's headers give the parameters reserved names. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

EXPORT int open(const char *path, int flags, ...)
{
	char buffer[PATH_MAX];
	va_list arguments;
	mode_t mode;

	va_start(arguments, flags);
	mode = va_arg(arguments, mode_t);
	va_end(arguments);
	return NEXT(open)(redirect(path, buffer), flags, mode);
}
ALSO_AS(open64, open);

/* A port's stand-in is a link to a pty, but must pass for the node itself. */
EXPORT char *realpath(const char *path, char *resolved)
{
	char buffer[PATH_MAX];

	if (is_tty(path) && !resolved)
		return has_stand_in(path) ? strdup(path) : NULL;
	return strip_root(NEXT(realpath)(redirect(path, buffer), resolved));
}

EXPORT int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found)
{
	char buffer[PATH_MAX];
	int result = NEXT(glob)(redirect(pattern, buffer), flags, on_error, found);

	for (size_t i = 0; result == 0 && i < found->gl_pathc; i++)
		strip_root(found->gl_pathv[i]);
	return result;
}
ALSO_AS(glob64, glob);

EXPORT int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;
	int error;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	error = gpio_error(fd, request, argument);
	if (!error)
		return NEXT(ioctl)(fd, request, argument);
	errno = error;
	return -1;
}

EXPORT int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *parameters)
{
	return has_stand_in("/no-real-time")
		       ? EPERM
		       : NEXT(pthread_setschedparam)(thread, policy, parameters);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
