/* SPDX-License-Identifier: MIT */
#include "machine/serial-ports.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "machine/devicetree.h"
#include "machine/sysfs.h"

#define TTYS "/sys/class/tty"

static bool is_console(const char *name)
{
	char *active = sysfs_read(TTYS, "console/active", NULL), *rest = active, *word;
	bool found = false;

	while (!found && (word = strsep(&rest, " \n")))
		found = strcmp(word, name) == 0;
	free(active);
	return found;
}

/* How far above the port its UART is depends on the kernel's version. */
static bool is_mini_uart(const char *name)
{
	char *device = sysfs_follow(TTYS, name);
	bool found = false;

	while (device && !found && sysfs_go_up(device))
		found = devicetree_has(device, "of_node/compatible", "brcm,bcm2835-aux-uart");
	free(device);
	return found;
}

/* The kernel gives an empty slot the type 0. A USB adapter has no type. */
static bool is_empty_slot(const char *tty)
{
	char *type = sysfs_read(tty, "type", NULL);
	bool empty = type && strcmp(type, "0\n") == 0;

	free(type);
	return empty;
}

/* Virtual terminals have no device, so these patterns leave them out. */
size_t serial_ports_list(struct serial_port_info ports[SERIAL_PORTS_MAX])
{
	static const char *const patterns[] = { "ttyUSB*/device", "ttyACM*/device", "tty*/type" };
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		glob_t found = sysfs_find(TTYS "/%s", patterns[i]);

		for (size_t j = 0; j < found.gl_pathc && count < SERIAL_PORTS_MAX; j++) {
			struct serial_port_info *port = &ports[count];
			char *tty = found.gl_pathv[j];

			sysfs_go_up(tty);
			if (is_empty_slot(tty))
				continue;
			snprintf(port->path, sizeof(port->path), "/dev/%s", sysfs_name(tty));
			port->is_console = is_console(sysfs_name(tty));
			port->is_mini_uart = is_mini_uart(sysfs_name(tty));
			count++;
		}
		globfree(&found);
	}
	return count;
}

bool serial_ports_find(const char *path, struct serial_port_info *port)
{
	struct serial_port_info ports[SERIAL_PORTS_MAX];
	size_t count = serial_ports_list(ports);
	char *node = realpath(path, NULL);
	bool found = false;

	for (size_t i = 0; node && i < count && !found; i++) {
		found = strcmp(ports[i].path, node) == 0;
		if (found)
			*port = ports[i];
	}
	free(node);
	return found;
}

bool serial_device_is_console(const char *device)
{
	char *active = sysfs_read(TTYS, "console/active", NULL), *rest = active, *name;
	size_t length = strlen(device);
	bool found = false;

	while (!found && (name = strsep(&rest, " \n"))) {
		char *tty = sysfs_follow(TTYS, name);

		found = tty && strncmp(tty, device, length) == 0 && tty[length] == '/';
		free(tty);
	}
	free(active);
	return found;
}
