/* SPDX-License-Identifier: MIT */
#include "address.h"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"

#define DEFAULT_PORT "1628"

/* To free(); empty for a part that the URL does not have. */
static char *get_part(CURLU *url, CURLUPart part)
{
	char *text = NULL, *copy;

	curl_url_get(url, part, &text, 0);
	copy = xstrdup(text ? text : "");
	curl_free(text);
	return copy;
}

static bool part_is(CURLU *url, CURLUPart part, const char *wanted)
{
	char *text = get_part(url, part);
	bool equal = strcmp(text, wanted) == 0;

	free(text);
	return equal;
}

static char *get_base(CURLU *url)
{
	char *text = get_part(url, CURLUPART_URL);

	for (size_t length = strlen(text); length && text[length - 1] == '/'; length--)
		text[length - 1] = '\0';
	return text;
}

/* The unspecified addresses count: the daemon's log names them, and they lead to this machine. */
static bool is_local(char *host)
{
	const char *last_label = strrchr(host, '.');
	struct in6_addr v6;
	struct in_addr v4;

	if (host[0] != '[') {
		if (!inet_aton(host, &v4))
			return strcasecmp(last_label ? last_label + 1 : host, "localhost") == 0;
		return ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET || v4.s_addr == INADDR_ANY;
	}
	host[strcspn(host, "]")] = '\0';
	return inet_pton(AF_INET6, host + 1, &v6) == 1 &&
	       (IN6_IS_ADDR_LOOPBACK(&v6) || IN6_IS_ADDR_UNSPECIFIED(&v6) ||
		(IN6_IS_ADDR_V4MAPPED(&v6) && v6.s6_addr[12] == IN_LOOPBACKNET));
}

static bool read_url(CURLU *url, const char *text)
{
	bool is_bare = !strstr(text, "://");
	char *full = xasprintf("%s%s", is_bare ? "http://" : "", text);
	CURLUcode code = curl_url_set(url, CURLUPART_URL, full, 0);

	free(full);
	if (code != CURLUE_OK || strpbrk(text, "?#"))
		return false;
	if (is_bare && part_is(url, CURLUPART_PORT, ""))
		curl_url_set(url, CURLUPART_PORT, DEFAULT_PORT, 0);
	return part_is(url, CURLUPART_SCHEME, "http") || part_is(url, CURLUPART_SCHEME, "https");
}

enum outcome address_parse(struct address *address, const char *text)
{
	CURLU *url = check_alloc(curl_url());
	char *host;

	if (!read_url(url, text)) {
		curl_url_cleanup(url);
		return complain(BAD_USAGE, "--url or PANELD_URL must be HOST, HOST:PORT or a URL "
					   "such as http://pi.lan:" DEFAULT_PORT);
	}
	host = get_part(url, CURLUPART_HOST);
	address->is_local = is_local(host);
	address->is_https = part_is(url, CURLUPART_SCHEME, "https");
	address->url = get_base(url);
	curl_url_set(url, CURLUPART_USER, NULL, 0);
	curl_url_set(url, CURLUPART_PASSWORD, NULL, 0);
	address->shown = get_base(url);
	free(host);
	curl_url_cleanup(url);
	return DONE;
}

void address_clear(struct address *address)
{
	free(address->url);
	free(address->shown);
}
