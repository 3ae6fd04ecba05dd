/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "bus/advice.h"
#include "bus/delay.h"
#include "bus/port.h"

/*
 * A three-wire chip on one of the kernel's SPI controllers, through spidev. STB is the chip select.
 * Few controllers can send the lowest bit first, so bytes are reversed here.
 */
#define STROBE_US 1    /* STB high, and from the last clock edge to it */
#define READ_WAIT_US 2 /* from the read command to the first falling edge */
/* In mode 0 that edge comes half a period after the command, whatever pause is asked for. */
#define READ_KHZ_MAX 250
/* DIO cannot be measured here, so by default keys are read slowly enough for a rise of 20 us. */
#define READ_KHZ_DEFAULT 20
#define READ_KHZ_STEP 10

#define NODE_PREFIX "/dev/spidev"

/* An open spidev node. The modules of a chain share one. */
struct node {
	int fd;
	dev_t device;
	bool half_duplex; /* keys come back on MOSI */
	int64_t free_at;
	unsigned ports;
	atomic_bool lost;
};

struct spi {
	struct port port;
	struct node *node;
	unsigned write_khz, read_khz;
};

static int explain_unbound(const char *path, const char *id, struct error *err)
{
	char driver[DEVICE_PATH_SIZE], unbind[2 * DEVICE_PATH_SIZE] = "";

	snprintf(driver, sizeof(driver), "/sys/bus/spi/devices/spi%.16s/driver", id);
	if (access(driver, F_OK) == 0)
		snprintf(unbind, sizeof(unbind), "echo spi%.16s > %s/unbind; ", id, driver);
	return fail(err, ERROR_NOT_FOUND, NULL,
		    "%s does not exist, since spidev is not that device's driver; if the device is "
		    "this display, run as root: modprobe spidev; echo spidev > %s_override; %secho "
		    "spi%s > /sys/bus/spi/drivers/spidev/bind",
		    path, driver, unbind, id);
}

static int explain_missing(const char *path, struct error *err)
{
	char device[DEVICE_PATH_SIZE], others[256];

	if (strncmp(path, NODE_PREFIX, strlen(NODE_PREFIX)) == 0) {
		const char *id = path + strlen(NODE_PREFIX);

		snprintf(device, sizeof(device), "/sys/bus/spi/devices/spi%.16s", id);
		if (access(device, F_OK) == 0)
			return explain_unbound(path, id, err);
	}
	list_paths(NODE_PREFIX "*", others, sizeof(others));
	return fail(err, ERROR_NOT_FOUND, NULL,
		    "%s does not exist; enable SPI (on a Raspberry Pi, with dtparam=spi=on in "
		    "config.txt)%s%s",
		    path, *others ? ", or set spi to one of " : "", others);
}

/*
 * The chips take data on the rising edge, so modes 3 and 0 both work. A controller refuses what it
 * lacks. Reading on MOSI is best, since it needs no second wire.
 */
static int set_mode(struct node *node, const struct chip *chip)
{
	static const uint32_t modes[] = { SPI_MODE_3 | SPI_3WIRE, SPI_MODE_0 | SPI_3WIRE,
					  SPI_MODE_3, SPI_MODE_0 };
	uint32_t old;

	if (ioctl(node->fd, SPI_IOC_RD_MODE32, &old) < 0)
		return -1;
	old &= ~(SPI_MODE_3 | SPI_3WIRE | SPI_LSB_FIRST | SPI_LOOP | SPI_NO_CS);
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		uint32_t mode = old | modes[i];

		node->half_duplex = mode & SPI_3WIRE;
		/* The MAX7219 is specified for mode 0, and has nothing to read. */
		if (chip->chains && modes[i] != SPI_MODE_0)
			continue;
		if (ioctl(node->fd, SPI_IOC_WR_MODE32, &mode) == 0)
			return 0;
	}
	return -1;
}

/*
 * spi-gpio raises the clock to mode 3's idle level only after it has selected the chip, which takes
 * that edge for a bit and misreads the command. An empty message gets the edge over with, since a
 * chip drops an unfinished byte. If the controller refuses the message, nothing is lost.
 */
static void raise_clock(const struct node *node)
{
	struct spi_ioc_transfer empty = { .delay_usecs = STROBE_US };

	ioctl(node->fd, SPI_IOC_MESSAGE(1), &empty);
}

static int prepare(struct node *node, const char *path, const struct chip *chip, struct error *err)
{
	if (flock(node->fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
		return fail(err, ERROR_CONFLICT, NULL,
			    "%s is busy: another program or panel has locked it; stop that one, or "
			    "use another chip select",
			    path);
	if (set_mode(node, chip) < 0)
		return fail(err, ERROR_SYSTEM, NULL,
			    "%s is not a usable SPI device (%s); set spi to one, such as "
			    "/dev/spidev0.0",
			    path, strerror(errno));
	/* A MAX7219 is in mode 0, and would act on whatever has last been shifted into it. */
	if (!chip->chains)
		raise_clock(node);
	return 0;
}

static void leave_node(struct node *node)
{
	if (--node->ports)
		return;
	close(node->fd);
	free(node);
}

static struct node *open_node(const char *path, dev_t device, const struct chip *chip,
			      struct error *err)
{
	int fd = open(path, DEVICE_OPEN_FLAGS);
	struct node *node;

	if (fd < 0) {
		if (errno == ENOENT)
			explain_missing(path, err);
		else
			explain_open_failure(path, errno, err);
		return NULL;
	}
	node = xcalloc(1, sizeof(*node));
	*node = (struct node){ .fd = fd, .device = device, .ports = 1 };
	if (prepare(node, path, chip, err) == 0)
		return node;
	leave_node(node);
	return NULL;
}

static struct node *join_node(const struct port_list *others, const struct chip *chip,
			      const struct wiring *wiring, struct error *err)
{
	struct stat status = { 0 };
	struct node *shared = NULL;
	struct port *other;

	if (!chip->chains || stat(wiring->spi, &status) < 0)
		return open_node(wiring->spi, 0, chip, err);
	LIST_FOREACH(other, others, entry) {
		struct node *node = other->type == &spi_port ? ((struct spi *)other)->node : NULL;

		if (!node || node->lost || !other->chain.length || node->device != status.st_rdev)
			continue;
		if (chain_check_pair(wiring->chain, other->chain, "another panel", err) < 0)
			return NULL;
		shared = node;
	}
	if (!shared)
		return open_node(wiring->spi, status.st_rdev, chip, err);
	shared->ports++;
	return shared;
}

static struct port *spi_open(const struct port_list *others, const struct chip *chip,
			     const struct wiring *wiring, struct error *err)
{
	struct node *node = join_node(others, chip, wiring, err);
	struct spi *self;

	if (!node)
		return NULL;
	self = xcalloc(1, sizeof(*self));
	self->node = node;
	self->write_khz = wiring->clock_khz;
	self->read_khz = wiring->measures ? READ_KHZ_DEFAULT : MIN(wiring->clock_khz, READ_KHZ_MAX);
	self->port.wires = node;
	snprintf(self->port.place, sizeof(self->port.place), "%s", wiring->spi);
	return &self->port;
}

static void spi_close(struct port *port)
{
	leave_node(((struct spi *)port)->node);
	free(port);
}

static void order_bits(const struct chip *chip, uint8_t *bytes, unsigned size)
{
	for (unsigned i = 0; i < size && !chip->msb_first; i++)
		bytes[i] = reversed_bits(bytes[i], 8);
}

static struct spi_ioc_transfer part(const uint8_t *out, unsigned size, unsigned khz,
				    unsigned pause_us)
{
	return (struct spi_ioc_transfer){ .tx_buf = (uintptr_t)out,
					  .len = size,
					  .speed_hz = 1000 * khz,
					  .delay_usecs = pause_us,
					  .bits_per_word = 8 };
}

static int send_message(struct spi *self, struct transaction *transaction)
{
	uint8_t out[CHAIN_BYTES_MAX], ones[KEY_BYTES_MAX];
	unsigned size = chain_pad(self->port.chain, transaction, out);
	struct spi_ioc_transfer parts[2] = { part(out, size, self->write_khz, STROBE_US) };
	struct node *node = self->node;
	int result, error;

	order_bits(self->port.chip, out, size);
	delay_until(node->free_at);
	if (transaction->in_size) {
		/* Where MOSI reaches DIO through a resistor, it must stay high for the chip's turn.
		 */
		memset(ones, 0xff, sizeof(ones));
		parts[0] = part(out, size, MAX(MIN(self->write_khz, READ_KHZ_MAX), self->read_khz),
				READ_WAIT_US);
		parts[1] = part(node->half_duplex ? NULL : ones, transaction->in_size,
				self->read_khz, STROBE_US);
		parts[1].rx_buf = (uintptr_t)transaction->in;
		result = ioctl(node->fd, SPI_IOC_MESSAGE(2), parts);
	} else {
		result = ioctl(node->fd, SPI_IOC_MESSAGE(1), parts);
	}
	error = result < 0 ? errno : 0;
	node->free_at = monotonic_ns() + STROBE_US * NS_PER_US;
	order_bits(self->port.chip, transaction->in, transaction->in_size);
	return error;
}

static int spi_transfer(struct port *port, struct transaction *transaction)
{
	struct spi *self = (struct spi *)port;
	int error = send_message(self, transaction);

	/* Some controllers cannot go as slowly as we would like to read, so find their limit. */
	while (error == EINVAL && transaction->in_size && self->read_khz < self->write_khz) {
		self->read_khz = MIN(self->read_khz + READ_KHZ_STEP, self->write_khz);
		error = send_message(self, transaction);
	}
	if (error == ESHUTDOWN || error == ENODEV)
		self->node->lost = true;
	port->lost = self->node->lost;
	return error;
}

static void spi_explain(const struct port *port, int error, struct error *err)
{
	const char *cure = error == EINVAL
				   ? "the controller may not go this slowly, so raise clock_khz"
				   : "check that the controller is still there, and see dmesg";

	error_set(err, ERROR_SYSTEM, NULL, "SPI error on %s: %s; %s", port->place, strerror(error),
		  cure);
}

const struct port_type spi_port = {
	.cost = { .burst = 8 + 10, .byte = 8 }, /* in clock periods, with 20 us for the call */
	.spins = true,				/* spi-gpio works the pins in the calling thread */
	.open = spi_open,
	.transfer = spi_transfer,
	.explain = spi_explain,
	.close = spi_close,
};
