/* SPDX-License-Identifier: MIT */
#include "http/origins.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "http/access.h"

/* The request's origin if it is an allowed one, or else NULL. */
static const char *allowed_origin(const struct http_config *config,
				  struct MHD_Connection *connection)
{
	const char *origin =
		MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_ORIGIN);

	return origin && access_allows_origin(config, origin) ? origin : NULL;
}

bool origins_is_preflight(const struct http_config *config, struct MHD_Connection *connection,
			  const char *method)
{
	return strcmp(method, "OPTIONS") == 0 && allowed_origin(config, connection);
}

struct reply origins_preflight(void)
{
	static const char *const headers[][2] = {
		{ "Access-Control-Allow-Methods", "GET, HEAD, PUT, POST, PATCH, DELETE" },
		{ "Access-Control-Allow-Headers", "Authorization, Content-Type" },
		/* Chromium wants this before a public site may call a private address. */
		{ "Access-Control-Allow-Private-Network", "true" },
		{ "Access-Control-Max-Age", "600" },
	};
	struct reply reply = {
		MHD_HTTP_NO_CONTENT,
		check_alloc(MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT)),
	};

	for (size_t i = 0; i < ARRAY_SIZE(headers); i++)
		MHD_add_response_header(reply.response, headers[i][0], headers[i][1]);
	return reply;
}

void origins_share(const struct http_config *config, struct MHD_Connection *connection,
		   struct reply reply)
{
	const char *origin = allowed_origin(config, connection);

	if (config->allowed_origin_count)
		MHD_add_response_header(reply.response, MHD_HTTP_HEADER_VARY, "Origin");
	if (origin)
		MHD_add_response_header(reply.response, "Access-Control-Allow-Origin", origin);
}

void origins_guard_page(const struct http_config *config, struct reply reply)
{
	char *policy = xasprintf("default-src 'none'; script-src 'self'; style-src 'self'; "
				 "img-src 'self'; connect-src 'self'; base-uri 'none'; "
				 "form-action 'none'; require-trusted-types-for 'script'; "
				 "frame-ancestors%s",
				 config->allowed_origin_count ? "" : " 'none'");

	for (size_t i = 0; i < config->allowed_origin_count; i++) {
		char *shorter = policy;

		policy = xasprintf("%s %s", shorter, config->allowed_origins[i]);
		free(shorter);
	}
	MHD_add_response_header(reply.response, "Content-Security-Policy", policy);
	free(policy);
}
