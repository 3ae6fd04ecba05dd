/* SPDX-License-Identifier: MIT */
#include "http/access.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

struct authority {
	char name[256];	  /* without brackets; empty if malformed */
	const char *port; /* with its colon, or empty */
};

/* The time taken depends on the length of the guess alone. */
static bool is_the_token(const char *guess, const char *token)
{
	size_t guess_length = strlen(guess), token_length = strlen(token);
	volatile unsigned char difference = guess_length != token_length;

	for (size_t i = 0; i < guess_length; i++)
		difference |= guess[i] ^ token[i % (token_length + 1)];
	return difference == 0;
}

static int check_token(const char *token, const char *header, struct error *err)
{
	static const char scheme[] = "Bearer ";

	if (!header || strncasecmp(header, scheme, strlen(scheme)) != 0)
		return fail(err, ERROR_UNAUTHORIZED, NULL,
			    "a token is needed: send the header \"Authorization: Bearer TOKEN\"");
	header += strlen(scheme);
	if (!is_the_token(header + strspn(header, " "), token))
		return fail(err, ERROR_UNAUTHORIZED, NULL, "the token is wrong");
	return 0;
}

static struct authority split_authority(const char *text)
{
	struct authority authority = { .port = "" };
	bool bracketed = text[0] == '[';
	size_t length = strcspn(text + bracketed, bracketed ? "]" : ":");
	const char *port = text + bracketed + length;

	port += *port == ']';
	if (length >= sizeof(authority.name) ||
	    (*port && (*port != ':' || port[1 + strspn(port + 1, "0123456789")])))
		return authority;
	memcpy(authority.name, text + bracketed, length);
	authority.port = port;
	return authority;
}

static bool parse_address(const char *name, struct sockaddr_storage *address)
{
	*address = (struct sockaddr_storage){ .ss_family = AF_INET };
	if (inet_pton(AF_INET, name, &((struct sockaddr_in *)address)->sin_addr) == 1)
		return true;
	address->ss_family = AF_INET6;
	return inet_pton(AF_INET6, name, &((struct sockaddr_in6 *)address)->sin6_addr) == 1;
}

static bool is_loopback(const char *name)
{
	struct sockaddr_storage address;

	return strcasecmp(name, "localhost") == 0 ||
	       (parse_address(name, &address) && address_is_loopback(&address));
}

/* A web site can point its own name at us, but it cannot own an address or one of these names. */
static bool is_private(const char *name)
{
	static const char *const suffixes[] = {
		".local", ".lan", ".home", ".home.arpa", ".internal", ".localdomain",
	};
	struct sockaddr_storage address;
	size_t length = strlen(name);

	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++)
		if (length > strlen(suffixes[i]) &&
		    strcasecmp(name + length - strlen(suffixes[i]), suffixes[i]) == 0)
			return true;
	return (length && !strchr(name, '.')) || parse_address(name, &address);
}

static bool is_listed(const struct http_config *config, const char *name)
{
	for (size_t i = 0; i < config->allowed_host_count; i++)
		if (strcasecmp(config->allowed_hosts[i], name) == 0)
			return true;
	return false;
}

static bool origin_is_ours(const struct http_config *config, const char *header,
			   const struct authority *host)
{
	const char *scheme_end = strstr(header, "://");
	struct authority origin = split_authority(scheme_end ? scheme_end + 3 : "");

	if (!origin.name[0])
		return false;
	if (is_listed(config, origin.name))
		return true;
	return strcmp(origin.port, host->port) == 0 &&
	       (strcasecmp(origin.name, host->name) == 0 ||
		(is_loopback(origin.name) && is_loopback(host->name)));
}

bool access_allows_origin(const struct http_config *config, const char *origin)
{
	for (size_t i = 0; i < config->allowed_origin_count; i++)
		if (strcmp(config->allowed_origins[i], origin) == 0)
			return true;
	return false;
}

int access_check(const struct http_config *config, const struct credentials *credentials,
		 bool is_public, struct error *err)
{
	struct authority host;

	if (config->token)
		return is_public ? 0 : check_token(config->token, credentials->authorization, err);

	/* Browsers always send Host, so a request without one is not a web site's. */
	host = split_authority(credentials->host ? credentials->host : "localhost");
	if (!is_loopback(host.name) && !is_listed(config, host.name) &&
	    !(config->allow_anonymous && is_private(host.name)))
		return fail(err, ERROR_FORBIDDEN, "Host",
			    "Host \"%.64s\" is not this machine; add it to allowed_hosts, or set a "
			    "token",
			    credentials->host);
	if (credentials->origin && !origin_is_ours(config, credentials->origin, &host) &&
	    !access_allows_origin(config, credentials->origin))
		return fail(err, ERROR_FORBIDDEN, "Origin",
			    "requests from the web site \"%.64s\" are refused; if it is yours, add "
			    "it to allowed_origins",
			    credentials->origin);
	return 0;
}
