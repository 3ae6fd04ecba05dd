/* SPDX-License-Identifier: MIT */
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/parse.h"
#include "draw.h"
#include "member.h"
#include "stream.h"

/* Each picture leaves the terminal's modes as they were, so no signal needs a handler. */
#define BEGIN_PICTURE "\033[?25l\033[?7l\033[H"
#define END_PICTURE "\033[J\033[?7h\033[?25h"
#define CLEAR_REST_OF_LINE "\033[K"

struct watcher {
	/* By name, an object with the latest "layout", "state" and "frame" of each panel. */
	json_object *panels;
	struct canvas canvas;
	bool in_place;
	struct winsize window;
	bool drawn_connected;
};

static struct winsize window_size(void)
{
	struct winsize window;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) < 0 || !window.ws_row || !window.ws_col)
		window = (struct winsize){ .ws_row = 24, .ws_col = 80 };
	return window;
}

static void draw(const struct canvas *canvas, json_object *panel)
{
	if (!member(panel, "frame"))
		return;
	draw_panel(canvas, member(panel, "layout"), member(panel, "state"), member(panel, "frame"));
	fputc('\n', canvas->file);
}

/* To free(). */
static char *compose(const struct watcher *watcher)
{
	struct canvas canvas = watcher->canvas;
	char *picture;
	size_t size;

	canvas.file = check_alloc(open_memstream(&picture, &size));
	canvas.columns = watcher->window.ws_col;
	if (!watcher->drawn_connected)
		fputs("Lost the daemon; connecting again.\n", canvas.file);
	json_object_object_foreach(watcher->panels, name, panel) {
		(void)name;
		draw(&canvas, panel);
	}
	fclose(canvas.file);
	return picture;
}

static void repaint(struct stream *stream)
{
	struct watcher *watcher = stream->context;
	char *picture, *rest;

	watcher->window = window_size();
	watcher->drawn_connected = stream->connected;
	rest = picture = compose(watcher);

	fputs(BEGIN_PICTURE, stdout);
	for (unsigned row = 1; row < watcher->window.ws_row && rest && *rest; row++)
		printf("%s" CLEAR_REST_OF_LINE "\n", strsep(&rest, "\n"));
	if (rest && rest[strspn(rest, "\n")])
		fputs("More below: enlarge the window, or name one panel.", stdout);
	fputs(END_PICTURE, stdout);
	fflush(stdout);
	free(picture);
}

static void on_tick(struct stream *stream)
{
	const struct watcher *watcher = stream->context;
	struct winsize window = window_size();

	if (watcher->panels &&
	    (window.ws_row != watcher->window.ws_row || window.ws_col != watcher->window.ws_col ||
	     stream->connected != watcher->drawn_connected))
		repaint(stream);
}

/* A status opens every stream and follows every reload, so any board may have changed. */
static enum outcome fetch_layouts(struct stream *stream, json_object *status)
{
	struct watcher *watcher = stream->context;
	json_object *panels = json_object_new_object();
	enum outcome outcome = DONE;

	for (size_t i = 0; i < member_count(status, "panels") && outcome == DONE; i++) {
		const char *name = spelling_of(member_item(status, "panels", i));
		json_object *panel = json_object_get(member(watcher->panels, name)), *layout;

		if (!stream_covers(stream, name))
			continue;
		if (!panel)
			panel = json_object_new_object();
		outcome = session_get(stream->call->session, &layout, "panels/%s/layout", name);
		json_add(panel, "layout", layout);
		json_object_object_add(panels, name, panel);
	}
	json_object_put(watcher->panels);
	watcher->panels = panels;
	if (outcome == DONE && !stream_covers(stream, "all") && !json_object_object_length(panels))
		return complain(NOT_FOUND, "panel %s is no longer configured", stream->call->panel);
	return outcome;
}

static enum outcome on_event(struct stream *stream, const char *type, json_object *data)
{
	struct watcher *watcher = stream->context;
	bool is_frame = same_string(type, "frame");
	json_object *panel =
		member(watcher->panels, member_string(data, is_frame ? "panel" : "id"));

	if (same_string(type, "status"))
		return fetch_layouts(stream, data);
	if (!panel || !(is_frame || same_string(type, "state")))
		return DONE;

	json_object_object_add(panel, type, json_object_get(data));
	if (watcher->in_place)
		repaint(stream);
	else if (is_frame)
		draw(&watcher->canvas, panel);
	return is_frame ? stream_printed(stream) : DONE;
}

static enum outcome print_frames(struct stream *stream, const char *type, json_object *data)
{
	if (!same_string(type, "frame"))
		return DONE;
	print_json(data);
	return stream_printed(stream);
}

static bool locale_is_utf8(void)
{
	bool is_utf8 = setlocale(LC_CTYPE, "") && same_string(nl_langinfo(CODESET), "UTF-8");

	setlocale(LC_CTYPE, "C");
	return is_utf8;
}

/* Only colour tells an unlit segment from a lit one, so a plainer terminal gets neither. */
static bool wants_color(void)
{
	const char *no_color = getenv("NO_COLOR"), *terminal = getenv("TERM");

	return !(no_color && *no_color) &&
	       (getenv("COLORTERM") || (terminal && strstr(terminal, "256color")));
}

enum outcome run_watch(const struct call *call)
{
	static char buffer[1 << 16];
	bool json = call->options->values[OPTION_JSON];
	bool in_place = !json && isatty(STDOUT_FILENO) && !same_string(getenv("TERM"), "dumb");
	struct watcher watcher = {
		.canvas = {
			.file = stdout,
			.columns = UINT_MAX,
			.unicode = locale_is_utf8(),
			.color = in_place && wants_color(),
		},
		.in_place = in_place,
	};
	struct stream stream = {
		.on_event = json ? print_frames : on_event,
		.on_tick = in_place ? on_tick : NULL,
		.shows_loss = in_place,
		.context = &watcher,
	};
	enum outcome outcome;

	/* One write a picture, or it would flicker. */
	setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));
	outcome = stream_follow(&stream, call);
	json_object_put(watcher.panels);
	return outcome;
}
