/* SPDX-License-Identifier: MIT */

/*
 * The C library calls through which libgpiod and the daemon reach their devices. $PANELD_RIG is
 * a folder with the world, and with plain files that stand for /dev/gpiochipN, /dev/i2c-N,
 * /dev/spidevB.C and their entries in /sys. Those paths never reach the real ones.
 */
#include "interpose.h"
#include "world.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

/* In the range kept for local use, so no real device has it. */
#define GPIO_MAJOR 60
#define I2C_MAJOR 89
#define SPI_MAJOR 153
#define DESCRIPTORS_MAX 65536

static const char *root;
static struct world *world;
static struct handle *_Atomic handles[DESCRIPTORS_MAX];
static struct port *_Atomic ports[DESCRIPTORS_MAX];

__attribute__((constructor)) static void attach(void)
{
	char path[PATH_MAX];
	const char *folder = getenv("PANELD_RIG");
	int fd;

	if (!folder)
		return;
	snprintf(path, sizeof(path), "%s/world", folder);
	fd = NEXT(open)(path, O_RDWR | O_CLOEXEC);
	world = world_map(fd);
	if (!world) {
		perror(path);
		abort();
	}
	NEXT(close)(fd);
	root = folder;
}

static bool is_gpiochip(const char *path)
{
	return root && starts_with(path, "/dev/gpiochip");
}

static bool is_controller(const char *path)
{
	return root && (starts_with(path, "/dev/i2c-") || starts_with(path, "/dev/spidev"));
}

static const char *under_root(const char *path, char buffer[PATH_MAX])
{
	snprintf(buffer, PATH_MAX, "%s%s", root, path);
	return buffer;
}

static const char *redirect(const char *path, char buffer[PATH_MAX])
{
	static const char *const folders[] = { "/sys/bus/gpio/", "/sys/bus/i2c/", "/sys/bus/spi/",
					       "/sys/dev/char/60:", NULL };
	bool ours = is_gpiochip(path) || is_controller(path);

	for (const char *const *folder = folders; root && *folder; folder++)
		ours |= starts_with(path, *folder);
	return ours ? under_root(path, buffer) : path;
}

/* The stand-in for gpiochipN is N bytes long, which holds through symbolic links too. */
static unsigned gpiochip_number(const struct stat *status)
{
	return status->st_size;
}

/* Likewise, the size of a controller's stand-in is its index. */
static struct controller *controller_of(const struct stat *status)
{
	return &world->controllers[status->st_size];
}

static bool tracked(int fd)
{
	return fd >= 0 && fd < DESCRIPTORS_MAX;
}

static int adopt(int fd, const struct handle *handle)
{
	struct handle *copy = tracked(fd) ? malloc(sizeof(*copy)) : NULL;

	if (!copy)
		abort();
	*copy = *handle;
	handles[fd] = copy;
	return fd;
}

int descriptor_new(const struct handle *handle)
{
	int fd = eventfd(0, EFD_CLOEXEC);

	return fd < 0 ? -errno : adopt(fd, handle);
}

static int refuse(int fd)
{
	NEXT(close)(fd);
	errno = EACCES;
	return -1;
}

static int open_controller(int fd)
{
	struct controller *controller;
	struct stat status;

	fstat(fd, &status);
	controller = controller_of(&status);
	if (controller->forbidden)
		return refuse(fd);
	return adopt(fd, &(struct handle){ .controller = controller,
					   .generation = controller->generation });
}

static int open_gpiochip(int fd)
{
	struct handle handle;
	struct stat status;

	fstat(fd, &status);
	if (world->gpiochips[gpiochip_number(&status)].forbidden)
		return refuse(fd);
	handle_open(world, &handle, gpiochip_number(&status));
	return adopt(fd, &handle);
}

static void notice_port(int fd)
{
	struct stat status;

	if (fstat(fd, &status) < 0 || !S_ISCHR(status.st_mode))
		return;
	for (unsigned i = 0; i < PORTS_MAX; i++)
		if (world->ports[i].device == status.st_rdev)
			ports[fd] = &world->ports[i];
}

static int as_result(int result)
{
	if (result >= 0)
		return result;
	errno = -result;
	return -1;
}

/* The C library's headers give the parameters reserved names. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

EXPORT int open(const char *path, int flags, ...)
{
	char buffer[PATH_MAX];
	va_list arguments;
	int fd;

	va_start(arguments, flags);
	fd = NEXT(open)(redirect(path, buffer), flags, va_arg(arguments, mode_t));
	va_end(arguments);
	if (!root || !tracked(fd))
		return fd;
	if (is_gpiochip(path))
		return open_gpiochip(fd);
	if (is_controller(path))
		return open_controller(fd);
	if ((flags & O_ACCMODE) != O_RDONLY)
		notice_port(fd);
	return fd;
}
ALSO_AS(open64, open);

EXPORT int close(int fd)
{
	if (tracked(fd) && handles[fd]) {
		struct handle *handle = atomic_exchange(&handles[fd], NULL);

		handle_close(world, handle);
		free(handle);
	}
	if (tracked(fd) && ports[fd])
		ports[fd] = NULL;
	return NEXT(close)(fd);
}

EXPORT int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	struct handle *handle;
	void *argument;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	if (!tracked(fd) || !handles[fd])
		return NEXT(ioctl)(fd, request, argument);

	handle = handles[fd];
	request = (uint32_t)request;
	if (!handle->controller)
		return as_result(handle_ioctl(world, handle, request, argument));
	return as_result((handle->controller->is_spi ? spidev_ioctl : i2c_dev_ioctl)(
		world, handle, request, argument));
}

static int as_device(const char *path, int result, struct stat *status)
{
	if (result == 0 && is_gpiochip(path) && S_ISREG(status->st_mode)) {
		status->st_mode = S_IFCHR | 0660;
		status->st_rdev = makedev(GPIO_MAJOR, gpiochip_number(status));
	} else if (result == 0 && is_controller(path)) {
		const struct controller *controller = controller_of(status);

		status->st_mode = S_IFCHR | 0660;
		status->st_rdev =
			makedev(controller->is_spi ? SPI_MAJOR : I2C_MAJOR, controller->minor);
	}
	return result;
}

EXPORT int stat(const char *path, struct stat *status)
{
	char buffer[PATH_MAX];

	return as_device(path, NEXT(stat)(redirect(path, buffer), status), status);
}
ALSO_AS(stat64, stat);

EXPORT int lstat(const char *path, struct stat *status)
{
	char buffer[PATH_MAX];

	return as_device(path, NEXT(lstat)(redirect(path, buffer), status), status);
}
ALSO_AS(lstat64, lstat);

EXPORT int access(const char *path, int mode)
{
	char buffer[PATH_MAX];

	return NEXT(access)(redirect(path, buffer), mode);
}

static void strip_root(char *path)
{
	size_t length = strlen(root);

	if (starts_with(path, root))
		memmove(path, path + length, strlen(path + length) + 1);
}

EXPORT char *realpath(const char *path, char *resolved)
{
	char buffer[PATH_MAX];
	const char *target = redirect(path, buffer);
	char *result = NEXT(realpath)(target, resolved);

	if (result && target != path)
		strip_root(result);
	return result;
}

EXPORT int scandir(const char *path, struct dirent ***entries, int (*filter)(const struct dirent *),
		   int (*compare)(const struct dirent **, const struct dirent **))
{
	char buffer[PATH_MAX];

	if (root && (strcmp(path, "/dev") == 0 || strcmp(path, "/dev/") == 0))
		path = under_root(path, buffer);
	return NEXT(scandir)(path, entries, filter, compare);
}
ALSO_AS(scandir64, scandir);

EXPORT int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found)
{
	char buffer[PATH_MAX];
	const char *target = redirect(pattern, buffer);
	int result = NEXT(glob)(target, flags, on_error, found);

	for (size_t i = 0; result == 0 && target != pattern && i < found->gl_pathc; i++)
		strip_root(found->gl_pathv[i]);
	return result;
}
ALSO_AS(glob64, glob);

/*
 * A pty keeps neither the borders between writes nor their times, and its reader may run late.
 * So they are noted here, in the writer.
 */
EXPORT ssize_t write(int fd, const void *data, size_t size)
{
	struct port *port = tracked(fd) ? ports[fd] : NULL;
	struct handle *handle = tracked(fd) ? handles[fd] : NULL;
	struct transaction written;
	ssize_t result;

	if (handle && handle->controller)
		return as_result((handle->controller->is_spi ? spidev_write : i2c_dev_write)(
			world, handle, data, size));
	if (!port)
		return NEXT(write)(fd, data, size);

	written = (struct transaction){ .start = now_ns() };
	result = NEXT(write)(fd, data, size);
	if (result > 0) {
		written.size = (size_t)result < sizeof(written.bytes) ? (size_t)result
								      : sizeof(written.bytes);
		memcpy(written.bytes, data, written.size);
		log_append(&port->writes, &written);
	}
	return result;
}

/* A pty drops PARENB, as a Raspberry Pi's mini UART does. These two make it a UART that keeps it.
 */
EXPORT int tcsetattr(int fd, int when, const struct termios *wanted)
{
	struct port *port = tracked(fd) ? ports[fd] : NULL;
	struct termios settings = *wanted;

	if (port) {
		port->parity_enabled = settings.c_cflag & PARENB;
		if (port->has_parity)
			settings.c_cflag &= ~PARENB;
	}
	return NEXT(tcsetattr)(fd, when, &settings);
}

EXPORT int tcgetattr(int fd, struct termios *settings)
{
	struct port *port = tracked(fd) ? ports[fd] : NULL;
	int result = NEXT(tcgetattr)(fd, settings);

	if (result == 0 && port && port->has_parity && port->parity_enabled)
		settings->c_cflag |= PARENB;
	return result;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
