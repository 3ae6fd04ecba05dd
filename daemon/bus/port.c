/* SPDX-License-Identifier: MIT */
#include "bus/port.h"

#include <errno.h>
#include <string.h>

static const struct port_type *const real_types[] = {
	[BUS_THREE_WIRE] = &three_wire_port,
	[BUS_TWO_WIRE] = &two_wire_port,
	[BUS_SERIAL] = &serial_port,
};

struct port *port_open(struct port_list *ports, const struct chip *chip,
		       const struct wiring *wiring, struct error *err)
{
	const struct port_type *type = wiring->simulated ? &simulated_port : real_types[chip->bus];
	struct port *port = type->open(ports, chip, wiring, err);

	if (!port)
		return NULL;
	port->type = type;
	port->chip = chip;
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
	return real_types[port->chip->bus]->cost;
}

static const char *cure_for(int error)
{
	switch (error) {
	case EACCES:
		return "add the daemon's user to the group that owns it (gpio or dialout), and "
		       "restart";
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
