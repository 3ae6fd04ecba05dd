/* SPDX-License-Identifier: MIT */
#pragma once

#include "session.h"

/* A command line that has been checked against its command's synopsis. */
struct call {
	struct session *session;
	const struct options *options;
	const char *command;
	/* The arguments; NULL for one that is not given. The first two are valid names. */
	const char *panel;
	const char *name;
	const char *value;
	char **words;	 /* the whole command line */
	bool is_literal; /* it came after --, so even - is text */
};

/* report.c */
enum outcome run_list(const struct call *call);
enum outcome run_status(const struct call *call);
enum outcome run_boards(const struct call *call);
/* Says why, if the panel is offline. */
enum outcome check_online(json_object *state);

/* content.c */
enum outcome run_page(const struct call *call);
enum outcome run_number(const struct call *call);
enum outcome run_notify(const struct call *call);

/* settings.c */
enum outcome run_show(const struct call *call);
enum outcome run_clear(const struct call *call);
enum outcome run_dismiss(const struct call *call);
enum outcome run_setting(const struct call *call);
enum outcome run_icon(const struct call *call);
enum outcome run_press(const struct call *call);

enum outcome run_keys(const struct call *call);
enum outcome run_watch(const struct call *call);
enum outcome run_test(const struct call *call);
enum outcome run_setup(const struct call *call);
