/* SPDX-License-Identifier: MIT */
#include "http/server.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "http/clients.h"
#include "http/target.h"

static size_t unescape(UNUSED void *context, UNUSED struct MHD_Connection *mhd, char *text)
{
	return target_unescape(text);
}

/* Any client can provoke these, so they are not warnings. */
static PRINTF(2, 0) void on_library_message(UNUSED void *context, const char *format, va_list args)
{
	char message[256];

	vsnprintf(message, sizeof(message), format, args);
	log_debug("http: %s", trim(message));
}

static char *read_pem(const char *key, const char *path, struct error *err)
{
	size_t size;
	char *pem = file_read(path, PEM_MAX, &size);

	if (!pem)
		error_set(err, ERROR_SYSTEM, key, "cannot read %s %s: %m", key, path);
	return pem;
}

void server_free(struct server *server)
{
	if (!server)
		return;
	watch_stop(&server->watch);
	if (server->daemon)
		MHD_stop_daemon(server->daemon);
	free(server->certificate);
	free(server->key);
	free(server);
}

struct server *server_new(const struct http_config *config, struct error *err)
{
	struct server *server = xcalloc(1, sizeof(*server));

	if (!config->tls_cert ||
	    ((server->certificate = read_pem("tls_cert", config->tls_cert, err)) &&
	     (server->key = read_pem("tls_key", config->tls_key, err))))
		return server;
	server_free(server);
	return NULL;
}

int server_start(struct server *server, struct loop *loop, const struct http_config *config,
		 const struct server_ops *ops, void *context, struct error *err)
{
	unsigned flags = MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME |
			 MHD_USE_ERROR_LOG;
	struct MHD_OptionItem tls[3] = { { .option = MHD_OPTION_END } };

	if (server->certificate) {
		flags |= MHD_USE_TLS;
		tls[0] = (struct MHD_OptionItem){ MHD_OPTION_HTTPS_MEM_CERT, 0,
						  server->certificate };
		tls[1] = (struct MHD_OptionItem){ MHD_OPTION_HTTPS_MEM_KEY, 0, server->key };
	}

	/* clang-format off */
	server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, ops->request, context,
		MHD_OPTION_EXTERNAL_LOGGER, on_library_message, NULL,
		MHD_OPTION_NOTIFY_CONNECTION, ops->connection, context,
		MHD_OPTION_NOTIFY_COMPLETED, ops->completed, context,
		MHD_OPTION_UNESCAPE_CALLBACK, unescape, NULL,
		MHD_OPTION_CONNECTION_LIMIT, 2U * CLIENTS_MAX,
		MHD_OPTION_ARRAY, tls,
		MHD_OPTION_END);
	/* clang-format on */
	if (!server->daemon && server->certificate)
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "cannot start HTTPS: %s and %s must be a PEM certificate and its key",
			    config->tls_cert, config->tls_key);
	if (!server->daemon ||
	    watch_start(&server->watch, loop,
			MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd,
			EPOLLIN, ops->ready, context) < 0)
		return fail(err, ERROR_SYSTEM, NULL, "cannot start the HTTP server: %m");
	return 0;
}

bool server_same_certificate(const struct server *a, const struct server *b)
{
	return same_string(a->certificate, b->certificate) && same_string(a->key, b->key);
}
