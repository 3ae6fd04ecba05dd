/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"

/* The headers that decide whether a request is let in. Each may be NULL. */
struct credentials {
	const char *authorization;
	const char *host;
	const char *origin;
};

/* Whether allowed_origins has this value of an Origin header. */
bool access_allows_origin(const struct http_config *config, const char *origin);

/* is_public: the resource holds nothing of the user's, so it needs no token. */
int access_check(const struct http_config *config, const struct credentials *credentials,
		 bool is_public, struct error *err);
