/* SPDX-License-Identifier: MIT */
#include "config/address.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/parse.h"
#include "config/config.h"
#include "config/textfile.h"

#define DEFAULT_HTTP_PORT 1628
#define HOST_MAX 253
#define HOST_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

/* With an optional %zone. */
static bool is_ipv6(const char *text, size_t length)
{
	char *number = xmemdup0(text, MIN(length, strcspn(text, "%")));
	struct in6_addr address;
	bool valid = inet_pton(AF_INET6, number, &address) == 1;

	free(number);
	return valid;
}

/* Finds the host within text, and returns what follows it. NULL if there is none. */
static const char *find_host(const char **text, size_t *length)
{
	const char *start = *text;

	if (*start == '[') {
		*length = strcspn(++*text, "]");
		return start[*length + 1] && is_ipv6(*text, *length) ? start + *length + 2 : NULL;
	}
	*length = is_ipv6(start, strlen(start)) ? strlen(start) : strspn(start, HOST_CHARACTERS);
	return *length ? start + *length : NULL;
}

char *host_parse(const char *field, const char *text, long min_port, long *port, struct error *err)
{
	size_t length;
	const char *rest = find_host(&text, &length);

	if (strpbrk(text, "/@")) {
		error_set(err, ERROR_INVALID_VALUE, field, "%s takes HOST or HOST:PORT, not a URL",
			  field);
		return NULL;
	}
	if (!rest || length > HOST_MAX ||
	    (*rest && (*rest != ':' || rest[1 + strspn(rest + 1, "0123456789")]))) {
		error_set(err, ERROR_INVALID_VALUE, field,
			  "%s must be HOST, HOST:PORT or [IPV6]:PORT, with a number for the port",
			  field);
		return NULL;
	}
	if (*rest && parse_long("the port", rest + 1, min_port, UINT16_MAX, port, err) < 0) {
		error_set(err, err->code, field, "%s", err->message);
		return NULL;
	}
	return xmemdup0(text, length);
}

char *origin_parse(const char *text)
{
	char *copy = xstrdup(text), *host = NULL, *origin = NULL;
	char *authority = strstr(copy, "://");
	long usual_port, port;
	struct error ignored;

	lower_case(copy);
	/* An address that is copied from a browser ends in a slash. */
	if (*copy && copy[strlen(copy) - 1] == '/')
		copy[strlen(copy) - 1] = '\0';
	if (authority && strlen(authority) > strlen("://")) {
		*authority = '\0';
		port = usual_port = strcmp(copy, "https") == 0 ? 443 : 80;
		if (strcmp(copy, "http") == 0 || strcmp(copy, "https") == 0)
			host = host_parse(NULL, authority + strlen("://"), 1, &port, &ignored);
	}
	if (host && !strchr(host, '%')) {
		bool bracketed = strchr(host, ':') != NULL;

		origin = xasprintf("%s://%s%s%s:%ld", copy, bracketed ? "[" : "", host,
				   bracketed ? "]" : "", port);
		if (port == usual_port)
			*strrchr(origin, ':') = '\0';
	}
	free(host);
	free(copy);
	return origin;
}

int listen_parse(const char *field, const char *text, struct sockaddr_storage *address,
		 socklen_t *size, struct error *err)
{
	struct sockaddr_in v4 = { .sin_family = AF_INET };
	struct sockaddr_in6 v6 = { .sin6_family = AF_INET6 };
	long port = DEFAULT_HTTP_PORT;
	char *host = host_parse(field, text, 0, &port, err);
	int result = 0;

	if (!host)
		return -1;
	v4.sin_port = v6.sin6_port = htons(port);
	memset(address, 0, sizeof(*address));
	if (inet_pton(AF_INET, strcasecmp(host, "localhost") ? host : "127.0.0.1", &v4.sin_addr) ==
	    1)
		memcpy(address, &v4, *size = sizeof(v4));
	else if (inet_pton(AF_INET6, host, &v6.sin6_addr) == 1)
		memcpy(address, &v6, *size = sizeof(v6));
	else
		result = fail(err, ERROR_INVALID_VALUE, field,
			      "%s must be an address such as 127.0.0.1:1628, 0.0.0.0:1628, "
			      "[::1]:1628 or localhost:1628, not \"%.64s\"",
			      field, text);
	free(host);
	return result;
}

bool address_is_loopback(const struct sockaddr_storage *address)
{
	const struct in6_addr *v6 = &((const struct sockaddr_in6 *)address)->sin6_addr;
	const struct in_addr *v4 = &((const struct sockaddr_in *)address)->sin_addr;

	if (address->ss_family == AF_INET)
		return ntohl(v4->s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
	if (address->ss_family != AF_INET6)
		return false;
	return IN6_IS_ADDR_LOOPBACK(v6) ||
	       (IN6_IS_ADDR_V4MAPPED(v6) && v6->s6_addr[12] == IN_LOOPBACKNET);
}
