/* SPDX-License-Identifier: MIT */
#include "running.h"

#include <curl/curl.h>
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "../member.h"
#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "machine/sysfs.h"

#define STRINGS_MAX (1 << 20)
#define RELOAD_PATIENCE (20 * NS_PER_S)
#define REQUEST_TIMEOUT_S 5L
#define POLL_US 50000

/* A process's arguments or environment: strings that each end in a NUL. */
struct strings {
	char *data;
	size_t size;
};

static struct strings read_strings(const char *process, const char *name)
{
	char *path = xasprintf("%s/%s", process, name);
	struct strings strings = { 0 };

	strings.data = file_read(path, STRINGS_MAX, &strings.size);
	if (!strings.data)
		strings.size = 0;
	free(path);
	return strings;
}

/* What follows name in "name=value" or "-cvalue", or else the next string. NULL without name. */
static const char *value_of(const struct strings *strings, const char *name)
{
	for (size_t at = 0; at < strings->size; at += strlen(strings->data + at) + 1) {
		const char *rest = strings->data + at + strlen(name);

		if (strncmp(strings->data + at, name, strlen(name)) == 0)
			return *rest && *rest != '=' ? rest : rest + 1;
	}
	return NULL;
}

/* The path is as the process sees it, which in a container is not as we do. */
static bool reads_file(const char *process, const struct strings *arguments,
		       const struct stat *wanted)
{
	const char *given = value_of(arguments, "--config");
	struct stat status;
	char *path;
	bool same;

	if (!given && !(given = value_of(arguments, "-c")))
		given = DEFAULT_CONFIG;
	path = xasprintf("%s/%s/%s", process, *given == '/' ? "root" : "cwd", given);
	same = stat(path, &status) == 0 && status.st_dev == wanted->st_dev &&
	       status.st_ino == wanted->st_ino;
	free(path);
	return same;
}

static bool is_daemon(const struct strings *arguments)
{
	return arguments->size && strcmp(sysfs_name(arguments->data), "paneld") == 0 &&
	       !value_of(arguments, "--demo") && !value_of(arguments, "--check");
}

static void examine(struct running *running, const char *process, const struct stat *config)
{
	struct strings arguments = read_strings(process, "cmdline");
	struct stat status;

	if (is_daemon(&arguments) && reads_file(process, &arguments, config) &&
	    stat(process, &status) == 0) {
		struct strings environment = read_strings(process, "environ");
		const char *listen = value_of(&arguments, "--listen");

		running->pid = (pid_t)strtol(sysfs_name(process), NULL, 10);
		running->uid = status.st_uid;
		running->gid = status.st_gid;
		running->has_passed_socket = value_of(&environment, "LISTEN_FDS=");
		snprintf(running->listen, sizeof(running->listen), "%s", listen ? listen : "");
		free(environment.data);
	}
	free(arguments.data);
}

struct running running_find(const char *config_path)
{
	glob_t processes = sysfs_find("/proc/[0-9]*");
	struct running running = { 0 };
	struct stat config;

	if (stat(config_path, &config) == 0)
		for (size_t i = 0; i < processes.gl_pathc && !running.pid; i++)
			examine(&running, processes.gl_pathv[i], &config);
	globfree(&processes);
	return running;
}

/* The port is at the same place in an IPv4 and an IPv6 address. */
unsigned listening_port(const struct http_config *http)
{
	return ntohs(((const struct sockaddr_in *)&http->address)->sin_port);
}

char *local_url(const struct http_config *http)
{
	char host[NI_MAXHOST] = "";
	const char *name = host;
	bool is_v6;

	getnameinfo((const struct sockaddr *)&http->address, http->address_size, host, sizeof(host),
		    NULL, 0, NI_NUMERICHOST);
	if (strcmp(host, "0.0.0.0") == 0 || strcmp(host, "127.0.0.1") == 0 ||
	    strcmp(host, "::") == 0)
		name = "localhost";
	is_v6 = strchr(name, ':');
	return xasprintf("http%s://%s%s%s:%u", http->tls_cert ? "s" : "", is_v6 ? "[" : "", name,
			 is_v6 ? "]" : "", listening_port(http));
}

json_object *running_get(const struct http_config *http, const char *path)
{
	char *base = local_url(http), *url = xasprintf("%s/api/v1/%s", base, path), *body;
	size_t size;
	FILE *received = check_alloc(open_memstream(&body, &size));
	CURL *curl = check_alloc(curl_easy_init());
	json_object *answer;
	CURLcode code;

	curl_easy_setopt(curl, CURLOPT_URL, url);
	curl_easy_setopt(curl, CURLOPT_PROXY, "");
	curl_easy_setopt(curl, CURLOPT_TIMEOUT, REQUEST_TIMEOUT_S);
	curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
	curl_easy_setopt(curl, CURLOPT_WRITEDATA, received);
	/* Where the daemon has only IPv4, any user could listen on ::1 and be sent the token. */
	if (http->address.ss_family == AF_INET)
		curl_easy_setopt(curl, CURLOPT_IPRESOLVE, (long)CURL_IPRESOLVE_V4);
	/* The address is this machine's own, which its certificate seldom names. */
	curl_easy_setopt(curl, CURLOPT_SSL_VERIFYPEER, 0L);
	curl_easy_setopt(curl, CURLOPT_SSL_VERIFYHOST, 0L);
	if (http->token) {
		curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
		curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, http->token);
	}
	code = curl_easy_perform(curl);
	fclose(received);
	answer = code == CURLE_OK ? json_tokener_parse(body) : NULL;
	curl_easy_cleanup(curl);
	free(body);
	free(url);
	free(base);
	return answer;
}

/* The daemon takes its events in turn, so any answer that follows the signal follows the reload. */
int running_reload(const struct running *running, const struct http_config *before,
		   const struct http_config *after, struct error *err)
{
	int64_t deadline = monotonic_ns() + RELOAD_PATIENCE;
	json_object *status;
	bool failed;

	if (kill(running->pid, SIGHUP) < 0)
		return fail(err, ERROR_SYSTEM, NULL, "cannot signal paneld: %s", strerror(errno));
	while (!(status = running_get(before, "status")) &&
	       !(status = running_get(after, "status"))) {
		if (monotonic_ns() > deadline || kill(running->pid, 0) < 0)
			return fail(err, ERROR_SYSTEM, NULL, "paneld does not answer on %s",
				    after->listen);
		usleep(POLL_US);
	}
	failed = member_bool(status, "reload_failed");
	json_object_put(status);
	return failed ? fail(err, ERROR_SYSTEM, NULL, "paneld refused the configuration") : 0;
}

bool service_exists(const char *config_path)
{
	return strcmp(config_path, DEFAULT_CONFIG) == 0 && access("/run/systemd/system", F_OK) == 0;
}

/* systemctl inherits the held signals, so Ctrl-C cannot leave its work half done. */
int service_control(const char *verb)
{
	const char *arguments[] = { "systemctl", verb, "paneld.service", NULL };
	int status = -1;
	pid_t child;

	fflush(stdout);
	if (posix_spawnp(&child, arguments[0], NULL, NULL, (char **)arguments, environ) == 0)
		waitpid(child, &status, 0);
	return status == 0 ? 0 : -1;
}
