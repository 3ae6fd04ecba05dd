/* SPDX-License-Identifier: MIT */
#pragma once

#include <netinet/in.h>

#include "base/error.h"

/* This machine's network interfaces. A name may hold wildcards, as in "eth*". */

/* Returns 1 if an interface of that name is running, 0 if none is, or -1. */
int interface_is_running(const char *name, struct error *err);

/*
 * The IPv4 address of a running interface. With name NULL, it is the one that other machines are
 * likeliest to reach: that of the default route, or else the first but loopback.
 */
int interface_address(const char *name, char text[INET_ADDRSTRLEN], struct error *err);
