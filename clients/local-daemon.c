/* SPDX-License-Identifier: MIT */
#include "local-daemon.h"

#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/parse.h"
#include "config/address.h"
#include "config/network.h"
#include "config/reader.h"

const char *local_config_path(void)
{
	const char *path = getenv("PANELD_CONFIG");

	return path && *path ? path : DEFAULT_CONFIG;
}

/* The file may name an address that this machine has lost, and that another one now has. */
static bool is_ours(const char *host)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_DGRAM }, *found;
	bool ours;
	int fd;

	if (getaddrinfo(host, NULL, &hints, &found) != 0)
		return false;
	fd = socket(found->ai_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	ours = fd >= 0 && bind(fd, found->ai_addr, found->ai_addrlen) == 0;
	if (fd >= 0)
		close(fd);
	freeaddrinfo(found);
	return ours;
}

static char *url_for(const char *listen, bool has_tls)
{
	char host[NI_MAXHOST], port[NI_MAXSERV];
	struct sockaddr_storage address;
	struct error err;
	socklen_t size;

	if (listen_parse("listen", listen, &address, &size, &err) < 0 ||
	    getnameinfo((struct sockaddr *)&address, size, host, sizeof(host), port, sizeof(port),
			NI_NUMERICHOST | NI_NUMERICSERV) != 0 ||
	    !is_ours(host))
		return NULL;
	if (strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0)
		memcpy(host, "127.0.0.1", sizeof("127.0.0.1"));
	return xasprintf(strchr(host, ':') ? "%s://[%s]:%s" : "%s://%s:%s",
			 has_tls ? "https" : "http", host, port);
}

static void note_denial(void *context, const char *problem)
{
	struct local_daemon *daemon = context;

	daemon->is_secret |= strstr(problem, "Permission denied") != NULL;
}

/* Only [http] is read, so a mistake or an unreadable password elsewhere does not matter. */
void local_daemon_read(struct local_daemon *daemon, const char *path)
{
	struct problems problems = { 0 };
	struct document document = { .problems = &problems };
	const struct ini_entry *listen, *token;
	struct section *http;

	*daemon = (struct local_daemon){ 0 };
	ini_read_files(&document, path);
	http = document_open(&document, SECTION_HTTP, "", (struct place){ .file = path });
	listen = section_get(http, "listen");
	token = section_either(http, "token", "token_file");

	section_read_key(http, http_keys, "tls_cert", &daemon->certificate);
	daemon->url = url_for(listen ? listen->value : ini_key_find(http_keys, "listen")->initial,
			      daemon->certificate != NULL);
	if (!token)
		daemon->token_file = path_beside(path, "credentials/token");
	else if (strcmp(token->key, "token") == 0)
		daemon->token = xstrdup(token->value);
	else
		section_read_key(http, http_keys, "token_file", &daemon->token_file);

	problems_flush(&problems, note_denial, daemon);
	document_clear(&document);
}

void local_daemon_clear(struct local_daemon *daemon)
{
	free(daemon->url);
	free(daemon->certificate);
	free(daemon->token);
	free(daemon->token_file);
}

/* Another port of this machine may be a tunnel to another host, so the whole URL must agree. */
bool local_daemon_serves(const struct local_daemon *daemon, const char *url)
{
	const char *name = strstr(url, "://localhost:");
	char *numeric = name ? xasprintf("%.*s://127.0.0.1%s", (int)(name - url), url,
					 name + strlen("://localhost"))
			     : xstrdup(url);
	bool serves = same_string(numeric, daemon->url);

	free(numeric);
	return serves;
}
