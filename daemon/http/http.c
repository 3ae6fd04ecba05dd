/* SPDX-License-Identifier: MIT */
#include "http/http.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "http/access.h"
#include "http/assets.h"
#include "http/clients.h"
#include "http/listener.h"
#include "http/origins.h"
#include "http/routes.h"
#include "http/server.h"
#include "http/target.h"
#include "panel/command.h"

/* A chunked body can be refused only at its end. Past this much, hang up instead. */
#define DISCARD_MAX (1 << 20)

struct http {
	struct loop *loop;
	struct node *node;
	const struct http_config *config;
	struct server *server;
	struct listener *listener;
	struct events *events;
	struct clients clients;
	struct http_stats stats;
	struct timer pump;
	char *url;
};

struct connection {
	struct client client;
	char *body;
	size_t size; /* of all that has come, kept or not */
};

static void pump(void *context)
{
	struct http *http = context;
	MHD_UNSIGNED_LONG_LONG ms;

	MHD_run(http->server->daemon);
	if (MHD_get_timeout(http->server->daemon, &ms) == MHD_YES)
		timer_set(&http->pump, monotonic_ns() + (int64_t)MIN(ms, 60000) * NS_PER_MS);
	else
		timer_stop(&http->pump);
}

static struct connection *connection_of(struct MHD_Connection *mhd)
{
	return MHD_get_connection_info(mhd, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static const char *header(struct MHD_Connection *mhd, const char *name)
{
	return MHD_lookup_connection_value(mhd, MHD_HEADER_KIND, name);
}

static enum MHD_Result send_reply(struct http *http, struct MHD_Connection *mhd, struct reply reply)
{
	enum MHD_Result result;

	origins_share(http->config, mhd, reply);
	result = MHD_queue_response(mhd, reply.status, reply.response);
	http->stats.responses[reply.status / 100]++;
	MHD_destroy_response(reply.response);
	return result;
}

static int check_headers(const struct http *http, struct MHD_Connection *mhd, const char *method,
			 const struct target *target, struct error *err)
{
	const char *length = header(mhd, MHD_HTTP_HEADER_CONTENT_LENGTH);
	struct credentials credentials = {
		.authorization = header(mhd, MHD_HTTP_HEADER_AUTHORIZATION),
		.host = target->is_absolute ? target->authority : header(mhd, MHD_HTTP_HEADER_HOST),
		.origin = header(mhd, MHD_HTTP_HEADER_ORIGIN),
	};
	/* A browser sends no token with a preflight request. */
	bool is_public =
		route_is_public(target->path) || origins_is_preflight(http->config, mhd, method);

	if (access_check(http->config, &credentials, is_public, err) < 0)
		return -1;
	return length && strtoull(length, NULL, 10) > BODY_MAX ? command_too_large(err) : 0;
}

static enum MHD_Result collect_body(struct connection *connection, const char *data, size_t *size)
{
	if (connection->size + *size <= BODY_MAX) {
		connection->body = xreallocarray(connection->body, connection->size + *size, 1);
		memcpy(connection->body + connection->size, data, *size);
	}
	connection->size += *size;
	*size = 0;
	return connection->size > DISCARD_MAX ? MHD_NO : MHD_YES;
}

static enum MHD_Result answer(struct http *http, struct MHD_Connection *mhd,
			      struct connection *connection, const char *method, const char *path)
{
	struct request request = {
		.node = http->node,
		.events = http->events,
		.stats = &http->stats,
		.connection = mhd,
		.method = method,
		.path = path,
		.body = connection->body,
		.size = connection->size,
	};
	unsigned streams = events_stream_count(http->events);
	int64_t start = monotonic_ns();
	struct reply reply;
	struct error err;

	if (connection->size > BODY_MAX) {
		command_too_large(&err);
		return send_reply(http, mhd, reply_error(&err));
	}
	if (origins_is_preflight(http->config, mhd, method))
		return send_reply(http, mhd, origins_preflight());
	reply = route(&request);
	if (assets_have(path))
		origins_guard_page(http->config, reply);
	histogram_add(&http->stats.request_time, monotonic_ns() - start);
	if (events_stream_count(http->events) > streams) {
		clients_remove(&http->clients, &connection->client);
		/* In chunks, the library would send the last, empty one even after HEAD. */
		if (strcmp(method, "HEAD") == 0)
			MHD_set_response_options(reply.response, MHD_RF_HTTP_VERSION_1_0_ONLY,
						 MHD_RO_END);
	}
	return send_reply(http, mhd, reply);
}

/* Called once for the headers, once for each piece of the body, and once at the end. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *mhd, const char *url,
				  const char *method, UNUSED const char *version, const char *data,
				  size_t *size, void **state)
{
	struct target target = target_parse(url);
	struct connection *connection = *state;
	struct http *http = context;
	struct error err;

	if (connection)
		return *size ? collect_body(connection, data, size)
			     : answer(http, mhd, connection, method, target.path);

	*state = connection = connection_of(mhd);
	clients_renew(&http->clients, &connection->client);
	if (check_headers(http, mhd, method, &target, &err) < 0)
		return send_reply(http, mhd, reply_error(&err));
	return MHD_YES;
}

static void on_completed(void *context, struct MHD_Connection *mhd, UNUSED void **state,
			 UNUSED enum MHD_RequestTerminationCode reason)
{
	struct connection *connection = connection_of(mhd);
	struct http *http = context;

	free(connection->body);
	connection->body = NULL;
	connection->size = 0;
	clients_renew(&http->clients, &connection->client);
}

static void on_connection(void *context, struct MHD_Connection *mhd, void **state,
			  enum MHD_ConnectionNotificationCode code)
{
	struct connection *connection = *state;
	struct http *http = context;

	if (code == MHD_CONNECTION_NOTIFY_STARTED) {
		int fd =
			MHD_get_connection_info(mhd, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;

		*state = connection = xcalloc(1, sizeof(*connection));
		clients_add(&http->clients, &connection->client, fd);
	} else {
		clients_remove(&http->clients, &connection->client);
		free(connection->body);
		free(connection);
	}
}

static void on_accepted(void *context, int fd, const struct sockaddr *peer, socklen_t size)
{
	struct http *http = context;

	MHD_add_connection(http->server->daemon, fd, peer, size);
	pump(http);
}

static void on_starved(void *context)
{
	struct http *http = context;

	clients_evict_oldest(&http->clients);
}

/* Ends every connection of the present server. The new one may be NULL. */
static void replace_server(struct http *http, struct server *server)
{
	if (http->server) {
		events_end(http->events);
		MHD_run(http->server->daemon);
	}
	server_free(http->server);
	http->server = server;
	timer_stop(&http->pump);
	free(http->url);
	http->url = server ? xasprintf("%s://%s", server->certificate ? "https" : "http",
				       listener_address(http->listener))
			   : NULL;
}

/* The loader has checked the listen key, but it knows nothing of systemd's sockets. */
static int check_exposure(const struct http *http, const struct http_config *config,
			  struct error *err)
{
	if (listener_is_local(http->listener) || config->token || config->allow_anonymous)
		return 0;
	return fail(err, ERROR_FORBIDDEN, NULL,
		    "%s is open to the network: set a token in [http], or allow_anonymous = yes",
		    listener_address(http->listener));
}

static bool must_move(const struct http *http, const struct http_config *config)
{
	const struct http_config *old = http->config;

	if (!old || (old->address_size == config->address_size &&
		     memcmp(&old->address, &config->address, old->address_size) == 0))
		return false;
	if (listener_is_passed(http->listener))
		log_warning("[http] listen has no effect while systemd holds the socket; change "
			    "ListenStream= with \"systemctl edit paneld.socket\"");
	return !listener_is_passed(http->listener);
}

/*
 * A move gets a new server too. A client that came in through the old address must not stay
 * connected under the rules of the new one.
 */
static int renew_server(struct http *http, const struct http_config *config, bool moves,
			struct error *err)
{
	static const struct server_ops ops = { on_request, on_completed, on_connection, pump };
	struct server *server = server_new(config, err), *old = http->server;
	struct listener *listener = http->listener;

	if (!server)
		return -1;
	if (old && !moves && server_same_certificate(old, server)) {
		server_free(server);
		return 0;
	}
	if (server_start(server, http->loop, config, &ops, http, err) < 0 ||
	    (moves && !(listener = listener_move(listener, config, err)))) {
		server_free(server);
		return -1;
	}
	http->listener = listener;
	replace_server(http, server);
	if (old)
		log_info("http: now listening on %s%s", http->url,
			 server->certificate ? " with the certificate just read" : "");
	return 0;
}

static bool same_origins(const struct http_config *a, const struct http_config *b)
{
	for (size_t i = 0; i < a->allowed_origin_count; i++)
		if (!access_allows_origin(b, a->allowed_origins[i]))
			return false;
	return a->allowed_origin_count == b->allowed_origin_count;
}

int http_reconfigure(struct http *http, const struct http_config *config, struct error *err)
{
	const struct http_config *old = http->config;
	bool moves = must_move(http, config);

	if ((!moves && check_exposure(http, config, err) < 0) ||
	    renew_server(http, config, moves, err) < 0)
		return -1;
	/* The reader of a stream has to get in again under the new rules. */
	if (old && (!same_string(old->token, config->token) || !same_origins(old, config)))
		events_end(http->events);
	http->config = config;
	return 0;
}

struct http *http_start(struct loop *loop, struct node *node, const struct http_config *config,
			struct error *err)
{
	static const struct listener_ops ops = { on_accepted, on_starved };
	struct http *http = xcalloc(1, sizeof(*http));

	http->loop = loop;
	http->node = node;
	timer_init(&http->pump, loop, pump, http);
	clients_init(&http->clients, loop);
	http->events = events_new(loop, node, &http->pump);
	http->listener = listener_open(loop, config, &ops, http, err);
	if (http->listener && http_reconfigure(http, config, err) == 0)
		return http;
	http_stop(http);
	return NULL;
}

void http_stop(struct http *http)
{
	if (!http)
		return;
	listener_close(http->listener);
	replace_server(http, NULL);
	events_free(http->events);
	free(http);
}

const char *http_url(const struct http *http)
{
	return http->url;
}
