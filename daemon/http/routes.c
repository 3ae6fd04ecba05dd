/* SPDX-License-Identifier: MIT */
#include "http/routes.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/board-json.h"
#include "http/assets.h"
#include "http/body.h"
#include "panel/command.h"
#include "panel/view.h"

#define PANELS "/api/v1/panels"
#define LAYOUT "layout"

#define READ_METHODS "GET, HEAD"

static bool is_method(const struct request *request, const char *method)
{
	return strcmp(request->method, method) == 0;
}

static bool is_read(const struct request *request)
{
	return is_method(request, "GET") || is_method(request, "HEAD");
}

static const char *command_methods(const char *resource, bool removable)
{
	if (!*resource)
		return READ_METHODS ", PATCH";
	if (panel_resource_has_value(resource))
		return removable ? READ_METHODS ", PUT, POST, DELETE" : READ_METHODS ", PUT, POST";
	return removable ? "PUT, POST, DELETE" : "PUT, POST";
}

static bool method_is_among(const char *method, const char *methods)
{
	while (*methods) {
		size_t length = strcspn(methods, ",");

		if (strlen(method) == length && strncmp(method, methods, length) == 0)
			return true;
		methods += length + strspn(methods + length, ", ");
	}
	return false;
}

static struct reply wrong_method(const struct request *request, const char *methods)
{
	struct error err;
	struct reply reply;

	error_set(&err, ERROR_METHOD_NOT_ALLOWED, NULL, "%.96s takes %s, not %.16s", request->path,
		  methods, request->method);
	reply = reply_error(&err);
	MHD_add_response_header(reply.response, MHD_HTTP_HEADER_ALLOW, methods);
	return reply;
}

static struct reply get_panels(const struct request *request)
{
	return reply_json_text(all_panel_states(request->node));
}

static struct reply get_panel(const struct request *request, const char *name, bool layout)
{
	const struct panel *panel;
	struct error err;

	if (!layout && strcmp(name, "all") == 0)
		return get_panels(request);
	panel = node_find_panel(request->node, name, &err);
	if (!panel)
		return reply_error(&err);
	if (layout)
		return reply_json(board_layout(&panel_config(panel)->board));
	return reply_json_text(panel_state(panel, true));
}

/* For "all", the answer is an object with a member for each panel that has the resource. */
static struct reply get_value(const struct request *request, const char *name, const char *resource)
{
	const struct panel *panel;
	json_object *value;
	struct error err;

	if (strcmp(name, "all") == 0) {
		json_object *values = json_object_new_object();

		for (size_t i = 0; i < node_panel_count(request->node); i++) {
			panel = node_panel(request->node, i);
			if ((value = panel_resource_value(panel, resource)))
				json_add(values, panel_config(panel)->name, value);
		}
		return reply_json(values);
	}
	panel = node_find_panel(request->node, name, &err);
	value = panel ? panel_resource_value(panel, resource) : NULL;
	if (panel && !value)
		error_set(&err, ERROR_NOT_FOUND, NULL, "\"%s\" has no %.64s", name, resource);
	return value ? reply_json(value) : reply_error(&err);
}

/* If the query were ignored, "text?text=HI" would be an empty body, and remove the page. */
static int refuse_query(const struct request *request, struct error *err)
{
	if (MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, NULL, NULL) > 0)
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "a command takes no query string; put everything in the body");
	return 0;
}

static int run_command(const struct request *request, const char *name, const char *resource,
		       struct error *err)
{
	const char *type = MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND,
						       MHD_HTTP_HEADER_CONTENT_TYPE);
	struct command command = {
		.panel = name,
		.resource = resource,
		.size = request->size,
		.remove = is_method(request, "DELETE"),
	};
	char *body = body_decode(type, request->body, &command.size, err);
	int result;

	command.body = body;
	result = body ? command_run(request->node, &command, err) : -1;
	free(body);
	return result;
}

static struct reply route_panel(const struct request *request, const char *name,
				const char *resource)
{
	struct error err;
	bool removable;

	if (strcmp(resource, LAYOUT) == 0)
		return is_read(request) ? get_panel(request, name, true)
					: wrong_method(request, READ_METHODS);
	if (command_check_resource(resource, &removable, &err) < 0)
		return reply_error(&err);
	if (!method_is_among(request->method, command_methods(resource, removable)))
		return wrong_method(request, command_methods(resource, removable));
	if (is_read(request) && *resource)
		return get_value(request, name, resource);
	if (!is_read(request) &&
	    (refuse_query(request, &err) < 0 || run_command(request, name, resource, &err) < 0))
		return reply_error(&err);
	return get_panel(request, name, false);
}

static struct reply get_status(const struct request *request)
{
	return reply_json(node_status(request->node));
}

static struct reply get_events(const struct request *request)
{
	return events_open(request->events, request->connection);
}

static struct reply get_boards(UNUSED const struct request *request)
{
	return reply_json(builtin_boards_json());
}

static struct reply get_openapi(UNUSED const struct request *request)
{
	return assets_openapi();
}

/* An offline panel is reported, but restarting the daemon would not cure it, so this is 200. */
static struct reply get_health(const struct request *request)
{
	json_object *body = json_object_new_object();
	size_t count = node_panel_count(request->node), online = node_online_count(request->node);

	json_add_string(body, "status", online == count ? "ok" : "degraded");
	json_add_int(body, "panels", (int64_t)count);
	json_add_int(body, "online", (int64_t)online);
	return reply_json(body);
}

static struct reply get_metrics(const struct request *request)
{
	char *text =
		metrics_text(request->node, request->stats, events_stream_count(request->events));

	return reply_with(
		MHD_create_response_from_buffer(strlen(text), text, MHD_RESPMEM_MUST_FREE),
		"text/plain; version=0.0.4; charset=utf-8");
}

static struct reply get_index(const struct request *request);

static const struct fixed_route {
	const char *path;
	struct reply (*get)(const struct request *request);
	bool is_public;
} fixed_routes[] = {
	{ "/api/v1", get_index, false },
	{ "/api/v1/status", get_status, false },
	{ "/api/v1/events", get_events, false },
	{ "/api/v1/boards", get_boards, false },
	{ "/api/v1/openapi.json", get_openapi, true },
	{ "/healthz", get_health, true },
	{ "/metrics", get_metrics, false },
	{ PANELS, get_panels, false },
};

static struct reply get_index(UNUSED const struct request *request)
{
	json_object *body = json_object_new_object();
	json_object *routes = json_add(body, "routes", json_object_new_object());
	const char *resource;

	json_add_string(routes, "/", READ_METHODS);
	for (size_t i = 0; i < ARRAY_SIZE(fixed_routes); i++)
		json_add_string(routes, fixed_routes[i].path, READ_METHODS);
	json_add_string(routes, PANELS "/{id}/" LAYOUT, READ_METHODS);

	for (size_t i = 0; (resource = command_resource(i)); i++) {
		char *path = xasprintf(PANELS "/{id}%s%s%s", *resource ? "/" : "", resource,
				       strchr(resource, '/') ? "{name}" : "");
		bool removable = false;
		struct error err;

		command_check_resource(resource, &removable, &err);
		json_object_object_add(
			routes, path, json_object_new_string(command_methods(resource, removable)));
		free(path);
	}
	return reply_json(body);
}

static const struct fixed_route *find_fixed_route(const char *path)
{
	for (size_t i = 0; i < ARRAY_SIZE(fixed_routes); i++)
		if (strcmp(path, fixed_routes[i].path) == 0)
			return &fixed_routes[i];
	return NULL;
}

bool route_is_public(const char *path)
{
	const struct fixed_route *fixed = find_fixed_route(path);

	return fixed ? fixed->is_public : assets_have(path);
}

struct reply route(const struct request *request)
{
	const struct fixed_route *fixed;
	struct error err;

	if (strncmp(request->path, PANELS "/", strlen(PANELS "/")) == 0) {
		char *rest = xstrdup(request->path + strlen(PANELS "/"));
		char *name = strsep(&rest, "/");
		struct reply reply = route_panel(request, name, rest ? rest : "");

		free(name);
		return reply;
	}

	fixed = find_fixed_route(request->path);
	if (!fixed && !assets_have(request->path)) {
		error_set(&err, ERROR_NOT_FOUND, NULL, "no route %.96s; GET /api/v1 lists them",
			  request->path);
		return reply_error(&err);
	}
	if (!is_read(request))
		return wrong_method(request, READ_METHODS);
	return fixed ? fixed->get(request) : assets_reply(request->path);
}
