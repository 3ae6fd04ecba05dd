/* SPDX-License-Identifier: MIT */
#include "node-fixture.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>

#include "config-support.h"
#include "panel/command.h"

#define NEW_YEAR_2026 (INT64_C(1767225600) * NS_PER_S)

struct loop *loop;
struct node *node;
struct archive *archive;
struct moment clocks;
char disk_calls[256];

static struct config *config;
static struct job *running_job;
static int clock_step_fd;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
#define WRAP(type, name, ...)            \
	type __real_##name(__VA_ARGS__); \
	type __wrap_##name(__VA_ARGS__); \
	type __wrap_##name(__VA_ARGS__)

WRAP(struct moment, moment_now, void)
{
	return loop ? clocks : __real_moment_now();
}

WRAP(int64_t, monotonic_ns, void)
{
	return loop ? clocks.mono : __real_monotonic_ns();
}

WRAP(int, timerfd_create, int clock, int flags)
{
	if (!loop || clock != CLOCK_REALTIME)
		return __real_timerfd_create(clock, flags);
	return clock_step_fd = eventfd(0, EFD_NONBLOCK);
}

WRAP(struct job *, job_start, struct loop *on, const struct job_ops *ops, void *data, void *context)
{
	return running_job = __real_job_start(on, ops, data, context);
}

static void note_disk_call(char letter)
{
	if (loop && strlen(disk_calls) + 1 < sizeof(disk_calls))
		disk_calls[strlen(disk_calls)] = letter;
}

WRAP(int, fsync, int fd)
{
	note_disk_call('S');
	return loop ? 0 : __real_fsync(fd);
}

WRAP(int, rename, const char *from, const char *to)
{
	note_disk_call('R');
	return __real_rename(from, to);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void stop_node(void)
{
	archive_free(archive);
	node_free(node);
	config_free(config);
	archive = NULL;
	node = NULL;
	config = NULL;
}

void start_node(const char *saved)
{
	struct error err;

	stop_node();
	node = node_new(loop, "pi", false);
	archive = archive_new(node);
	ck_assert_msg(!saved || archive_load(archive, saved, strlen(saved), &err) == 0, "%s",
		      err.message);
}

static void refuse(UNUSED void *context, const char *problem)
{
	ck_abort_msg("%s", problem);
}

void configure(const char *ini)
{
	struct config *old = config;

	config = config_load(&(struct config_request){
		.text = ini, .text_size = strlen(ini), .report = refuse });
	node_configure(node, config);
	config_free(old);
}

void restart(const char *ini)
{
	char *saved = archive_text(archive, SIZE_MAX);

	start_node(saved);
	free(saved);
	configure(ini);
}

struct panel *hall(void)
{
	struct error err;

	return node_find_panel(node, "hall", &err);
}

void send_command(const char *resource, const char *format, ...)
{
	char body[2048];
	struct command command = { .panel = "hall", .resource = resource, .body = body };
	struct error err;
	va_list args;

	va_start(args, format);
	command.size = vsnprintf(body, sizeof(body), format, args);
	va_end(args);
	ck_assert_msg(command_run(node, &command, &err) == 0, "%s", err.message);
}

static void do_nothing(UNUSED void *context)
{
}

static void run_what_is_due(void)
{
	struct timer wake;

	timer_init(&wake, loop, do_nothing, NULL);
	/* A turn takes one event, and a link's may come before the clock's. */
	for (int turn = 0; turn < 4; turn++) {
		timer_set(&wake, 0);
		running_job = NULL;
		loop_step(loop);
		if (running_job)
			job_wait(running_job);
	}
	timer_stop(&wake);
}

void pass_time(int64_t duration)
{
	clocks.mono += duration;
	clocks.wall += duration;
	run_what_is_due();
}

void step_clock(int64_t offset)
{
	clocks.wall += offset;
	eventfd_write(clock_step_fd, 1);
	run_what_is_due();
}

static void set_up(void)
{
	setenv("TZ", "UTC0", 1);
	ck_assert_ptr_nonnull(freopen("/dev/null", "w", stderr)); /* each start logs the device */
	clocks = (struct moment){ .mono = NS_PER_S, .wall = NEW_YEAR_2026 };
	loop = loop_new();
}

static void tear_down(void)
{
	stop_node();
	loop_free(loop);
	loop = NULL;
}

void add_node_fixture(TCase *tests)
{
	add_config_fixture(tests);
	tcase_add_checked_fixture(tests, set_up, tear_down);
}
