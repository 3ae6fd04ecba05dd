/* SPDX-License-Identifier: MIT */
#include "http/assets.h"

#include <string.h>

#include "base/embedded.h"
#include "base/parse.h"

extern const struct embedded_file web_files[], openapi_files[];

static const char *content_type(const char *name)
{
	static const char *const types[][2] = {
		{ ".html", "text/html; charset=utf-8" },
		{ ".css", "text/css; charset=utf-8" },
		{ ".js", "text/javascript; charset=utf-8" },
		{ ".json", "application/json" },
		{ ".svg", "image/svg+xml" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (same_string(strrchr(name, '.'), types[i][0]))
			return types[i][1];
	return "application/octet-stream";
}

static const struct embedded_file *find(const char *path)
{
	const char *name = strcmp(path, "/") == 0 ? "index.html" : path + (path[0] == '/');

	/* Every request asks this, and most are for the API. */
	if (strncmp(name, "api/", strlen("api/")) == 0)
		return NULL;
	for (const struct embedded_file *file = web_files; file->name; file++)
		if (strcmp(file->name, name) == 0)
			return file;
	return NULL;
}

static struct reply reply_file(const struct embedded_file *file)
{
	return reply_with(MHD_create_response_from_buffer(file->size, (void *)file->data,
							  MHD_RESPMEM_PERSISTENT),
			  content_type(file->name));
}

bool assets_have(const char *path)
{
	return find(path) != NULL;
}

struct reply assets_reply(const char *path)
{
	return reply_file(find(path));
}

struct reply assets_openapi(void)
{
	return reply_file(openapi_files);
}
