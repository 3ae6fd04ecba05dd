/* SPDX-License-Identifier: MIT */
#include "http/events.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "panel/view.h"

#define STREAMS_MAX 32
#define BLOCK_SIZE 4096
#define BACKLOG_MAX (64 * 1024)
#define HEARTBEAT (10 * NS_PER_S)
/* The shortest time between two rounds of state and frames. Keys never wait. */
#define PACE (10 * NS_PER_MS)

enum {
	STALE_STATE = 1,
	STALE_FRAME = 2,
};

/*
 * States and frames are only marked stale, and written out when the client can take them. A slow
 * reader thus skips to the latest, and only key events can pile up.
 */
struct stream {
	struct events *events;
	struct MHD_Connection *connection;
	int fd;
	struct watch hangup;
	bool suspended;
	bool ending;
	bool progressed; /* since the last heartbeat */

	char *output;
	size_t size, sent;
	size_t backlog; /* bytes of key events in output */

	bool status_stale;
	uint8_t stale[PANELS_MAX];
	size_t next_panel; /* where the round has got to */
	bool round_pending;
	LIST_ENTRY(stream) entry;
};

struct events {
	struct loop *loop;
	struct node *node;
	struct timer *pump;
	struct observer observer;
	struct timer heartbeat;
	struct timer round;
	int64_t last_round;
	LIST_HEAD(, stream) streams;
	unsigned count;
};

static void wake(struct stream *stream)
{
	if (!stream->suspended)
		return;
	stream->suspended = false;
	MHD_resume_connection(stream->connection);
	timer_advance(stream->events->pump, 0);
}

static void end_stream(void *context)
{
	struct stream *stream = context;

	stream->ending = true;
	watch_stop(&stream->hangup);
	wake(stream);
}

/* The library never calls us back for a client that does not read. */
static void drop_stream(struct stream *stream)
{
	shutdown(stream->fd, SHUT_RDWR);
	end_stream(stream);
}

static void append(struct stream *stream, const char *text)
{
	size_t length = strlen(text);

	stream->output = xreallocarray(stream->output, stream->size + length, 1);
	memcpy(stream->output + stream->size, text, length);
	stream->size += length;
}

static void append_event(struct stream *stream, const char *type, const char *data)
{
	char *text = xasprintf("event: %s\ndata: %s\n\n", type, data);

	append(stream, text);
	free(text);
}

static void append_and_free(struct stream *stream, const char *type, char *data)
{
	append_event(stream, type, data);
	free(data);
}

static void refill(struct stream *stream)
{
	const struct node *node = stream->events->node;

	free(stream->output);
	stream->output = NULL;
	stream->size = stream->sent = stream->backlog = 0;

	if (stream->status_stale)
		append_and_free(stream, "status", json_take_text(node_status(node)));
	stream->status_stale = false;

	while (stream->size < BLOCK_SIZE && stream->next_panel < node_panel_count(node)) {
		size_t index = stream->next_panel++;

		if (stream->stale[index] & STALE_STATE)
			append_and_free(stream, "state",
					panel_state(node_panel(node, index), true));
		if (stream->stale[index] & STALE_FRAME)
			append_and_free(stream, "frame", panel_frame(node_panel(node, index)));
		stream->stale[index] = 0;
	}
	if (stream->next_panel >= node_panel_count(node) && stream->round_pending) {
		stream->round_pending = false;
		stream->next_panel = 0;
	}
}

static ssize_t read_stream(void *context, UNUSED uint64_t position, char *buffer, size_t capacity)
{
	struct stream *stream = context;
	size_t length;

	if (stream->ending)
		return MHD_CONTENT_READER_END_OF_STREAM;
	stream->progressed = true;
	while (stream->sent == stream->size) {
		refill(stream);
		if (!stream->size && stream->next_panel >= node_panel_count(stream->events->node)) {
			stream->suspended = true;
			MHD_suspend_connection(stream->connection);
			return 0;
		}
	}
	length = MIN(capacity, stream->size - stream->sent);
	memcpy(buffer, stream->output + stream->sent, length);
	stream->sent += length;
	return (ssize_t)length;
}

static void free_stream(void *context)
{
	struct stream *stream = context;

	if (--stream->events->count == 0)
		timer_stop(&stream->events->heartbeat);
	LIST_REMOVE(stream, entry);
	watch_stop(&stream->hangup);
	free(stream->output);
	free(stream);
}

static void on_round(void *context)
{
	struct events *events = context;
	struct stream *stream;

	events->last_round = monotonic_ns();
	LIST_FOREACH(stream, &events->streams, entry) {
		stream->round_pending = true;
		wake(stream);
	}
}

static void start_round_soon(struct events *events)
{
	if (events->count)
		timer_advance(&events->round, events->last_round + PACE);
}

static void mark_stale(struct events *events, const struct panel *panel, uint8_t what)
{
	struct stream *stream;
	size_t index = 0;

	if (!events->count)
		return;
	while (node_panel(events->node, index) != panel)
		index++;
	LIST_FOREACH(stream, &events->streams, entry)
		stream->stale[index] |= what;
	start_round_soon(events);
}

static void on_state(void *context, const struct panel *panel)
{
	mark_stale(context, panel, STALE_STATE);
}

static void on_frame(void *context, const struct panel *panel)
{
	mark_stale(context, panel, STALE_FRAME);
}

static void on_status(void *context)
{
	struct events *events = context;
	struct stream *stream;

	LIST_FOREACH(stream, &events->streams, entry)
		stream->status_stale = true;
	start_round_soon(events);
}

static void mark_all_stale(struct stream *stream)
{
	stream->status_stale = true;
	memset(stream->stale, STALE_STATE | STALE_FRAME, sizeof(stream->stale));
}

static void on_configured(void *context)
{
	struct events *events = context;
	struct stream *stream;

	LIST_FOREACH(stream, &events->streams, entry)
		mark_all_stale(stream);
	start_round_soon(events);
}

static void on_key(void *context, UNUSED const struct panel *panel, UNUSED const char *key,
		   const char *event)
{
	struct events *events = context;
	struct stream *stream;

	LIST_FOREACH(stream, &events->streams, entry) {
		stream->backlog += strlen(event);
		if (stream->backlog > BACKLOG_MAX) {
			drop_stream(stream);
		} else {
			append_event(stream, "key", event);
			wake(stream);
		}
	}
}

static void on_heartbeat(void *context)
{
	struct events *events = context;
	struct stream *stream;

	LIST_FOREACH(stream, &events->streams, entry) {
		if (stream->progressed) {
			append(stream, ":\n\n");
			wake(stream);
		} else {
			drop_stream(stream);
		}
		stream->progressed = false;
	}
	timer_set(&events->heartbeat, monotonic_ns() + HEARTBEAT);
}

struct reply events_open(struct events *events, struct MHD_Connection *connection)
{
	int send_buffer = BACKLOG_MAX;
	struct stream *stream;
	struct reply reply;
	struct error err;

	if (events->count == STREAMS_MAX) {
		error_set(&err, ERROR_LIMIT_REACHED, NULL, "%d event streams are open already",
			  STREAMS_MAX);
		return reply_error(&err);
	}

	stream = xcalloc(1, sizeof(*stream));
	stream->events = events;
	stream->connection = connection;
	stream->fd =
		MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
	stream->progressed = true;
	mark_all_stale(stream);
	LIST_INSERT_HEAD(&events->streams, stream, entry);
	events->count++;

	/* Left to itself, the kernel would hide a stalled reader behind megabytes of buffer. */
	setsockopt(stream->fd, SOL_SOCKET, SO_SNDBUF, &send_buffer, sizeof(send_buffer));
	/* The library does not watch a suspended connection. If this fails, the heartbeat tells. */
	watch_start(&stream->hangup, events->loop, stream->fd, EPOLLRDHUP, end_stream, stream);
	timer_advance(&events->heartbeat, monotonic_ns() + HEARTBEAT);

	reply = reply_with(MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_SIZE,
							     read_stream, stream, free_stream),
			   "text/event-stream");
	/* nginx would otherwise hold the events back until its buffer is full. */
	MHD_add_response_header(reply.response, "X-Accel-Buffering", "no");
	return reply;
}

unsigned events_stream_count(const struct events *events)
{
	return events->count;
}

struct events *events_new(struct loop *loop, struct node *node, struct timer *pump)
{
	struct events *events = xcalloc(1, sizeof(*events));

	events->loop = loop;
	events->node = node;
	events->pump = pump;
	events->observer = (struct observer){
		.state = on_state,
		.frame = on_frame,
		.key = on_key,
		.configured = on_configured,
		.status = on_status,
		.context = events,
	};
	timer_init(&events->heartbeat, loop, on_heartbeat, events);
	timer_init(&events->round, loop, on_round, events);
	node_observe(node, &events->observer);
	return events;
}

void events_end(struct events *events)
{
	struct stream *stream;

	LIST_FOREACH(stream, &events->streams, entry)
		end_stream(stream);
}

void events_free(struct events *events)
{
	node_unobserve(&events->observer);
	timer_stop(&events->round);
	free(events);
}
