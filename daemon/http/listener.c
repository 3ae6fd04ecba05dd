/* SPDX-License-Identifier: MIT */
#include "http/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/systemd.h"

#define PAUSE_TIME (50 * NS_PER_MS)

struct endpoint {
	struct listener *listener;
	int fd;
	struct watch watch;
	struct timer pause;
};

struct listener {
	struct loop *loop;
	const struct listener_ops *ops;
	void *context;
	bool is_passed;
	bool is_local;
	char address[80];
	struct log_latch fault;
	int count;
	struct endpoint endpoints[];
};

static void on_connection(void *context)
{
	struct endpoint *endpoint = context;
	struct listener *listener = endpoint->listener;
	struct sockaddr_storage peer;
	socklen_t size = sizeof(peer);
	int fd = accept4(endpoint->fd, (struct sockaddr *)&peer, &size,
			 SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd >= 0) {
		listener->ops->accepted(listener->context, fd, (struct sockaddr *)&peer, size);
	} else if (errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == ENOBUFS) {
		log_once(&listener->fault, "http: cannot accept a connection: %m");
		watch_stop(&endpoint->watch);
		timer_set(&endpoint->pause, monotonic_ns() + PAUSE_TIME);
		listener->ops->starved(listener->context);
	}
}

static void resume(void *context)
{
	struct endpoint *endpoint = context;

	if (watch_start(&endpoint->watch, endpoint->listener->loop, endpoint->fd, EPOLLIN,
			on_connection, endpoint) < 0)
		timer_set(&endpoint->pause, monotonic_ns() + PAUSE_TIME);
}

static void describe(const struct sockaddr_storage *address, socklen_t size, char *text,
		     size_t capacity)
{
	char host[64], port[8];

	if (address->ss_family == AF_UNIX ||
	    getnameinfo((const struct sockaddr *)address, size, host, sizeof(host), port,
			sizeof(port), NI_NUMERICHOST | NI_NUMERICSERV))
		snprintf(text, capacity, "localhost");
	else if (address->ss_family == AF_INET6)
		snprintf(text, capacity, "[%s]:%s", host, port);
	else
		snprintf(text, capacity, "%s:%s", host, port);
}

static int add_endpoint(struct listener *listener, int fd, struct error *err)
{
	struct endpoint *endpoint = &listener->endpoints[listener->count++];
	struct sockaddr_storage address = { 0 };
	int listening = 0;
	bool is_local;
	socklen_t size = sizeof(address), flag_size = sizeof(listening);

	*endpoint = (struct endpoint){ .listener = listener, .fd = fd };
	timer_init(&endpoint->pause, listener->loop, resume, endpoint);
	getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listening, &flag_size);
	if (!listening || getsockname(fd, (struct sockaddr *)&address, &size) < 0 ||
	    fcntl(fd, F_SETFL, O_NONBLOCK) < 0)
		return fail(
			err, ERROR_SYSTEM, NULL,
			"descriptor %d is not a listening socket; use ListenStream= and Accept=no",
			fd);

	is_local = address.ss_family == AF_UNIX || address_is_loopback(&address);
	if (listener->count == 1 || (listener->is_local && !is_local))
		describe(&address, size, listener->address, sizeof(listener->address));
	listener->is_local &= is_local;
	resume(endpoint);
	return 0;
}

static const char *cure_for(int error)
{
	switch (error) {
	case EADDRINUSE:
		return "; stop the other paneld, or choose a port with --listen or listen in "
		       "[http]";
	case EADDRNOTAVAIL:
		return "; use an address of this machine, or 0.0.0.0 for all of them";
	case EACCES:
		return "; a port below 1024 needs root, so choose a higher one or use "
		       "paneld.socket";
	default:
		return "";
	}
}

static int open_own_socket(struct listener *listener, const struct http_config *config,
			   struct error *err)
{
	int fd = socket(config->address.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0), yes = 1;

	if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes)) == 0 &&
	    bind(fd, (const struct sockaddr *)&config->address, config->address_size) == 0 &&
	    listen(fd, SOMAXCONN) == 0)
		return add_endpoint(listener, fd, err);

	error_set(err, ERROR_SYSTEM, NULL, "cannot listen on %s: %m%s", config->listen,
		  cure_for(errno));
	if (fd >= 0)
		close(fd);
	return -1;
}

/* passed is the number of sockets from systemd. */
static struct listener *listener_new(struct loop *loop, int passed,
				     const struct http_config *config,
				     const struct listener_ops *ops, void *context,
				     struct error *err)
{
	int result = 0;
	struct listener *listener =
		xcalloc(1, sizeof(*listener) + MAX(passed, 1) * sizeof(struct endpoint));

	listener->loop = loop;
	listener->ops = ops;
	listener->context = context;
	listener->is_passed = passed > 0;
	listener->is_local = true;
	if (!passed)
		result = open_own_socket(listener, config, err);
	for (int i = 0; i < passed && result == 0; i++)
		result = add_endpoint(listener, SYSTEMD_FIRST_FD + i, err);
	if (result == 0)
		return listener;
	listener_close(listener);
	return NULL;
}

struct listener *listener_open(struct loop *loop, const struct http_config *config,
			       const struct listener_ops *ops, void *context, struct error *err)
{
	return listener_new(loop, systemd_socket_count(), config, ops, context, err);
}

/* The port is at the same place in an IPv4 and an IPv6 address. */
static bool has_port_of(int fd, const struct sockaddr_storage *address)
{
	struct sockaddr_in bound = { 0 }, wanted;

	getsockname(fd, (struct sockaddr *)&bound, &(socklen_t){ sizeof(bound) });
	memcpy(&wanted, address, sizeof(wanted));
	return bound.sin_port == wanted.sin_port;
}

struct listener *listener_move(struct listener *listener, const struct http_config *config,
			       struct error *err)
{
	int fd = listener->endpoints[0].fd;
	bool same_port = has_port_of(fd, &config->address);
	struct listener *moved;

	/*
	 * 0.0.0.0 cannot have a port on which 127.0.0.1 listens. A socket that is shut down is no
	 * longer in the way, but it keeps its address and can listen again.
	 */
	if (same_port)
		shutdown(fd, SHUT_RD);
	moved = listener_new(listener->loop, 0, config, listener->ops, listener->context, err);
	if (moved) {
		listener_close(listener);
	} else if (same_port && listen(fd, SOMAXCONN) < 0) {
		log_error("http: cannot listen on %s again: %m; restart paneld", listener->address);
		watch_stop(&listener->endpoints[0].watch);
	}
	return moved;
}

void listener_close(struct listener *listener)
{
	for (int i = 0; listener && i < listener->count; i++) {
		watch_stop(&listener->endpoints[i].watch);
		timer_stop(&listener->endpoints[i].pause);
		close(listener->endpoints[i].fd);
	}
	free(listener);
}

bool listener_is_passed(const struct listener *listener)
{
	return listener->is_passed;
}

bool listener_is_local(const struct listener *listener)
{
	return listener->is_local;
}

const char *listener_address(const struct listener *listener)
{
	return listener->address;
}
