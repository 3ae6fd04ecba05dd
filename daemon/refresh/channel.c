/* SPDX-License-Identifier: MIT */
#include "refresh/channel.h"

#include "chip/keys.h"

/* One glitch is put right at once and only counted. The second in a row is a fault. */
#define FAILURES_FORGIVEN 1
#define FAULT_UNTRIED (-2)
/* The chips light their grids in turn, so frames that come faster than this are never seen. */
#define FRAME_PERIOD_MIN (2 * NS_PER_MS)

static int64_t next_poll(const struct channel *channel, int64_t now)
{
	return next_tick(channel->epoch, channel->tuning.key_poll_ms * NS_PER_MS, now);
}

/* A chip that clears its keys when they are read shows none until it has scanned them again. */
static int64_t poll_after_rescan(const struct channel *channel, int64_t now)
{
	return next_poll(channel, now + channel->port->chip->key_layout.rescan_ms * NS_PER_MS);
}

static void schedule_scrub(struct channel *channel, int64_t after)
{
	int64_t period = channel->tuning.scrub_ms * NS_PER_MS;

	channel->scrub_due = period ? next_tick(channel->epoch, period, after) : NEVER;
}

void channel_start(struct channel *channel, int64_t epoch, bool offline)
{
	int64_t now = monotonic_ns();

	channel->tuning = channel->mailbox.tuning;
	shadow_init(&channel->shadow, channel->port->chip, port_cost(channel->port),
		    channel->tuning.segment_current, &channel->mailbox.frame);
	channel->mailbox.report_count = 0;
	channel->debounce = (struct debounce){ 0 };
	channel->state = channel->reported =
		(struct report){ .fault = offline ? FAULT_UNTRIED : 0 };
	channel->failures = 0;
	channel->epoch = epoch;
	channel->frame_begun = false;
	channel->update_due = NEVER;
	channel->scan_due = now;
	channel->keys_stale = true;
	channel->retry_at = 0;
	schedule_scrub(channel, now);
}

static void take_tuning(struct channel *channel, int64_t now)
{
	struct tuning old = channel->tuning;

	channel->tuning = channel->mailbox.tuning;
	channel->shadow.segment_current = channel->tuning.segment_current;
	if (channel->tuning.scrub_ms != old.scrub_ms)
		schedule_scrub(channel, now);
	if (channel->tuning.key_poll_ms != old.key_poll_ms)
		channel->scan_due = MIN(channel->scan_due, poll_after_rescan(channel, now));
}

/*
 * A frame that is partly sent is finished first. Display control is the last thing sent, so under
 * a flood of frames it would otherwise never be reached.
 */
static void take_frame(struct channel *channel, int64_t now)
{
	struct mailbox *mailbox = &channel->mailbox;

	if (!mailbox->posted_at || channel->frame_begun || now < channel->next_frame_at)
		return;
	channel->next_frame_at = now + FRAME_PERIOD_MIN;
	shadow_want_frame(&channel->shadow, &mailbox->frame);
	channel->posted_at = mailbox->posted_at;
	mailbox->posted_at = 0;
}

static void forget_keys(struct channel *channel, int64_t next_scan)
{
	channel->debounce = (struct debounce){ 0 };
	channel->state.held = channel->state.stuck = 0;
	channel->keys_stale = true;
	channel->scan_due = next_scan;
}

/* Applies the next simulated key change, once the last has been read and has stopped bouncing. */
static int64_t take_press(struct channel *channel, int64_t now)
{
	struct mailbox *mailbox = &channel->mailbox;
	struct model *model = channel->port->model;
	struct press press;

	if (!mailbox->press_count || channel->debounce.suspect || channel->scan_due <= now ||
	    mailbox->report_count == REPORTS_MAX)
		return channel->scan_due;
	if (now < channel->debounce.settled_at)
		return MIN(channel->scan_due, channel->debounce.settled_at);

	press = mailbox_take_press(mailbox);
	model->held =
		press.down ? model->held | KEY_BIT(press.key) : model->held & ~KEY_BIT(press.key);
	return now;
}

static void finish_frame(struct channel *channel, int64_t now)
{
	if (channel->posted_at) {
		channel->stats->frames++;
		histogram_add(&channel->stats->frame_latency,
			      MAX(now, channel->port->last_bit_at) - channel->posted_at);
	}
	channel->posted_at = 0;
	channel->frame_begun = false;
	channel->update_due = NEVER;
}

struct agenda channel_plan(struct channel *channel, int64_t now)
{
	struct agenda agenda = { { NEVER, NEVER, NEVER, NEVER } };
	struct shadow *shadow = &channel->shadow;
	enum shadow_change change;

	if (shadow->keys_wanted != channel->mailbox.scan_keys) {
		shadow_want_keys(shadow, channel->mailbox.scan_keys);
		forget_keys(channel, now);
	}
	take_tuning(channel, now);
	take_frame(channel, now);

	change = shadow_change(shadow);
	if (change == CHANGE_NONE) {
		finish_frame(channel, now);
		/* A frame is waiting for next_frame_at. Wake then, so that it is taken. */
		if (channel->mailbox.posted_at)
			agenda.due[TASK_RAM] = MAX(channel->next_frame_at, now + 1);
	} else {
		channel->update_due = MIN(channel->update_due, now);
		agenda.due[change == CHANGE_CONTROL ? TASK_CONTROL : TASK_RAM] =
			channel->update_due;
	}
	if (shadow_is_complete(shadow)) {
		agenda.due[TASK_SCRUB] = channel->scrub_due;
		if (shadow->keys_wanted)
			agenda.due[TASK_SCAN] = channel->scan_due = take_press(channel, now);
	} else {
		/* Keys cannot be read during set-up, so the wait is not a missed deadline. */
		channel->scan_due = MAX(channel->scan_due, now);
	}

	for (unsigned task = 0; task < TASK_COUNT; task++)
		agenda.due[task] =
			MAX(agenda.due[task], MAX(channel->port->free_at, channel->retry_at));
	return agenda;
}

static _Atomic uint64_t *byte_counter(struct channel *channel, enum task task)
{
	if (task == TASK_SCAN)
		return &channel->stats->key_bytes;
	return task == TASK_SCRUB ? &channel->stats->scrub_bytes : &channel->stats->update_bytes;
}

static void trace_model(struct channel *channel)
{
	struct frame frame = model_frame(channel->port->model);

	/* A chip that is off shows nothing, whatever its RAM holds. */
	if (!frame.on)
		frame.picture = (struct picture){ 0 };
	if (!frame_equal(&frame, &channel->traced))
		trace_frame(channel->trace, channel->name, channel->port->chip, &frame);
	channel->traced = frame;
}

static int send_step(struct channel *channel, enum task task, struct step *step)
{
	struct port *port = channel->port;

	for (unsigned i = 0; i < step->count; i++) {
		struct transaction *transaction = &step->transactions[i];
		int error = port->type->transfer(port, transaction);

		if (channel->trace)
			trace_transaction(channel->trace, channel->name, port->chip, task,
					  transaction, error);
		if (error)
			return error;
		*byte_counter(channel, task) += transaction->out_size + transaction->in_size;
	}
	if (step->pause_us)
		port->free_at = MAX(port->free_at, monotonic_ns() + step->pause_us * NS_PER_US);
	return 0;
}

static void take_keys(struct channel *channel, uint64_t raw)
{
	int64_t now = monotonic_ns();

	if (channel->port->chip->key_layout.rescan_ms) {
		channel->state.held = channel->keys_stale ? 0 : raw;
		channel->keys_stale = false;
		return;
	}
	channel->scan_due = debounce_feed(&channel->debounce, raw, now, next_poll(channel, now));
	channel->state.held = channel->debounce.held;
	channel->state.stuck = channel->debounce.held & channel->debounce.stuck;
}

static int scan(struct channel *channel)
{
	int64_t delay = monotonic_ns() - channel->scan_due;
	struct step step = shadow_read_keys(&channel->shadow);
	int error = send_step(channel, TASK_SCAN, &step);
	uint64_t raw;

	/* Even a read that fails clears the keys of such a chip. */
	if (channel->port->chip->key_layout.rescan_ms)
		channel->scan_due = poll_after_rescan(channel, monotonic_ns());
	if (error)
		return error;
	if (keys_decode(channel->port->chip, step.transactions[0].in, &raw) < 0)
		return FAULT_NO_ANSWER;

	histogram_add(&channel->stats->key_scan_delay, delay);
	channel->stats->missed_deadlines += delay / (channel->tuning.key_poll_ms * NS_PER_MS);
	take_keys(channel, raw);
	return 0;
}

static int update(struct channel *channel, enum task task)
{
	struct step step = shadow_update(&channel->shadow);
	int error = send_step(channel, task, &step);
	int64_t now = monotonic_ns();

	if (error)
		return error;
	channel->frame_begun = true;
	channel->update_due = now;
	if (shadow_change(&channel->shadow) != CHANGE_NONE)
		return 0;

	finish_frame(channel, now);
	if (channel->trace && channel->port->model)
		trace_model(channel);
	return 0;
}

static int scrub(struct channel *channel)
{
	struct step step = shadow_scrub(&channel->shadow);
	int error = send_step(channel, TASK_SCRUB, &step);

	channel->scrub_due = monotonic_ns();
	if (!channel->shadow.scrub_left)
		schedule_scrub(channel, channel->scrub_due);
	return error;
}

static void note_failure(struct channel *channel, int fault, int64_t now)
{
	channel->stats->errors++;
	shadow_forget(&channel->shadow);
	channel->frame_begun = false;
	channel->debounce.suspect = 0;
	channel->port->must_measure = true;
	if (++channel->failures <= FAILURES_FORGIVEN && !channel->port->lost)
		return;

	channel->state.fault = fault;
	channel->state.lost = channel->port->lost;
	channel->retry_at = channel->port->lost ? NEVER : now + RETRY_PERIOD;
	forget_keys(channel, channel->port->lost ? now : channel->retry_at);
}

/* A chip is well once it has been set up and, if its keys are wanted, has answered a read. */
static void note_success(struct channel *channel, enum task task)
{
	if (channel->shadow.keys_wanted ? task != TASK_SCAN : !shadow_is_complete(&channel->shadow))
		return;
	channel->failures = 0;
	channel->state.fault = 0;
	channel->state.pace = channel->port->pace;
}

void channel_run(struct channel *channel, enum task task)
{
	int fault;

	if (task == TASK_SCAN)
		fault = scan(channel);
	else
		fault = task == TASK_SCRUB ? scrub(channel) : update(channel, task);

	if (fault)
		note_failure(channel, fault, monotonic_ns());
	else
		note_success(channel, task);
}

bool channel_report(struct channel *channel)
{
	struct report *state = &channel->state, *reported = &channel->reported;

	if (state->held == reported->held && state->fault == reported->fault &&
	    state->lost == reported->lost && state->pace.khz == reported->pace.khz &&
	    state->pace.rise == reported->pace.rise)
		return false;
	state->when = monotonic_ns();
	mailbox_add_report(&channel->mailbox, *state);
	*reported = *state;
	return true;
}

bool channel_is_behind(const struct channel *channel)
{
	return channel->failures <= FAILURES_FORGIVEN && !channel->state.lost &&
	       (channel->mailbox.posted_at || shadow_change(&channel->shadow) != CHANGE_NONE);
}
