/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/loop.h"
#include "config/config.h"

/*
 * The listening sockets: systemd's if it passed any, or else our own. We accept connections
 * ourselves because libmicrohttpd takes one socket only, and spins when descriptors run out.
 */
struct listener;

struct listener_ops {
	/* Takes the descriptor. */
	void (*accepted)(void *context, int fd, const struct sockaddr *peer, socklen_t size);
	/* A client is waiting, and there is no descriptor for it. */
	void (*starved)(void *context);
};

struct listener *listener_open(struct loop *loop, const struct http_config *config,
			       const struct listener_ops *ops, void *context, struct error *err);
/*
 * Opens our own socket at the new address, and then closes the listener. On failure it returns
 * NULL, and the listener goes on as before.
 */
struct listener *listener_move(struct listener *listener, const struct http_config *config,
			       struct error *err);
/* Accepts NULL. */
void listener_close(struct listener *listener);

/* Whether the sockets are systemd's, so that the listen key has no effect. */
bool listener_is_passed(const struct listener *listener);
/* Whether only this machine can connect. */
bool listener_is_local(const struct listener *listener);
/* HOST:PORT of the first socket that is open to the network, or else of the first. */
const char *listener_address(const struct listener *listener);
