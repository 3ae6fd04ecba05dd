/* SPDX-License-Identifier: MIT */
#include "bus/port.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>

static const struct port_type *const real_types[] = {
	[BUS_THREE_WIRE] = &three_wire_port,
	[BUS_TWO_WIRE] = &two_wire_port,
	[BUS_SERIAL] = &serial_port,
	[BUS_I2C] = &i2c_port,
	[BUS_SPI] = &spi_port,
};

struct port *port_open(struct port_list *ports, const struct chip *chip,
		       const struct wiring *wiring, struct error *err)
{
	const struct port_type *type =
		wiring->simulated ? &simulated_port : real_types[wiring->bus];
	struct port *port = type->open(ports, chip, wiring, err);

	if (!port)
		return NULL;
	port->type = type;
	port->chip = chip;
	port->chain = wiring->chain;
	port->must_measure = true;
	LIST_INSERT_HEAD(ports, port, entry);
	return port;
}

void port_close(struct port *port)
{
	if (!port)
		return;
	LIST_REMOVE(port, entry);
	port->type->close(port);
}

struct burst_cost port_cost(const struct port *port)
{
	return port->model ? real_types[port->chip->bus]->cost : port->type->cost;
}

static const char *cure_for(int error)
{
	switch (error) {
	case EACCES:
		return "add the daemon's user to the group that owns it (gpio, i2c, spi or "
		       "dialout), and restart";
	case EPERM:
		return "allow the device in the service's DeviceAllow= list, or in the container";
	case EMFILE:
	case ENFILE:
		return "raise the limit on open files (LimitNOFILE=)";
	case EBUSY:
		return "stop the program that is using it";
	default:
		return "check the name, and that the device is plugged in and enabled";
	}
}

int explain_open_failure(const char *path, int error, struct error *err)
{
	return fail(err, ERROR_SYSTEM, NULL, "cannot open %s: %s; %s", path, strerror(error),
		    cure_for(error));
}

void list_paths(const char *pattern, char *text, size_t size)
{
	glob_t found = { 0 };

	*text = '\0';
	glob(pattern, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		size_t used = strlen(text);

		snprintf(text + used, size - used, "%s%s", i ? ", " : "", found.gl_pathv[i]);
	}
	globfree(&found);
}

const char *last_cure_for_silence(const struct chip *chip)
{
	return chip->has_address
		       ? "If any of its pads A0-A2 is bridged, set address to match"
		       : "If the chip never acknowledges, as in some TV boxes, set ack = no";
}
