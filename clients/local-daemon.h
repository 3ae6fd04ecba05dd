/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

/* What this machine's configuration says of its own daemon. Members that it lacks are NULL. */
struct local_daemon {
	char *url;
	char *certificate;
	char *token;
	char *token_file;
	bool is_secret; /* a file of the configuration may not be read */
};

/* PANELD_CONFIG, or else the packaged file. */
const char *local_config_path(void);
void local_daemon_read(struct local_daemon *daemon, const char *path);
void local_daemon_clear(struct local_daemon *daemon);
/* Whether a request to this URL goes to that daemon, and so may carry its token. */
bool local_daemon_serves(const struct local_daemon *daemon, const char *url);
