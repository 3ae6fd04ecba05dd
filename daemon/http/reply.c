/* SPDX-License-Identifier: MIT */
#include "http/reply.h"

#include <string.h>

#include "base/alloc.h"

struct reply reply_with(struct MHD_Response *response, const char *content_type)
{
	MHD_add_response_header(check_alloc(response), MHD_HTTP_HEADER_CONTENT_TYPE, content_type);
	MHD_add_response_header(response, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
	MHD_add_response_header(response, MHD_HTTP_HEADER_X_CONTENT_TYPE_OPTIONS, "nosniff");
	return (struct reply){ MHD_HTTP_OK, response };
}

struct reply reply_json_text(char *text)
{
	size_t length = strlen(text);

	text[length] = '\n'; /* so that curl leaves the prompt on a line of its own */
	return reply_with(MHD_create_response_from_buffer(length + 1, text, MHD_RESPMEM_MUST_FREE),
			  "application/json");
}

struct reply reply_json(json_object *value)
{
	return reply_json_text(json_take_text(value));
}

static unsigned status_for(enum error_code code)
{
	switch (code) {
	case ERROR_UNAUTHORIZED:
		return MHD_HTTP_UNAUTHORIZED;
	case ERROR_FORBIDDEN:
		return MHD_HTTP_FORBIDDEN;
	case ERROR_NOT_FOUND:
		return MHD_HTTP_NOT_FOUND;
	case ERROR_METHOD_NOT_ALLOWED:
		return MHD_HTTP_METHOD_NOT_ALLOWED;
	case ERROR_CONFLICT:
		return MHD_HTTP_CONFLICT;
	case ERROR_TOO_LARGE:
		return MHD_HTTP_CONTENT_TOO_LARGE;
	case ERROR_LIMIT_REACHED:
		return MHD_HTTP_TOO_MANY_REQUESTS;
	case ERROR_SYSTEM:
		return MHD_HTTP_INTERNAL_SERVER_ERROR;
	default:
		return MHD_HTTP_BAD_REQUEST;
	}
}

struct reply reply_error(const struct error *err)
{
	struct reply reply = reply_json(json_from_error(err));

	reply.status = status_for(err->code);
	if (err->code == ERROR_UNAUTHORIZED)
		MHD_add_response_header(reply.response, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
	return reply;
}
