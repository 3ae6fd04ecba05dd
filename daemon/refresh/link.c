/* SPDX-License-Identifier: MIT */
#include "refresh/link.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "refresh/link-private.h"

#define PRESSES_PER_CLICK 2

bool link_matches(const struct link *link, const struct link_config *config)
{
	return link->config.chip == config->chip &&
	       wiring_equal(&link->config.wiring, &config->wiring);
}

void link_tune(struct link *link, const struct link_config *config)
{
	assert(config->key_poll_ms);
	link->retry_at = 0; /* a reload is how the user asks for another try */
	worker_lock(link->worker);
	link->channel.mailbox.tuning = (struct tuning){
		.key_poll_ms = config->key_poll_ms,
		.scrub_ms = config->scrub_ms,
		.segment_current = config->segment_current,
	};
	worker_unlock(link->worker, true);
}

void link_show(struct link *link, const struct frame *frame)
{
	struct mailbox *mailbox = &link->channel.mailbox;
	int64_t now;
	bool was_taken;

	/* Only this thread writes the frame, so it may read it unlocked. */
	if (frame_equal(frame, &mailbox->frame))
		return;
	now = monotonic_ns();
	worker_lock(link->worker);
	was_taken = !mailbox->posted_at;
	mailbox->frame = *frame;
	mailbox->posted_at = now;
	worker_unlock(link->worker, was_taken);
}

void link_scan_keys(struct link *link, bool scan)
{
	scan = scan && link->config.chip->keys;
	/* As with the frame, only this thread writes it. */
	if (scan == link->channel.mailbox.scan_keys)
		return;
	worker_lock(link->worker);
	link->channel.mailbox.scan_keys = scan;
	worker_unlock(link->worker, true);
}

bool link_can_simulate_key(const struct link *link)
{
	bool room;

	worker_lock(link->worker);
	room = link->channel.mailbox.press_count + PRESSES_PER_CLICK <= PRESSES_MAX;
	worker_unlock(link->worker, false);
	return room;
}

int link_simulate_key(struct link *link, unsigned index, enum key_action action)
{
	struct mailbox *mailbox = &link->channel.mailbox;

	assert(link->config.wiring.simulated && index < KEYS_MAX);
	if (!link_can_simulate_key(link))
		return -1;
	worker_lock(link->worker);
	if (action != KEY_UP)
		mailbox_add_press(mailbox, (struct press){ .key = index, .down = true });
	if (action != KEY_DOWN)
		mailbox_add_press(mailbox, (struct press){ .key = index, .down = false });
	worker_unlock(link->worker, true);
	return 0;
}

const char *link_fault(const struct link *link)
{
	return *link->fault.message ? link->fault.message : NULL;
}

const char *link_warning(const struct link *link)
{
	return *link->warning ? link->warning : NULL;
}

const struct link_stats *link_stats(const struct link *link)
{
	return &link->stats;
}

void link_set_fault(struct link *link, const struct error *fault)
{
	if (strcmp(link->fault.message, fault ? fault->message : "") == 0)
		return;
	if (fault) {
		log_warning("%s: offline: %s", link->name, fault->message);
		link->fault = *fault;
		link->held = 0;
	} else {
		log_info("%s: back online", link->name);
		*link->fault.message = '\0';
	}
	link->status_changed = true;
}

void link_set_warning(struct link *link, const char *warning)
{
	if (strcmp(link->warning, warning) == 0)
		return;
	if (*warning)
		log_warning("%s: %s", link->name, warning);
	snprintf(link->warning, sizeof(link->warning), "%s", warning);
	link->status_changed = true;
}

void link_set_port(struct link *link, struct port *port)
{
	if (strcmp(link->place, port->place) != 0)
		log_at(port->model ? LOG_DEBUG : LOG_INFO, "%s: %s, %s", link->name,
		       port->chip->name, port->place);
	memcpy(link->place, port->place, PORT_TEXT_SIZE);
	link->channel.port = port;
}

static void explain(const struct port *port, int fault, struct error *err)
{
	if (fault == FAULT_NO_ANSWER)
		error_set(
			err, ERROR_SYSTEM, NULL,
			"the %s does not answer: its keys read as all ones on %s; check that the "
			"panel is plugged in and powered, that no two wires are swapped, and that "
			"the lines go by their GPIO numbers and not by the header's pins. \"sudo "
			"panelctl setup\" tries the other orders, once a panel that was written by "
			"hand is deleted",
			port->chip->name, port->place);
	else
		port->type->explain(port, fault, err);
}

/* No two measurements are quite the same, so a change of under a quarter is not news. */
static void log_pace(struct link *link, struct pace pace)
{
	struct pace logged = link->logged_pace;
	const char *what = pace.only_for_keys ? "keys are read" : "the clock runs";

	if (!pace.khz || (4 * MIN(pace.khz, logged.khz) > 3 * MAX(pace.khz, logged.khz) &&
			  (pace.rise == NEVER) == (logged.rise == NEVER)))
		return;
	link->logged_pace = pace;
	if (pace.rise == NEVER)
		log_warning("%s: dio does not rise when it is let go, so %s at the default %u kHz; "
			    "check that it has a pull-up of 1-10 kOhm and no short",
			    link->name, what, pace.khz);
	else if (pace.rise)
		log_info("%s: dio rises in %.1f us, so %s at %u kHz", link->name,
			 (double)pace.rise / NS_PER_US, what, pace.khz);
	else
		log_info("%s: dio rises at once, so %s at %u kHz", link->name, what, pace.khz);
}

static void deliver_status(struct link *link)
{
	if (!link->status_changed)
		return;
	link->status_changed = false;
	link->listener->status(link->context);
}

bool link_deliver(struct link *link)
{
	struct report reports[REPORTS_MAX];
	struct error err;
	unsigned count;

	deliver_status(link);
	worker_lock(link->worker);
	count = mailbox_take_reports(&link->channel.mailbox, reports);
	/* Simulated keys wait while there is no room for their reports. */
	worker_unlock(link->worker, count == REPORTS_MAX);

	for (const struct report *report = reports; report < reports + count; report++) {
		if (report->fault)
			explain(link->channel.port, report->fault, &err);
		link_set_fault(link, report->fault ? &err : NULL);
		log_pace(link, report->pace);
		deliver_status(link);
		if (report->held != link->held) {
			link->held = report->held;
			link->listener->keys(link->context, report->held, report->stuck,
					     report->when);
		}
	}
	return count && reports[count - 1].lost;
}
