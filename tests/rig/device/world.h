/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * The hardware of one test, in a file that the test and the daemon both map. It outlives the
 * daemon, as hardware does. Each bus has a lock of its own, so that none delays another.
 */
#include <linux/gpio.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/types.h>

#include "../model/model.h"

#define EXPORT __attribute__((visibility("default")))

#define GPIOCHIPS_MAX 256
#define LINES_MAX 4096
#define PANELS_MAX 256
#define PORTS_MAX 16
#define CONTROLLERS_MAX 16
#define LOG_SIZE 4096
#define EDGES_MAX 131072

enum pin {
	PIN_NONE,
	PIN_CLK,
	PIN_DIO,
	PIN_STB,
};

/* gpio.py mirrors the structs from here to struct port. */

struct gpiochip {
	char label[GPIO_MAX_NAME_SIZE];
	uint32_t first_line;
	uint32_t line_count;
	_Atomic uint32_t generation; /* a descriptor of an earlier one is dead */
	_Atomic bool forbidden;
};

struct line {
	char name[GPIO_MAX_NAME_SIZE];
	char consumer[GPIO_MAX_NAME_SIZE];
	_Atomic pid_t owner; /* 0: free; -1: a kernel driver */
	uint32_t flags;	     /* GPIO_V2_LINE_FLAG_* */
	bool high;	     /* the output latch */
	uint8_t pin;
	uint16_t bus;
	uint16_t panel; /* of an STB line */
};

struct bus_knobs {
	uint64_t ioctls;
	int64_t rise_ns;
	int64_t bias_ns; /* spent after the pin has moved, in an ioctl that turns a line round */
	/* The ioctls numbered from fail_from up to fail_until fail with EIO. */
	_Atomic uint64_t fail_from;
	_Atomic uint64_t fail_until;
	_Atomic int64_t delay_ns; /* before the pins move, in one ioctl of each delay_every */
	_Atomic uint32_t delay_every;
	_Atomic bool stalled;
};

/* A ring: entry n is at n % LOG_SIZE. */
struct log {
	_Atomic uint64_t count;
	struct transaction entries[LOG_SIZE];
};

struct edge {
	int64_t when;
	uint32_t line;
	bool high;
};

struct edges {
	_Atomic int32_t bus; /* -1: none is recorded */
	_Atomic uint32_t count;
	struct edge entries[EDGES_MAX];
};

/* An I2C adapter, or one chip select of an SPI controller. */
struct controller {
	bool is_spi;
	uint32_t minor;
	uint32_t clk_line, dio_line, select_line;
	_Atomic uint32_t generation; /* a descriptor of an earlier one is dead */
	_Atomic bool forbidden;
	_Atomic int32_t fail_with;
	_Atomic uint64_t messages;

	int32_t nak_error;
	bool can_ignore_nak, write_only, smbus_only;
	_Atomic uint8_t driver_address; /* that a kernel driver has, or 0 */

	uint32_t mode_bits; /* all that it can do */
	uint32_t mode, speed_hz, speed_hz_min;
	bool selects_first; /* and only then takes the clock to its idle level, from low at first */
};

/* A pty that plays a UART. */
struct port {
	_Atomic uint64_t device; /* its st_rdev */
	bool has_parity;
	_Atomic bool parity_enabled;
	struct log writes;
};

struct bus {
	_Alignas(64) pthread_mutex_t lock;
	pthread_mutex_t host_lock; /* held by a controller for a whole message */
	struct bus_knobs knobs;
	struct wire clk, dio;
	uint32_t clk_line, dio_line;
	uint32_t next_on_clk;	/* another bus with the same CLK, or 0 */
	uint32_t plugged_count; /* each module brings pull-ups */
	/* Only the panels that listen see an edge, so its cost does not grow with their number. */
	uint32_t listener_count;
	uint16_t listeners[PANELS_MAX];
};

struct panel {
	_Alignas(64) struct model chip;
	struct wire stb;
	uint16_t bus;
	uint16_t before, after; /* in a chain, if there are such panels; after is 0 at its end */
	bool plugged;
	struct log log;
};

struct world {
	struct gpiochip gpiochips[GPIOCHIPS_MAX]; /* by the N of /dev/gpiochipN */
	struct line lines[LINES_MAX];
	uint32_t line_count, bus_count, panel_count;
	struct bus buses[PANELS_MAX];
	struct panel panels[PANELS_MAX];
	struct port ports[PORTS_MAX];
	struct controller controllers[CONTROLLERS_MAX];
	struct edges edges;
};

/* world.c */
struct world *world_map(int fd);
int64_t now_ns(void);
void log_append(struct log *log, const struct transaction *transaction);

/* wires.c */
void lock_robust(pthread_mutex_t *lock);
void bus_lock(struct bus *bus);
void bus_unlock(struct bus *bus);
/* A fault has cut into whatever frame is on this line's bus. */
void line_disturb(struct world *world, const struct line *line);
void line_drive(struct world *world, struct line *line, uint32_t flags, bool high, int64_t now);
bool line_sample(struct world *world, const struct line *line, int64_t now);
void line_release(struct world *world, struct line *line);
bool panel_has_stb(const struct panel *panel);
void panel_plug(struct world *world, struct panel *panel, bool plugged);

/* An open controller or gpiochip, or with line_count > 0 a request for a gpiochip's lines. */
struct handle {
	struct controller *controller;
	uint16_t address; /* from I2C_SLAVE */
	unsigned gpiochip;
	uint32_t generation;
	unsigned line_count;
	struct line *lines[GPIO_V2_LINES_MAX];
};

/* uapi.c */
void handle_open(struct world *world, struct handle *handle, unsigned gpiochip);
/* 0, or a negative errno. */
int handle_ioctl(struct world *world, struct handle *handle, unsigned long request, void *argument);
void handle_close(struct world *world, struct handle *handle);

/* host.c: a controller in the middle of a message. Each "then" is a wait in ns. */
struct host {
	struct world *world;
	struct controller *controller;
	struct bus *bus;
	int64_t now;
};

/* 0, or a negative errno. */
int host_begin(struct host *host, struct world *world, struct controller *controller);
void host_end(struct host *host);
void host_set_clk(struct host *host, bool high, int64_t then);
void host_set_dio(struct host *host, bool high, bool open_drain, int64_t then);
void host_set_select(struct host *host, bool high, int64_t then);
bool host_get_dio(struct host *host);

/* i2c-dev.c and spidev.c: what the system call returns, or a negative errno. */
int i2c_dev_ioctl(struct world *world, struct handle *handle, unsigned long request,
		  void *argument);
int i2c_dev_write(struct world *world, struct handle *handle, const void *data, size_t size);
int spidev_ioctl(struct world *world, struct handle *handle, unsigned long request, void *argument);
int spidev_write(struct world *world, struct handle *handle, const void *data, size_t size);

/* preload.c: a new descriptor for a copy of this handle, or a negative errno. */
int descriptor_new(const struct handle *handle);
