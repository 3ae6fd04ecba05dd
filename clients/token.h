/* SPDX-License-Identifier: MIT */
#pragma once

#include "local-daemon.h"
#include "options.h"

/* From --token-file or PANELD_TOKEN, to free(). NULL if neither is given. */
enum outcome token_read(const struct options *options, char **token);
/* The token of this machine's daemon, to free(). NULL, and perhaps *denied, if there is none. */
char *token_of_local_daemon(const struct local_daemon *daemon, bool *denied);
