/* SPDX-License-Identifier: MIT */
#include "machine/pin-user.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "machine/devicetree.h"
#include "machine/pin-group.h"
#include "machine/serial-ports.h"
#include "machine/sysfs.h"

#define CELLS_MAX 64
#define ALLWINNER_PORT_SIZE 32

/* The properties that give a bus its lines, in the present binding and in the old one. */
static const struct bus_line {
	enum pin_user_kind kind;
	const char *property;
	int index; /* in the property's list, or -1 for any */
	const char *role;
} bus_lines[] = {
	{ PIN_USER_I2C_GPIO, "scl-gpios", 0, "clk" },
	{ PIN_USER_I2C_GPIO, "sda-gpios", 0, "dio" },
	{ PIN_USER_I2C_GPIO, "gpios", 1, "clk" },
	{ PIN_USER_I2C_GPIO, "gpios", 0, "dio" },
	{ PIN_USER_SPI_GPIO, "sck-gpios", 0, "clk" },
	{ PIN_USER_SPI_GPIO, "mosi-gpios", 0, "dio" },
	{ PIN_USER_SPI_GPIO, "miso-gpios", 0, "miso" },
	{ PIN_USER_SPI_GPIO, "cs-gpios", -1, "stb" },
	{ PIN_USER_SPI_GPIO, "gpio-sck", 0, "clk" },
	{ PIN_USER_SPI_GPIO, "gpio-mosi", 0, "dio" },
	{ PIN_USER_SPI_GPIO, "gpio-miso", 0, "miso" },
};

/* How the tree refers to the pin. */
struct search {
	unsigned offset;
	char *node;	  /* of its gpiochip */
	uint32_t phandle; /* likewise, or 0 */
	uint32_t cells;	  /* that follow the phandle: offset and flags, or port, pin and flags */
	uint32_t groups[PIN_GROUPS_MAX];
	size_t group_count;
};

/* The pin's place in a list of GPIO lines, or -1. A lone 0 there stands for no line. */
static int index_in_list(const struct search *search, const char *node, const char *property)
{
	uint32_t list[CELLS_MAX];
	size_t count = devicetree_cells(node, property, list, CELLS_MAX), at = 0;

	for (int index = 0; search->cells >= 2 && at + search->cells < count; index++) {
		const uint32_t *line = &list[at];
		uint32_t offset =
			search->cells == 3 ? line[1] * ALLWINNER_PORT_SIZE + line[2] : line[1];

		if (*line && *line == search->phandle && offset == search->offset)
			return index;
		at += *line ? 1 + search->cells : 1;
	}
	return -1;
}

/* The kernel's own display driver takes the address 0x24, and would fight with paneld. */
static void find_i2c_node(const char *device, struct pin_user *user)
{
	glob_t adapters = sysfs_find("%s/i2c-[0-9]*", device);
	glob_t rivals = sysfs_find("%s/i2c-*/*-0024/driver", device);

	if (adapters.gl_pathc && !rivals.gl_pathc)
		snprintf(user->node, sizeof(user->node), "/dev/%s", sysfs_name(*adapters.gl_pathv));
	globfree(&rivals);
	globfree(&adapters);
}

/* The device spi1.0 has the node spidev1.0. */
static void find_spi_node(const char *device, int select, struct pin_user *user)
{
	glob_t clients = sysfs_find("%s/spi_master/*/spi*.%d", device, select);

	if (clients.gl_pathc) {
		char *spidev = sysfs_follow(*clients.gl_pathv, "spidev");

		snprintf(user->node, sizeof(user->node), "/dev/spidev%s",
			 sysfs_name(*clients.gl_pathv) + strlen("spi"));
		user->needs_spidev = !spidev;
		free(spidev);
	}
	globfree(&clients);
}

static bool bus_has_pin(const struct search *search, const char *device, const char *node,
			struct pin_user *user)
{
	for (const struct bus_line *line = bus_lines; line < bus_lines + ARRAY_SIZE(bus_lines);
	     line++) {
		int index =
			line->kind == user->kind ? index_in_list(search, node, line->property) : -1;

		if (index < 0 || (line->index >= 0 && index != line->index))
			continue;
		user->role = line->role;
		if (user->kind == PIN_USER_I2C_GPIO)
			find_i2c_node(device, user);
		else
			find_spi_node(device, index, user);
		return true;
	}
	return false;
}

static bool device_has_pin(const struct search *search, const char *node)
{
	uint32_t wanted[CELLS_MAX];
	size_t count = devicetree_cells(node, "pinctrl-0", wanted, CELLS_MAX);

	/* Groups that the pin controller sets for itself serve no device. */
	if (strcmp(node, search->node) == 0)
		return false;
	for (size_t i = 0; i < count; i++)
		for (size_t j = 0; j < search->group_count; j++)
			if (wanted[i] == search->groups[j])
				return true;
	return false;
}

static enum pin_user_kind kind_of_driver(const char *driver)
{
	if (strcmp(driver, "i2c-gpio") == 0)
		return PIN_USER_I2C_GPIO;
	return strcmp(driver, "spi_gpio") == 0 ? PIN_USER_SPI_GPIO : PIN_USER_DEVICE;
}

static bool uses_pin(const struct search *search, const char *link, struct pin_user *user)
{
	char *device = sysfs_follow(link, "."), *driver = sysfs_follow(link, "driver");
	char *node = sysfs_follow(link, "of_node");
	bool found = false;

	if (device && driver && node) {
		*user = (struct pin_user){ .kind = kind_of_driver(sysfs_name(driver)) };
		snprintf(user->device, sizeof(user->device), "%s", sysfs_name(device));
		snprintf(user->driver, sizeof(user->driver), "%s", sysfs_name(driver));
		found = user->kind == PIN_USER_DEVICE ? device_has_pin(search, node)
						      : bus_has_pin(search, device, node, user);
		if (found && user->kind == PIN_USER_DEVICE)
			find_i2c_node(device, user);
		if (found && serial_device_is_console(device))
			user->kind = PIN_USER_CONSOLE;
	}
	free(node);
	free(driver);
	free(device);
	return found;
}

static bool search_devices(const struct search *search, const char *pattern, struct pin_user *user)
{
	glob_t devices = sysfs_find("/sys/bus/%s", pattern);
	bool found = false;

	for (size_t i = 0; i < devices.gl_pathc && !found; i++)
		found = uses_pin(search, devices.gl_pathv[i], user);
	globfree(&devices);
	return found;
}

/* The node of the pin's gpiochip, to free(); or NULL. */
static char *find_gpiochip_node(const struct pin_place *pin)
{
	char *device = xasprintf("/sys/bus/gpio/devices/%s", pin->gpiochip);
	char *node = sysfs_follow(device, "of_node");

	free(device);
	return node;
}

bool pin_user_find_bus(const struct pin_place *pin, struct pin_user *user)
{
	struct search search = { .offset = pin->offset, .node = find_gpiochip_node(pin) };
	bool found;

	if (!search.node)
		return false;
	devicetree_cells(search.node, "phandle", &search.phandle, 1);
	devicetree_cells(search.node, "#gpio-cells", &search.cells, 1);
	search.cells = MIN(search.cells, CELLS_MAX);
	found = search_devices(&search, "platform/drivers/i2c-gpio/*", user) ||
		search_devices(&search, "platform/drivers/spi_gpio/*", user);
	free(search.node);
	return found;
}

static bool find_device(const struct pin_place *pin, struct pin_user *user)
{
	struct search search = { .node = find_gpiochip_node(pin) };
	bool found;

	if (!search.node)
		return false;
	search.group_count =
		pin_groups_find(search.node, pin->label, pin->lines, pin->offset, search.groups);
	/* A Raspberry Pi's PL011 UARTs are on the AMBA bus. */
	found = search.group_count && (search_devices(&search, "platform/devices/*", user) ||
				       search_devices(&search, "amba/devices/*", user));
	free(search.node);
	return found;
}

bool pin_user_find(const struct pin_place *pin, struct pin_user *user)
{
	return pin_user_find_bus(pin, user) || find_device(pin, user);
}
