/* SPDX-License-Identifier: MIT */
#include "bus/port.h"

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
