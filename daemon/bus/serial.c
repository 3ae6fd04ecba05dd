/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/append.h"
#include "base/clock.h"
#include "bus/advice.h"
#include "bus/delay.h"
#include "bus/port.h"
#include "machine/serial-ports.h"

/* 19200 baud, 8O1, transmit only. The chip takes a frame once the line has idled for 3 ms. */

#define BYTE_US 573  /* eleven bits */
#define IDLE_US 3500 /* with a margin for the chip's oscillator */
#define OFFER_SIZE 192
#define NO_HARDWARE "has no serial hardware behind it"

struct serial {
	struct port port;
	int fd;
	int64_t gap;
};

/* The end of a sentence that offers the other ports which could drive the chip, if any. */
static const char *offer_ports(const char *faulty, char text[OFFER_SIZE])
{
	struct serial_port_info ports[SERIAL_PORTS_MAX];
	size_t count = serial_ports_list(ports);

	*text = '\0';
	for (size_t i = 0; i < count; i++)
		if (!ports[i].is_mini_uart && strcmp(ports[i].path, faulty) != 0)
			string_append(text, OFFER_SIZE, "%s %s%s",
				      *text ? "," : ", or set device to one of", ports[i].path,
				      ports[i].is_console ? " (the console)" : "");
	return text;
}

static int explain_no_port(const char *path, const char *what, struct error *err)
{
	char offer[OFFER_SIZE];

	return fail(err, ERROR_NOT_FOUND, NULL, "%s %s; plug in a USB adapter or enable a UART%s",
		    path, what, offer_ports(path, offer));
}

static void warn_of_port(struct port *port, const char *path, bool has_parity)
{
	struct serial_port_info info = { 0 };
	char offer[OFFER_SIZE];

	serial_ports_find(path, &info);
	if (!has_parity)
		snprintf(port->warning, sizeof(port->warning),
			 "%s%s has no odd parity, which the chip needs; use a USB adapter or %s%s",
			 path, info.is_mini_uart ? " is the Raspberry Pi's mini UART and" : "",
			 info.is_mini_uart ? "move the PL011 from Bluetooth to the header"
					   : "another UART (on a Raspberry Pi, a PL011)",
			 offer_ports(*info.path ? info.path : path, offer));
	else if (info.is_console)
		snprintf(
			port->warning, sizeof(port->warning),
			"%s is also the console, whose text garbles the display; take its console= "
			"out of the kernel's command line (leaving console=tty1), and reboot",
			path);
}

static int configure(struct serial *self, const char *path, struct error *err)
{
	struct termios settings;

	/* An empty slot of the serial driver opens, and then gives EIO. */
	if (tcgetattr(self->fd, &settings) < 0)
		return explain_no_port(path, errno == EIO ? NO_HARDWARE : "is not a serial port",
				       err);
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
	warn_of_port(&self->port, path, !(~settings.c_cflag & (PARENB | PARODD)));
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
			explain_no_port(path, "does not exist", err);
		else if (errno == EIO || errno == ENXIO)
			explain_no_port(path, NO_HARDWARE, err);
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
