/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define SERIAL_PORTS_MAX 16

/* A serial port that has hardware behind it. Most /dev/ttyS* are only empty slots. */
struct serial_port_info {
	char path[48];
	bool is_console;   /* the kernel prints on it, and there is usually a login too */
	bool is_mini_uart; /* a Raspberry Pi's, which has no parity */
};

/* Returns how many there are. USB adapters come first. */
size_t serial_ports_list(struct serial_port_info ports[SERIAL_PORTS_MAX]);
/* Describes the port that a path leads to, also through links. False if it is none. */
bool serial_ports_find(const char *path, struct serial_port_info *port);
/* Whether a device, given by its real path in /sys/devices, has a port that is the console. */
bool serial_device_is_console(const char *device);
