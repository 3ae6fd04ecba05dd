/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "http/reply.h"

/* The headers that tell a browser what the sites in allowed_origins may do, and others may not. */

/* Whether a browser is asking for leave to send a request from one of those sites. */
bool origins_is_preflight(const struct http_config *config, struct MHD_Connection *connection,
			  const char *method);
struct reply origins_preflight(void);
/* Lets such a site read the answer to its request. */
void origins_share(const struct http_config *config, struct MHD_Connection *connection,
		   struct reply reply);
/* Adds the Content-Security-Policy of the web page, which only those sites may put in a frame. */
void origins_guard_page(const struct http_config *config, struct reply reply);
