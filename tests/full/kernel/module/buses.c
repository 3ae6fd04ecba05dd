// SPDX-License-Identifier: MIT
/*
 * Gives the lines of wires.h to the kernel's i2c-gpio and spi-gpio, as a device tree would.
 *
 * That makes the adapters i2c-1 and i2c-2, and two SPI devices. spi0.0 is the TM1638, and has a
 * display driver, as in a TV box. spi0.1 is the MAX7219s, and has spidev, as on a Raspberry Pi.
 */
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi_gpio.h>

#include "wires.h"

#define BUSES 3
#define PIN(line, role, index, flags) GPIO_LOOKUP_IDX(GPIOCHIP_LABEL, line, role, index, flags)

static struct gpiod_lookup_table spi_pins = {
	.dev_id = "spi_gpio.0",
	.table = { PIN(CLK, "sck", 0, 0),
		   PIN(DIO, "mosi", 0, 0),
		   PIN(STB, "cs", 0, 0),
		   PIN(LOAD, "cs", 1, 0),
		   {} },
};

static struct gpiod_lookup_table i2c1_pins = {
	.dev_id = "i2c-gpio.1",
	.table = { PIN(SDA1, "sda", 0, GPIO_OPEN_DRAIN), PIN(SCL1, "scl", 0, GPIO_OPEN_DRAIN), {} },
};

static struct gpiod_lookup_table i2c2_pins = {
	.dev_id = "i2c-gpio.2",
	.table = { PIN(SDA2, "sda", 0, GPIO_OPEN_DRAIN), PIN(SCL2, "scl", 0, GPIO_OPEN_DRAIN), {} },
};

static struct spi_board_info spi_devices[] = {
	{ .modalias = "front-panel", .chip_select = 0, .mode = SPI_3WIRE | SPI_LSB_FIRST },
	{ .modalias = "dh2228fv", .chip_select = 1 }, /* a name that spidev binds to */
};

static const struct spi_gpio_platform_data spi_data = { .num_chipselect = ARRAY_SIZE(spi_devices) };

static struct bus {
	struct gpiod_lookup_table *pins;
	struct platform_device_info info;
	struct platform_device *device;
} buses[BUSES] = {
	{ &spi_pins, { .name = "spi_gpio", .data = &spi_data, .size_data = sizeof(spi_data) } },
	{ &i2c1_pins, { .name = "i2c-gpio", .id = 1 } },
	{ &i2c2_pins, { .name = "i2c-gpio", .id = 2 } },
};

/* It only occupies its device. */
static struct spi_driver display_driver = { .driver.name = "front-panel" };

static int add_spi_devices(struct device *child, void *unused)
{
	struct spi_controller *controller = container_of(child, struct spi_controller, dev);

	for (unsigned i = 0; i < ARRAY_SIZE(spi_devices); i++)
		if (!spi_new_device(controller, &spi_devices[i]))
			return -ENODEV;
	return 0;
}

static void remove_buses(void)
{
	for (struct bus *bus = buses; bus < buses + BUSES; bus++) {
		platform_device_unregister(bus->device);
		gpiod_remove_lookup_table(bus->pins);
	}
	spi_unregister_driver(&display_driver);
}
module_exit(remove_buses);

/* The two bus drivers must be loaded first. */
static int __init add_buses(void)
{
	int error = spi_register_driver(&display_driver);

	if (error)
		return error;
	for (struct bus *bus = buses; bus < buses + BUSES; bus++) {
		gpiod_add_lookup_table(bus->pins);
		bus->device = platform_device_register_full(&bus->info);
		error = error ?: PTR_ERR_OR_ZERO(bus->device);
	}
	error = error ?: device_for_each_child(&buses[0].device->dev, NULL, add_spi_devices);
	if (error)
		remove_buses();
	return error;
}
module_init(add_buses);

MODULE_DESCRIPTION("I2C and SPI buses on the lines of the test gpiochip");
MODULE_LICENSE("Dual MIT/GPL");
