/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "panel/panel.h"
#include "runner.h"
#include "state/archive.h"

/*
 * A real node on clocks that only the test moves. The linker sends the daemon's calls to read
 * the clocks, and a few others, through node-fixture.c. In other suites they pass unchanged.
 */

/* A panel without its device needs no refresh thread, and takes commands all the same. */
#define OFFLINE_AS(name) "[panel " name "]\nboard = weact-tm1652\ndevice = /nonexistent/" name "\n"
#define OFFLINE OFFLINE_AS("hall")

#define MINUTE (60 * NS_PER_S)
#define HOUR (60 * MINUTE)

extern struct loop *loop;
extern struct node *node;
extern struct archive *archive;
extern struct moment clocks;
/* An S for each fsync() and an R for each rename(), in order. */
extern char disk_calls[256];

/* Stops any earlier node. saved is the text of a state file, or NULL. */
void start_node(const char *saved);
void configure(const char *ini);
/* Saves, stops, and starts again with this configuration. */
void restart(const char *ini);

struct panel *hall(void);
void send_command(const char *resource, const char *format, ...) PRINTF(2, 3);
/* Moves both clocks, and runs what is then due. */
void pass_time(int64_t duration);
/* Sets the wall clock, and reports that as the kernel does. */
void step_clock(int64_t offset);

void add_node_fixture(TCase *tests);
