/* SPDX-License-Identifier: MIT */
#include "machine/interface.h"

#include <arpa/inet.h>
#include <fnmatch.h>
#include <ifaddrs.h>
#include <limits.h>
#include <net/if.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Leaves name empty if there is no default route. */
static void default_route_interface(char name[IF_NAMESIZE])
{
	FILE *routes = fopen("/proc/net/route", "re");
	char line[256], interface[IF_NAMESIZE], metric[16], mask[16];
	unsigned long lowest = ULONG_MAX;

	name[0] = '\0';
	while (routes && fgets(line, sizeof(line), routes)) {
		if (sscanf(line, "%15s %*s %*s %*s %*s %*s %15s %15s", interface, metric, mask) ==
			    3 &&
		    strcmp(mask, "00000000") == 0 && strtoul(metric, NULL, 10) < lowest) {
			lowest = strtoul(metric, NULL, 10);
			memcpy(name, interface, IF_NAMESIZE);
		}
	}
	if (routes)
		fclose(routes);
}

/* The first running interface that matches name or, without a name, the first but loopback. */
static const struct ifaddrs *find_running(const struct ifaddrs *entry, const char *name, bool ipv4)
{
	for (; entry; entry = entry->ifa_next) {
		bool named = name[0] ? fnmatch(name, entry->ifa_name, 0) == 0
				     : !(entry->ifa_flags & IFF_LOOPBACK);

		if (named && entry->ifa_flags & IFF_RUNNING &&
		    (!ipv4 || (entry->ifa_addr && entry->ifa_addr->sa_family == AF_INET)))
			break;
	}
	return entry;
}

static int list_interfaces(struct ifaddrs **all, struct error *err)
{
	if (getifaddrs(all) < 0)
		return fail(err, ERROR_SYSTEM, NULL, "cannot read the network interfaces: %m");
	return 0;
}

int interface_is_running(const char *name, struct error *err)
{
	struct ifaddrs *all;
	bool running;

	if (list_interfaces(&all, err) < 0)
		return -1;
	running = find_running(all, name, false) != NULL;
	freeifaddrs(all);
	return running;
}

int interface_address(const char *name, char text[INET_ADDRSTRLEN], struct error *err)
{
	const struct ifaddrs *entry;
	char routed[IF_NAMESIZE];
	struct ifaddrs *all;

	if (list_interfaces(&all, err) < 0)
		return -1;
	if (!name)
		default_route_interface(routed);
	entry = find_running(all, name ? name : routed, true);
	if (entry)
		inet_ntop(AF_INET, &((const struct sockaddr_in *)entry->ifa_addr)->sin_addr, text,
			  INET_ADDRSTRLEN);
	else
		error_set(err, ERROR_SYSTEM, NULL, "%s has no IPv4 address",
			  name ? name : "this machine");
	freeifaddrs(all);
	return entry ? 0 : -1;
}
