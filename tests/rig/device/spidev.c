/* SPDX-License-Identifier: MIT */

/* The kernel's spidev, and a controller that pauses no longer than it is told to. */
#include "world.h"

#include <errno.h>
#include <linux/spi/spidev.h>

#define MESSAGE_SIZE_MAX 4096
#define SELECT_NS 100 /* from the chip select falling to the first edge */

static int set_mode(struct controller *controller, uint32_t mode)
{
	if (mode & ~controller->mode_bits)
		return -EINVAL;
	controller->mode = mode;
	return 0;
}

static uint32_t speed_of(const struct controller *controller, const struct spi_ioc_transfer *part)
{
	return part->speed_hz ? part->speed_hz : controller->speed_hz;
}

static bool is_valid(const struct controller *controller, const struct spi_ioc_transfer *part)
{
	if (controller->mode & SPI_3WIRE && part->tx_buf && part->rx_buf)
		return false;
	return speed_of(controller, part) >= controller->speed_hz_min &&
	       (part->bits_per_word == 0 || part->bits_per_word == 8);
}

/*
 * While a key is read, a half-duplex controller lets go of MOSI. Any other reaches DIO through a
 * resistor, so that its 1 gives way to the chip and its 0 does not.
 */
static void put_bit(struct host *host, bool bit, bool reading, int64_t then)
{
	bool half_duplex = host->controller->mode & SPI_3WIRE;

	host_set_dio(host, bit || (reading && half_duplex), reading, then);
}

/* Ends at the edge on which the bit is taken. */
static bool exchange_bit(struct host *host, bool bit, bool reading, int64_t half_period)
{
	uint32_t mode = host->controller->mode;
	bool takes_on_rising = !(mode & SPI_CPOL) == !(mode & SPI_CPHA), level;

	host_set_clk(host, !takes_on_rising, 0);
	put_bit(host, bit, reading, half_period);
	level = reading && host_get_dio(host);
	host_set_clk(host, takes_on_rising, 0);
	return level;
}

static void play_part(struct host *host, const struct spi_ioc_transfer *part)
{
	/* NOLINTBEGIN(performance-no-int-to-ptr): the kernel's interface has it so. */
	const uint8_t *out = (const uint8_t *)(uintptr_t)part->tx_buf;
	uint8_t *in = (uint8_t *)(uintptr_t)part->rx_buf;
	/* NOLINTEND(performance-no-int-to-ptr) */
	int64_t half_period = 500000000 / speed_of(host->controller, part);
	uint32_t mode = host->controller->mode;

	for (unsigned i = 0; i < part->len; i++) {
		uint8_t byte = 0;

		for (unsigned n = 0; n < 8; n++) {
			unsigned shift = mode & SPI_LSB_FIRST ? n : 7 - n;

			host->now += i || n ? half_period : 0;
			byte |= exchange_bit(host, out && out[i] >> shift & 1, in, half_period)
				<< shift;
		}
		if (in)
			in[i] = byte;
	}
	/* Without CPHA, the clock goes back to idle before any pause. */
	if (!(mode & SPI_CPHA)) {
		host->now += half_period;
		host_set_clk(host, mode & SPI_CPOL, 0);
	}
	host->now += part->delay_usecs * INT64_C(1000);
}

/* A chip drops the stray bit that this may give it, provided that no byte follows. */
static void select_early(struct host *host, unsigned size)
{
	if (host->controller->messages == 1)
		host_set_clk(host, 0, SELECT_NS);
	host_set_select(host, 0, SELECT_NS);
	if (size == 0)
		line_disturb(host->world, &host->world->lines[host->controller->clk_line]);
}

/* Returns the number of bytes. */
static int play_message(struct world *world, struct controller *controller,
			const struct spi_ioc_transfer *parts, unsigned count)
{
	unsigned size = 0;
	struct host host;
	int result;

	for (unsigned i = 0; i < count; i++) {
		size += parts[i].len;
		if (!is_valid(controller, &parts[i]))
			return -EINVAL;
	}
	if (size > MESSAGE_SIZE_MAX)
		return -EMSGSIZE;
	result = host_begin(&host, world, controller);
	if (result < 0)
		return result;

	if (controller->selects_first)
		select_early(&host, size);
	host_set_clk(&host, controller->mode & SPI_CPOL, SELECT_NS);
	for (unsigned i = 0; i < count; i++) {
		host_set_select(&host, 0, i ? 0 : SELECT_NS);
		play_part(&host, &parts[i]);
		if (parts[i].cs_change != (i + 1 == count))
			host_set_select(&host, 1, 0);
	}
	host_end(&host);
	return (int)size;
}

int spidev_ioctl(struct world *world, struct handle *handle, unsigned long request, void *argument)
{
	struct controller *controller = handle->controller;
	uint32_t *word = argument;
	uint8_t *byte = argument;

	if (_IOC_TYPE(request) != SPI_IOC_MAGIC)
		return -ENOTTY;
	if (handle->generation != controller->generation)
		return -ESHUTDOWN;
	switch (request) {
	case SPI_IOC_RD_MODE:
		*byte = controller->mode;
		return 0;
	case SPI_IOC_RD_MODE32:
		*word = controller->mode;
		return 0;
	case SPI_IOC_WR_MODE:
		return set_mode(controller, *byte);
	case SPI_IOC_WR_MODE32:
		return set_mode(controller, *word);
	case SPI_IOC_RD_BITS_PER_WORD:
		*byte = 8;
		return 0;
	case SPI_IOC_RD_MAX_SPEED_HZ:
		*word = controller->speed_hz;
		return 0;
	case SPI_IOC_WR_MAX_SPEED_HZ:
		controller->speed_hz = *word ? *word : controller->speed_hz;
		return *word ? 0 : -EINVAL;
	default:
		if (_IOC_NR(request) != 0 || _IOC_DIR(request) != _IOC_WRITE)
			return -ENOTTY;
		return play_message(world, controller, argument,
				    _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
	}
}

int spidev_write(struct world *world, struct handle *handle, const void *data, size_t size)
{
	struct spi_ioc_transfer part = { .tx_buf = (uintptr_t)data, .len = size };

	return play_message(world, handle->controller, &part, 1);
}
