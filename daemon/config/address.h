/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/socket.h>

#include "base/error.h"

/*
 * Splits HOST, HOST:PORT, [IPV6]:PORT or IPV6, and returns the host, to free(). Leaves the port
 * alone if there is none. The error never quotes a URL, which may hold a password.
 */
char *host_parse(const char *field, const char *text, long min_port, long *port, struct error *err);

/* A web origin as a browser would write it in a request, to free(). NULL if text is none. */
char *origin_parse(const char *text);

/* The forms of host_parse(), where the host is a number or localhost. No name is looked up. */
int listen_parse(const char *field, const char *text, struct sockaddr_storage *address,
		 socklen_t *size, struct error *err);
