/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "bus/delay.h"
#include "bus/port.h"

/* 19200 baud, 8O1, transmit only. The chip takes a frame once the line has idled for 3 ms. */

#define BYTE_US 573  /* eleven bits */
#define IDLE_US 3500 /* with a margin for the chip's oscillator */

struct serial {
	struct port port;
	int fd;
	int64_t gap;
};

static int explain_missing(const char *path, struct error *err)
{
	static const char *const patterns[] = { "/dev/ttyUSB*", "/dev/ttyACM*", "/dev/ttyAM[AL]*",
						"/dev/ttyS[0-3]" };
	char names[256] = "";
	glob_t found;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		glob(patterns[i], i ? GLOB_APPEND : 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		size_t used = strlen(names);

		snprintf(names + used, sizeof(names) - used, "%s %s",
			 i ? "," : ", or set device to one of", found.gl_pathv[i]);
	}
	globfree(&found);
	return fail(err, ERROR_NOT_FOUND, NULL,
		    "serial port %s does not exist; plug in the adapter or enable the UART%s", path,
		    names);
}

static int configure(struct serial *self, const char *path, struct error *err)
{
	struct termios settings;

	if (tcgetattr(self->fd, &settings) < 0)
		return fail(err, ERROR_SYSTEM, NULL,
			    "%s is not a serial port (%s); set device to one, such as /dev/ttyAMA0",
			    path, strerror(errno));
	if (flock(self->fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
		return fail(err, ERROR_CONFLICT, NULL,
			    "%s is busy: another program or panel has locked it; stop that one, or "
			    "use another port",
			    path);

	cfmakeraw(&settings);
	settings.c_iflag &= ~IXOFF;
	settings.c_cflag &= ~(CSTOPB | CRTSCTS | CMSPAR | HUPCL);
	settings.c_cflag |= PARENB | PARODD | CLOCAL;
	cfsetspeed(&settings, B19200);

	/* A port that lacks a setting may fail with EINVAL or say nothing, so read them back. */
	if ((tcsetattr(self->fd, TCSANOW, &settings) < 0 && errno != EINVAL) ||
	    tcgetattr(self->fd, &settings) < 0)
		return explain_open_failure(path, errno, err);
	if (cfgetospeed(&settings) != B19200)
		return fail(err, ERROR_SYSTEM, NULL,
			    "%s cannot run at 19200 baud; use another port", path);
	if (~settings.c_cflag & (PARENB | PARODD))
		snprintf(self->port.warning, sizeof(self->port.warning),
			 "%s has no odd parity, which the chip needs. A Raspberry Pi's mini UART "
			 "(ttyS0) has none: use a PL011 (ttyAMA0) or a USB adapter",
			 path);
	return 0;
}

static bool is_sending(const struct serial *self)
{
	int queued;

	return ioctl(self->fd, TIOCOUTQ, &queued) == 0 && queued > 0;
}

static void serial_close(struct port *port)
{
	struct serial *self = (struct serial *)port;

	/* The last frame gets its time. After that, close() would wait 30 s on a stuck port. */
	if (port->last_bit_at)
		delay_until(port->free_at);
	if (is_sending(self))
		tcflush(self->fd, TCOFLUSH);
	close(self->fd);
	free(self);
}

static struct port *serial_open(UNUSED const struct port_list *others,
				UNUSED const struct chip *chip, const struct wiring *wiring,
				struct error *err)
{
	const char *path = wiring->device;
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	struct serial *self;

	if (fd < 0) {
		if (errno == ENOENT)
			explain_missing(path, err);
		else
			explain_open_failure(path, errno, err);
		return NULL;
	}
	self = xcalloc(1, sizeof(*self));
	self->fd = fd;
	if (configure(self, path, err) < 0) {
		close(fd);
		free(self);
		return NULL;
	}
	self->gap = IDLE_US * NS_PER_US + wiring->frame_gap_ms * NS_PER_MS;
	self->port.wires = self;
	/* Opening may glitch the line, and the chip must be done with that first. */
	self->port.free_at = monotonic_ns() + self->gap;
	snprintf(self->port.place, sizeof(self->port.place), "%s", path);
	return &self->port;
}

/* One write, since a pause would end the frame. tcdrain() is too rough to time the gap. */
static int send_frame(struct serial *self, const struct transaction *transaction)
{
	ssize_t written;

	/* Behind the last frame, this one would become part of it. */
	if (is_sending(self))
		return EAGAIN;
	written = write(self->fd, transaction->out, transaction->out_size);
	if (written < 0)
		return errno;
	return written == transaction->out_size ? 0 : EAGAIN;
}

static int serial_transfer(struct port *port, struct transaction *transaction)
{
	struct serial *self = (struct serial *)port;
	int error = send_frame(self, transaction);

	port->lost = error && error != EAGAIN;
	port->last_bit_at = monotonic_ns() + transaction->out_size * BYTE_US * NS_PER_US;
	port->free_at = port->last_bit_at + self->gap;
	return error;
}

static void serial_explain(const struct port *port, int error, struct error *err)
{
	if (error == EAGAIN)
		error_set(err, ERROR_SYSTEM, NULL,
			  "%s is not sending what it is given; plug the adapter in again, or raise "
			  "frame_gap_ms if it is only slow",
			  port->place);
	else
		error_set(err, ERROR_SYSTEM, NULL,
			  "cannot write to %s: %s; check that the adapter is plugged in",
			  port->place, strerror(error));
}

const struct port_type serial_port = {
	.cost = { .burst = BYTE_US + IDLE_US, .byte = BYTE_US },
	.open = serial_open,
	.transfer = serial_transfer,
	.explain = serial_explain,
	.close = serial_close,
};
