/* SPDX-License-Identifier: MIT */
#pragma once

#include "chip/planner.h"
#include "chip/protocol.h"

/*
 * These chips cannot be read back, so a shadow remembers what one was told, and works out what to
 * tell it next. It takes each step that it hands out as sent: after a failure, forget it all.
 */
struct shadow {
	const struct chip *chip;
	struct burst_cost cost;
	uint8_t segment_current;

	struct frame wanted;
	uint8_t wanted_ram[RAM_MAX];
	bool keys_wanted;

	struct instruction control; /* as last sent, with the mode */
	uint8_t level;		    /* as last sent by OP_LEVEL */
	uint8_t ram[RAM_MAX];
	uint32_t unknown;    /* parts that the chip may not hold as above */
	uint32_t scrub_left; /* parts that the scrub in progress has yet to send */
	bool in_write_mode;
	bool scan_stopped;
};

/* Transactions that nothing else to the same chip may come between. */
struct step {
	struct transaction transactions[2];
	unsigned count;
	unsigned pause_us; /* before the next step */
};

enum shadow_change {
	CHANGE_NONE,
	CHANGE_RAM,
	CHANGE_CONTROL, /* and perhaps RAM too */
};

void shadow_init(struct shadow *shadow, const struct chip *chip, struct burst_cost cost,
		 unsigned segment_current, const struct frame *first);
void shadow_forget(struct shadow *shadow);

void shadow_want_frame(struct shadow *shadow, const struct frame *frame);
/* Some chips need coaxing to scan their keys while the display is off. */
void shadow_want_keys(struct shadow *shadow, bool keys);

/* What stands between the chip and the wanted frame. */
enum shadow_change shadow_change(const struct shadow *shadow);
/* The next step towards the wanted frame. There must be a change. */
struct step shadow_update(struct shadow *shadow);

/* Whether the chip has had its mode, all RAM and control. The steps below need that. */
bool shadow_is_complete(const struct shadow *shadow);
/* The next step in sending them all again. Starts over unless scrub_left is set. */
struct step shadow_scrub(struct shadow *shadow);
struct step shadow_read_keys(struct shadow *shadow);
