/* SPDX-License-Identifier: MIT */
#pragma once

#include <fcntl.h>
#include <stdint.h>
#include <sys/queue.h>

#include "bus/wiring.h"
#include "chip/model.h"
#include "chip/planner.h"

#define PORT_TEXT_SIZE 448
/* A mistyped path may be a terminal or a FIFO, which must not hold up the daemon. */
#define DEVICE_OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

/* What a GPIO port found when it measured DIO, and the clock that it chose. */
struct pace {
	int64_t rise; /* as rise_measure() gives it */
	unsigned khz; /* 0 before any measurement */
	bool only_for_keys;
};

/*
 * A port is one chip's open end of a bus. It is opened, explained and closed on the main thread.
 * Transfers run on a refresh thread: one for all the ports that have the same wires.
 */
struct port {
	const struct port_type *type;
	const struct chip *chip;
	struct chain chain;
	const void *wires;	      /* only to compare */
	struct model *model;	      /* of a simulated chip, else NULL */
	char place[PORT_TEXT_SIZE];   /* where it was found, for the log */
	char warning[PORT_TEXT_SIZE]; /* what may keep it from working, or empty */

	/* Set on opening and after a fault. A port that measures its line clears it. */
	bool must_measure;

	/* Left by a transfer. */
	struct pace pace;
	int64_t last_bit_at; /* if that is still to come */
	int64_t free_at;     /* no transfer may start sooner */
	bool lost;	     /* only opening it again can help */

	LIST_ENTRY(port) entry;
};

/* The open ports, among which a new one looks for wires to share. */
LIST_HEAD(port_list, port);

struct port_type {
	struct burst_cost cost;
	bool spins; /* a transfer may keep the CPU busy while it lasts */
	struct port *(*open)(const struct port_list *others, const struct chip *chip,
			     const struct wiring *wiring, struct error *err);
	/* 0 or an errno value. Never allocates or logs. */
	int (*transfer)(struct port *port, struct transaction *transaction);
	/* Cause and cure, for what transfer() returned. */
	void (*explain)(const struct port *port, int error, struct error *err);
	void (*close)(struct port *port);
};

extern const struct port_type three_wire_port, two_wire_port, serial_port, i2c_port, spi_port,
	simulated_port;

/* The error names the cause and the cure. */
struct port *port_open(struct port_list *ports, const struct chip *chip,
		       const struct wiring *wiring, struct error *err);
/* Leaves the chip as it is. Accepts NULL. */
void port_close(struct port *port);
/* A simulated chip has that of its own bus, so that it is sent the same bytes. */
struct burst_cost port_cost(const struct port *port);
