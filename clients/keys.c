/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "member.h"
#include "stream.h"

static enum outcome on_event(struct stream *stream, const char *type, json_object *event)
{
	const char *clicks = member_string(event, "press_count");

	if (!*clicks)
		clicks = member_string(event, "multi_press_count");
	if (strcmp(type, "key") != 0)
		return DONE;
	if (stream->call->options->values[OPTION_JSON])
		print_json(event);
	else
		print_line("%s %s %s%s%s", member_string(event, "panel"),
			   member_string(event, "key"), member_string(event, "event_type"),
			   *clicks ? " " : "", clicks);
	return stream_printed(stream);
}

enum outcome run_keys(const struct call *call)
{
	struct stream stream = { .on_event = on_event };

	return stream_follow(&stream, call);
}
