/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "commands.h"

/* The work is done by a program beside this one: see setup/main.c. */
enum outcome run_setup(const struct call *call)
{
	char *self = realpath("/proc/self/exe", NULL);
	char *program = xasprintf("%s-setup", self ? self : "panelctl");

	if (call->options->values[OPTION_URL]) {
		remark("setup works only on the machine that has the panel, and takes no --url");
	} else {
		execvp(program, call->words);
		remark("cannot run %s: %s", program, strerror(errno));
	}
	free(program);
	free(self);
	return call->options->values[OPTION_URL] ? BAD_USAGE : FAILED;
}
