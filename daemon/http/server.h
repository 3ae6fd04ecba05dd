/* SPDX-License-Identifier: MIT */
#pragma once

#include <microhttpd.h>

#include "base/loop.h"
#include "config/config.h"

/*
 * One instance of libmicrohttpd, with its certificate and its connections. The library takes a
 * certificate only as it starts, so a new one needs a new server.
 */
struct server {
	struct MHD_Daemon *daemon;
	struct watch watch;
	char *certificate, *key; /* as PEM; NULL without TLS */
};

struct server_ops {
	MHD_AccessHandlerCallback request;
	MHD_RequestCompletedCallback completed;
	MHD_NotifyConnectionCallback connection;
	/* The library has work to do. */
	void (*ready)(void *context);
};

/* Reads the certificate, and starts nothing yet. */
struct server *server_new(const struct http_config *config, struct error *err);
int server_start(struct server *server, struct loop *loop, const struct http_config *config,
		 const struct server_ops *ops, void *context, struct error *err);
/* Closes its connections, none of which may be suspended. Accepts NULL. */
void server_free(struct server *server);

bool server_same_certificate(const struct server *a, const struct server *b);
