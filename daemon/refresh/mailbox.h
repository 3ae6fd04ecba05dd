/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/port.h"

/* All that passes between the main thread and a refresh thread for one chip. Not locked here. */

#define REPORTS_MAX 32
#define PRESSES_MAX 128

/* A key read of all ones. Any other fault is an errno value from a transfer. */
#define FAULT_NO_ANSWER (-1)

/* A chip's whole state at some time, so that a later report can stand in for an earlier one. */
struct report {
	uint64_t held;
	uint64_t stuck; /* those of the held keys that were down at the first read */
	int64_t when;
	struct pace pace;
	int fault; /* 0 while online */
	bool lost; /* the port must be opened again; this is the last report */
};

/* A simulated key going down or up. */
struct press {
	uint8_t key;
	bool down;
};

/* The settings that can change while a link stays open. */
struct tuning {
	unsigned key_poll_ms;
	unsigned scrub_ms; /* 0 is never */
	unsigned segment_current;
};

struct mailbox {
	/* To the refresh thread. The latest frame wins. */
	struct frame frame;
	int64_t posted_at; /* 0 once taken */
	bool scan_keys;
	struct tuning tuning;
	struct press presses[PRESSES_MAX];
	unsigned first_press, press_count;

	/* From it. */
	struct report reports[REPORTS_MAX];
	unsigned report_count;
};

/* There must be room. */
void mailbox_add_press(struct mailbox *mailbox, struct press press);
/* There must be one. */
struct press mailbox_take_press(struct mailbox *mailbox);

/* When full, it replaces the last. */
void mailbox_add_report(struct mailbox *mailbox, struct report report);
/* Returns the count, at most REPORTS_MAX. */
unsigned mailbox_take_reports(struct mailbox *mailbox, struct report *reports);
