/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "bus/advice.h"
#include "bus/i2c-adapter.h"
#include "bus/port.h"

/*
 * A chip on one of the kernel's I2C adapters, through i2c-dev. The kernel makes the users of an
 * adapter take turns, so each port has a descriptor and a thread to itself.
 *
 * The TM1650 family has no address. Its command byte goes out as an address and a direction bit.
 */

struct i2c {
	struct port port;
	struct i2c_adapter adapter;
	int fd;
	unsigned address; /* 0 for the TM1650 family */
	bool checks_ack;
	bool failed_last;
	int64_t check_node_at;
};

/* I2C_RDWR itself would talk over a kernel driver, or over another panel, without a word. */
static int claim_address(const struct i2c *self, unsigned address, struct error *err)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = address, .l_len = 1 };
	const struct i2c_adapter *adapter = &self->adapter;

	if (ioctl(self->fd, I2C_SLAVE, (unsigned long)address) < 0 && errno == EBUSY)
		return fail(
			err, ERROR_CONFLICT, NULL,
			"a kernel driver has address 0x%02x on %s; if that device is this display, "
			"free it as root with: echo %d-%04x > "
			"/sys/bus/i2c/devices/%d-%04x/driver/unbind",
			address, adapter->path, adapter->number, address, adapter->number, address);
	if (fcntl(self->fd, F_OFD_SETLK, &lock) < 0 && errno == EAGAIN)
		return fail(
			err, ERROR_CONFLICT, NULL,
			"address 0x%02x on %s is busy: another panel or daemon has it; stop that "
			"one, or use another %s",
			address, adapter->path, self->address ? "address" : "adapter");
	return 0;
}

static int claim_commands(const struct i2c *self, const struct chip *chip, struct error *err)
{
	struct instruction in = { .op = OP_CONTROL, .level = 1, .data = (const uint8_t[]){ 0 } };

	if (claim_address(self, chip->protocol->encode(chip, &in).out[0] >> 1, err) < 0)
		return -1;
	for (in.op = OP_DATA; in.address < chip->ram_size; in.address++)
		if (claim_address(self, chip->protocol->encode(chip, &in).out[0] >> 1, err) < 0)
			return -1;
	return 0;
}

static int prepare(const struct i2c *self, const struct chip *chip, struct error *err)
{
	unsigned long functions;

	if (ioctl(self->fd, I2C_FUNCS, &functions) < 0)
		return fail(err, ERROR_SYSTEM, NULL,
			    "%s is not an I2C adapter (%s); set i2c to one, such as /dev/i2c-1",
			    self->adapter.path, strerror(errno));
	if (!(functions & I2C_FUNC_I2C))
		return fail(err, ERROR_SYSTEM, NULL,
			    "%s only does SMBus, not plain I2C; use another adapter, or GPIO lines "
			    "with clk and dio",
			    self->adapter.path);
	return self->address ? claim_address(self, self->address, err)
			     : claim_commands(self, chip, err);
}

static bool node_is_deleted(int fd)
{
	struct stat status;

	return fstat(fd, &status) == 0 && status.st_nlink == 0;
}

/*
 * Unbinding or unloading an adapter's driver deletes the node, and then blocks until nobody has the
 * adapter open. Transfers go on working meanwhile, so look at the node once a second.
 */
static bool is_being_removed(struct i2c *self)
{
	int64_t now = monotonic_ns();

	if (now < self->check_node_at)
		return false;
	if (node_is_deleted(self->fd))
		return true;
	self->check_node_at = now + NS_PER_S;
	return false;
}

static void i2c_close(struct port *port)
{
	struct i2c *self = (struct i2c *)port;

	close(self->fd);
	free(self);
}

static struct port *i2c_open(UNUSED const struct port_list *others, const struct chip *chip,
			     const struct wiring *wiring, struct error *err)
{
	struct i2c_adapter adapter;
	int fd = i2c_adapter_open(wiring->i2c, &adapter, err);
	struct i2c *self;

	if (fd < 0)
		return NULL;
	self = xcalloc(1, sizeof(*self));
	self->adapter = adapter;
	self->fd = fd;
	self->address = wiring->address;
	self->checks_ack = wiring->ack;
	/* A node that is mounted into a container goes on working after the host has deleted it. */
	self->check_node_at = node_is_deleted(fd) ? NEVER : 0;
	if (prepare(self, chip, err) < 0) {
		i2c_close(&self->port);
		return NULL;
	}
	self->port.wires = self;
	snprintf(self->port.place, sizeof(self->port.place),
		 self->address ? "%s at address 0x%02x" : "%s", adapter.path, self->address);
	return &self->port;
}

static int i2c_transfer(struct port *port, struct transaction *transaction)
{
	struct i2c *self = (struct i2c *)port;
	unsigned address = self->address ? self->address : transaction->out[0] >> 1U;
	unsigned skipped = self->address ? 0 : 1, flags = self->checks_ack ? 0 : I2C_M_IGNORE_NAK;
	struct i2c_msg messages[2];
	struct i2c_rdwr_ioctl_data request = { .msgs = messages };
	int sent, error;

	if (is_being_removed(self)) {
		port->lost = true;
		return ENODEV;
	}
	if (transaction->out_size > skipped)
		messages[request.nmsgs++] =
			(struct i2c_msg){ address, flags, transaction->out_size - skipped,
					  transaction->out + skipped };
	if (transaction->in_size)
		messages[request.nmsgs++] =
			(struct i2c_msg){ address, flags | I2C_M_RD, transaction->in_size,
					  transaction->in };
	sent = ioctl(self->fd, I2C_RDWR, &request);
	error = sent < 0 ? errno : sent == (int)request.nmsgs ? 0 : EIO;

	/*
	 * An adapter that was unplugged may only report a missing acknowledge, and the kernel
	 * cannot remove it while it is open. So after any two failures in a row it is opened again.
	 */
	port->lost = error && self->failed_last;
	self->failed_last = error;
	return error;
}

static void explain_silence(const struct i2c *self, struct error *err)
{
	const struct port *port = &self->port;

	if (!self->checks_ack)
		error_set(
			err, ERROR_SYSTEM, NULL,
			"the %s does not acknowledge on %s, and this adapter cannot ignore that; "
			"check that the chip is plugged in and powered, or use GPIO lines with clk "
			"and dio",
			port->chip->name, port->place);
	else
		error_set(err, ERROR_SYSTEM, NULL,
			  "the %s does not acknowledge on %s; check that it is plugged in and "
			  "powered "
			  "and that SDA and SCL are not swapped. %s",
			  port->chip->name, port->place, last_cure_for_silence(port->chip));
}

static void i2c_explain(const struct port *port, int error, struct error *err)
{
	/* Drivers differ in which of these two they give for a missing acknowledge. */
	if (error == ENXIO || error == EREMOTEIO)
		explain_silence((const struct i2c *)port, err);
	else if (error == ENODEV)
		error_set(err, ERROR_SYSTEM, NULL,
			  "the adapter of %s has gone; plug it in, or load its driver again",
			  port->place);
	else if (error == EOPNOTSUPP)
		error_set(
			err, ERROR_SYSTEM, NULL,
			"cannot read keys on %s, since that adapter can only write; set keys = no",
			port->place);
	else
		error_set(err, ERROR_SYSTEM, NULL,
			  "I2C error on %s: %s; check that SDA and SCL have pull-ups and no short, "
			  "and see dmesg",
			  port->place, strerror(error));
}

const struct port_type i2c_port = {
	.cost = { .burst = 2 * 9 + 2, .byte = 9 }, /* in clock periods */
	.spins = true, /* i2c-gpio works the pins in the calling thread */
	.open = i2c_open,
	.transfer = i2c_transfer,
	.explain = i2c_explain,
	.close = i2c_close,
};
