/* SPDX-License-Identifier: MIT */
#include "lamp.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "bus/claim.h"
#include "bus/delay.h"
#include "bus/port.h"
#include "chip/keys.h"
#include "chip/shadow.h"
#include "display/layout.h"
#include "guard.h"

/* Slow enough for a module's 10 kOhm and 10 nF, and for a pin's own 50 kOhm and a long wire. */
#define PULLED_TWO_WIRE_KHZ 1
#define PULLED_THREE_WIRE_KHZ 10

static struct port_list ports;

void lamp_pattern(const struct board *board, char pattern[PATTERN_SIZE])
{
	unsigned half = (board->digit_count + 1) / 2;
	const struct board_digit *middle = &board->digits[half - 1];
	const char *numerals = "1234567890123456";
	const char *mark = digit_has_colon(middle) ? ":" : digit_has_dot(middle) ? "." : "";

	for (unsigned i = 0; i < board->digit_count; i++) {
		*pattern++ = numerals[i];
		pattern = stpcpy(pattern, i + 1 == half ? mark : "");
	}
}

static struct picture paint_pattern(const struct board *board)
{
	struct picture picture = { 0 };
	char pattern[PATTERN_SIZE];
	struct face face = { 0 };
	struct strip strip;

	lamp_pattern(board, pattern);
	strip = strip_from_text(pattern);
	layout_cut(&(struct layout){ .board = board }, &strip, &face);
	board_paint(board, &face, &picture);
	free(strip.tokens);
	return picture;
}

/* 0 or an errno value. */
static int send_step(struct port *port, struct step *step)
{
	int error = 0;

	for (unsigned i = 0; i < step->count && !error; i++) {
		delay_until(port->free_at);
		error = port->type->transfer(port, &step->transactions[i]);
	}
	port->free_at = MAX(port->free_at, monotonic_ns() + step->pause_us * NS_PER_US);
	return error;
}

static int send_frame(struct lamp *lamp, struct shadow *shadow, struct picture picture)
{
	const struct chip *chip = lamp->link.chip;
	struct frame frame = { .picture = picture,
			       .mode = lamp->mode,
			       .level = (chip->levels + 1) / 2,
			       .on = !picture_is_empty(&picture) };
	int error = 0;

	shadow_init(shadow, chip, port_cost(lamp->port), lamp->link.segment_current, &frame);
	while (!error && shadow_change(shadow) != CHANGE_NONE) {
		struct step step = shadow_update(shadow);

		error = send_step(lamp->port, &step);
	}
	return error;
}

static int open_port(struct lamp *lamp, struct error *err)
{
	struct wiring wiring = lamp->link.wiring;
	char warning[PORT_TEXT_SIZE];

	claim_foresee(lamp->link.chip, &wiring, warning, sizeof(warning));
	if (*warning)
		return fail(err, ERROR_CONFLICT, NULL, "%s", warning);
	if (claim_prepare(lamp->link.chip, &wiring, err) < 0)
		return -1;
	lamp->port = port_open(&ports, lamp->link.chip, &wiring, err);
	return lamp->port ? 0 : -1;
}

/* A guard's child has no port, and opens its own. */
static void darken(void *context)
{
	struct lamp *lamp = context;
	struct shadow shadow;
	struct error err;

	if (lamp->port || open_port(lamp, &err) == 0)
		send_frame(lamp, &shadow, (struct picture){ 0 });
	port_close(lamp->port);
	lamp->port = NULL;
}

void lamp_off(struct lamp *lamp)
{
	guard_undo(lamp->guard);
	lamp->guard = NULL;
}

/* A three-wire chip acknowledges nothing, but its keys do not read as all ones. */
static bool keys_answer(struct lamp *lamp, struct shadow *shadow)
{
	struct step step = shadow_read_keys(shadow);
	uint64_t held;

	return send_step(lamp->port, &step) == 0 &&
	       keys_decode(lamp->link.chip, step.transactions[0].in, &held) == 0;
}

enum lamp_result lamp_on(struct lamp *lamp, const struct panel_config *panel, bool only_pull_low,
			 struct error *err)
{
	const struct chip *chip = panel->link.chip;
	struct wiring *wiring = &lamp->link.wiring;
	struct shadow shadow;
	int error;

	lamp_off(lamp);
	*lamp = (struct lamp){ .link = panel->link, .mode = panel->board.mode };
	if (only_pull_low) {
		wiring->only_pulls_low = wiring->open_drain = true;
		wiring->measures = false;
		wiring->clock_khz =
			chip->bus == BUS_TWO_WIRE ? PULLED_TWO_WIRE_KHZ : PULLED_THREE_WIRE_KHZ;
	}
	lamp->guard = guard_start(darken, lamp);
	if (open_port(lamp, err) < 0) {
		guard_dismiss(lamp->guard);
		lamp->guard = NULL;
		return LAMP_FAULT;
	}

	error = send_frame(lamp, &shadow, paint_pattern(&panel->board));
	if (chip->acknowledges && (error == ENXIO || error == EREMOTEIO))
		return LAMP_SILENT;
	if (error) {
		lamp->port->type->explain(lamp->port, error, err);
		return LAMP_FAULT;
	}
	/* A line that is too slow to rise reads as an acknowledge of every byte. */
	if (chip->acknowledges && lamp->port->pace.rise == NEVER)
		return LAMP_SILENT;
	if (chip->bus == BUS_THREE_WIRE && chip->keys)
		return keys_answer(lamp, &shadow) ? LAMP_ANSWERED : LAMP_SILENT;
	return chip->acknowledges && wiring->ack ? LAMP_ANSWERED : LAMP_CANNOT_TELL;
}
