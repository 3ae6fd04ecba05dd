/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "base/json.h"
#include "config/config.h"

/* The paneld that runs from a configuration file. */
struct running {
	pid_t pid; /* 0 if there is none */
	uid_t uid;
	gid_t gid;
	char listen[64];	/* its --listen, or empty */
	bool has_passed_socket; /* from paneld.socket, in place of listen */
};

struct running running_find(const char *config_path);

/* Where this machine itself reaches a daemon: "http://localhost:1628". To free(). */
char *local_url(const struct http_config *http);
unsigned listening_port(const struct http_config *http);
/* The answer to a GET under /api/v1/, or NULL. */
json_object *running_get(const struct http_config *http, const char *path);

/* Has it read its files again, and waits for that. They may change where it listens. */
int running_reload(const struct running *running, const struct http_config *before,
		   const struct http_config *after, struct error *err);

/* Whether systemd has a service for this file. */
bool service_exists(const char *config_path);
/* "start" or "stop". */
int service_control(const char *verb);
