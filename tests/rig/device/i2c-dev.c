/* SPDX-License-Identifier: MIT */

/* The kernel's i2c-dev, and an adapter that works the pins of a bus at 100 kHz. */
#include "world.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>

#define HALF_PERIOD_NS 5000
#define HOLD_NS 500
#define ADDRESS_MAX 0x7f
#define MESSAGE_SIZE_MAX 8192

/* Sets SDA under a low clock, and leaves the clock high. */
static void clock_pulse(struct host *host, bool sda)
{
	host_set_clk(host, 0, HOLD_NS);
	host_set_dio(host, sda, true, HALF_PERIOD_NS - HOLD_NS);
	host_set_clk(host, 1, HALF_PERIOD_NS);
}

static void put_start(struct host *host, bool repeated)
{
	if (repeated)
		clock_pulse(host, 1);
	host_set_dio(host, 0, true, HALF_PERIOD_NS);
}

static void put_stop(struct host *host)
{
	clock_pulse(host, 0);
	host_set_dio(host, 1, true, 2 * HALF_PERIOD_NS);
}

/* Returns whether it was acknowledged. */
static bool write_byte(struct host *host, uint8_t byte)
{
	for (int bit = 7; bit >= 0; bit--)
		clock_pulse(host, byte >> bit & 1);
	clock_pulse(host, 1);
	return !host_get_dio(host) || host->controller->write_only;
}

static uint8_t read_byte(struct host *host, bool last)
{
	uint8_t byte = 0;

	for (unsigned bit = 0; bit < 8; bit++) {
		clock_pulse(host, 1);
		byte = byte << 1 | host_get_dio(host);
	}
	clock_pulse(host, last);
	return byte;
}

static int play_message(struct host *host, const struct i2c_msg *message)
{
	const struct controller *adapter = host->controller;
	bool reads = message->flags & I2C_M_RD;
	bool forgives = message->flags & I2C_M_IGNORE_NAK && adapter->can_ignore_nak;

	if (!write_byte(host, message->addr << 1 | reads) && !forgives)
		return -adapter->nak_error;
	for (unsigned i = 0; i < message->len; i++) {
		if (reads)
			message->buf[i] = read_byte(host, i + 1 == message->len);
		else if (!write_byte(host, message->buf[i]) && !forgives)
			return -EIO;
	}
	return 0;
}

/* Returns the count. As in the kernel, it does not care who else has the address. */
static int transfer(struct world *world, struct controller *adapter, const struct i2c_msg *messages,
		    unsigned count)
{
	struct host host;
	int result;

	if (count == 0 || count > I2C_RDWR_IOCTL_MAX_MSGS)
		return -EINVAL;
	for (unsigned i = 0; i < count; i++) {
		if (messages[i].len > MESSAGE_SIZE_MAX)
			return -EINVAL;
		if (adapter->smbus_only || (adapter->write_only && messages[i].flags & I2C_M_RD))
			return -EOPNOTSUPP;
	}
	result = host_begin(&host, world, adapter);
	if (result < 0)
		return result;
	for (unsigned i = 0; i < count && result == 0; i++) {
		put_start(&host, i > 0);
		result = play_message(&host, &messages[i]);
	}
	put_stop(&host);
	host_end(&host);
	return result < 0 ? result : (int)count;
}

/* Only the writes that other libraries use. As in the kernel, each becomes a plain message. */
static int smbus_write(struct world *world, const struct handle *handle,
		       const struct i2c_smbus_ioctl_data *call)
{
	uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = { call->command };
	struct i2c_msg message = { .addr = handle->address, .buf = bytes };
	int result;

	if (call->read_write != I2C_SMBUS_WRITE)
		return -EOPNOTSUPP;
	if (call->size == I2C_SMBUS_I2C_BLOCK_DATA) {
		if (call->data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		memcpy(bytes + 1, call->data->block + 1, call->data->block[0]);
		message.len = 1 + call->data->block[0];
	} else if (call->size == I2C_SMBUS_BYTE) {
		message.len = 1;
	} else if (call->size != I2C_SMBUS_QUICK) {
		return -EOPNOTSUPP;
	}
	result = transfer(world, handle->controller, &message, 1);
	return result < 0 ? result : 0;
}

int i2c_dev_ioctl(struct world *world, struct handle *handle, unsigned long request, void *argument)
{
	const struct i2c_rdwr_ioctl_data *data = argument;
	struct controller *adapter = handle->controller;
	uintptr_t address = (uintptr_t)argument;

	/* A USB adapter that has been pulled out looks like a chip that does not answer. */
	if (handle->generation != adapter->generation)
		return -EREMOTEIO;
	switch (request) {
	case I2C_FUNCS:
		*(unsigned long *)argument =
			I2C_FUNC_SMBUS_EMUL | (adapter->smbus_only ? 0 : I2C_FUNC_I2C);
		return 0;
	case I2C_SLAVE:
	case I2C_SLAVE_FORCE:
		if (address > ADDRESS_MAX)
			return -EINVAL;
		if (request == I2C_SLAVE && address && address == adapter->driver_address)
			return -EBUSY;
		handle->address = address;
		return 0;
	case I2C_RDWR:
		return transfer(world, adapter, data->msgs, data->nmsgs);
	case I2C_SMBUS:
		return smbus_write(world, handle, argument);
	default:
		return -ENOTTY;
	}
}

int i2c_dev_write(struct world *world, struct handle *handle, const void *data, size_t size)
{
	struct i2c_msg message = { .addr = handle->address, .len = size, .buf = (uint8_t *)data };
	int result = transfer(world, handle->controller, &message, 1);

	return result < 0 ? result : (int)size;
}
