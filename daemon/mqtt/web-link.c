/* SPDX-License-Identifier: MIT */
#include "mqtt/web-link.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/address.h"
#include "config/config.h"

static bool is_wildcard(const struct sockaddr_storage *address)
{
	if (address->ss_family == AF_INET6)
		return IN6_IS_ADDR_UNSPECIFIED(&((const struct sockaddr_in6 *)address)->sin6_addr);
	return ((const struct sockaddr_in *)address)->sin_addr.s_addr == htonl(INADDR_ANY);
}

/*
 * The address that faces the broker is on the home network, unlike that of a VPN or a container's
 * bridge. When the broker is on this machine or is reached by IPv6, any interface has to do.
 */
static bool find_own_address(const struct sockaddr_storage *towards_broker, struct in_addr *own)
{
	struct ifaddrs *all, *each;

	if (towards_broker->ss_family == AF_INET && !address_is_loopback(towards_broker)) {
		*own = ((const struct sockaddr_in *)towards_broker)->sin_addr;
		return true;
	}
	if (getifaddrs(&all) < 0)
		return false;
	for (each = all; each; each = each->ifa_next) {
		if (each->ifa_addr && each->ifa_addr->sa_family == AF_INET &&
		    (each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING) {
			*own = ((const struct sockaddr_in *)each->ifa_addr)->sin_addr;
			break;
		}
	}
	freeifaddrs(all);
	return each != NULL;
}

char *web_link(const char *listen_url, const struct sockaddr_storage *towards_broker)
{
	const char *authority = strstr(listen_url, "://") + 3;
	struct sockaddr_storage listening;
	char host[INET_ADDRSTRLEN];
	struct error ignored;
	struct in_addr own;
	socklen_t size;

	if (listen_parse("listen", authority, &listening, &size, &ignored) < 0 ||
	    address_is_loopback(&listening))
		return NULL;
	if (!is_wildcard(&listening))
		return xstrdup(listen_url);
	if (!find_own_address(towards_broker, &own))
		return NULL;
	return xasprintf("%.*s%s%s", (int)(authority - listen_url), listen_url,
			 inet_ntop(AF_INET, &own, host, sizeof(host)), strrchr(authority, ':'));
}
