/* SPDX-License-Identifier: MIT */
#include "mqtt/web-link.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/address.h"
#include "config/config.h"
#include "machine/interface.h"

static bool is_wildcard(const struct sockaddr_storage *address)
{
	if (address->ss_family == AF_INET6)
		return IN6_IS_ADDR_UNSPECIFIED(&((const struct sockaddr_in6 *)address)->sin6_addr);
	return ((const struct sockaddr_in *)address)->sin_addr.s_addr == htonl(INADDR_ANY);
}

/*
 * The address that faces the broker is on the home network, unlike that of a VPN or a container's
 * bridge. It is of no use when the broker is on this machine or is reached by IPv6.
 */
static bool find_own_address(const struct sockaddr_storage *towards_broker,
			     char host[INET_ADDRSTRLEN])
{
	struct error ignored;

	if (towards_broker->ss_family != AF_INET || address_is_loopback(towards_broker))
		return interface_address(NULL, host, &ignored) == 0;
	inet_ntop(AF_INET, &((const struct sockaddr_in *)towards_broker)->sin_addr, host,
		  INET_ADDRSTRLEN);
	return true;
}

char *web_link(const char *listen_url, const struct sockaddr_storage *towards_broker)
{
	const char *authority = strstr(listen_url, "://") + 3;
	struct sockaddr_storage listening;
	char host[INET_ADDRSTRLEN];
	struct error ignored;
	socklen_t size;

	if (listen_parse("listen", authority, &listening, &size, &ignored) < 0 ||
	    address_is_loopback(&listening))
		return NULL;
	if (!is_wildcard(&listening))
		return xstrdup(listen_url);
	if (!find_own_address(towards_broker, host))
		return NULL;
	return xasprintf("%.*s%s%s", (int)(authority - listen_url), listen_url, host,
			 strrchr(authority, ':'));
}
