/* SPDX-License-Identifier: MIT */
#include "mqtt/dial.h"

#include <errno.h>
#include <netdb.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/job.h"
#include "mqtt/client.h"
#include "mqtt/refusal.h"
#include "mqtt/settings.h"

#define LOGIN_TIMEOUT_S 10
#define CANCEL_POLL_MS 50
#define CANCEL_WAIT (200 * NS_PER_MS)

struct dial {
	struct job *job;
	dial_done *done;
	atomic_bool cancelled;

	/* The thread's, until it has finished. */
	struct mqtt_config config;
	char *client_id;
	char *will_topic;
	struct mosquitto *client;
	bool inquiry;
	struct refusal refusal;
	bool cause_found; /* by the inquiry */
	struct error cause;
	bool failed;
	struct error err;
};

static void on_connack(UNUSED struct mosquitto *client, void *context, int code, UNUSED int flags,
		       const mosquitto_property *properties)
{
	struct dial *dial = context;

	dial->refusal.answer = code;
	dial->cause_found = dial->inquiry &&
			    refusal_check_v5(code, properties, &dial->config, &dial->cause) < 0;
}

/* OpenSSL's reasons come no other way. The first is the cause, and the rest follow from it. */
static void on_log(UNUSED struct mosquitto *client, void *context, int level, const char *line)
{
	struct dial *dial = context;
	const char *colon = strrchr(line, ':');
	char *reason = dial->refusal.tls_reason;

	if (level != MOSQ_LOG_ERR || reason[0])
		return;
	line = colon ? colon + 1 + strspn(colon + 1, " ") : line;
	snprintf(reason, sizeof(dial->refusal.tls_reason), "%s", line);
	if (reason[0] && reason[strlen(reason) - 1] == '.')
		reason[strlen(reason) - 1] = '\0';
}

/* Without this, OpenSSL would ask at the terminal for the pass phrase of an encrypted key. */
static int no_pass_phrase(UNUSED char *buffer, UNUSED int size, UNUSED int writing,
			  UNUSED void *context)
{
	return 0;
}

static int check_readable(const char *key, const char *path, struct error *err)
{
	if (!path || access(path, R_OK) == 0)
		return 0;
	return fail(err, ERROR_SYSTEM, key, "cannot read %s %s: %s", key, path, strerror(errno));
}

static int explain(struct dial *dial, int code)
{
	dial->refusal.code = code;
	dial->refusal.error = errno;
	refusal_explain(&dial->refusal, &dial->config, &dial->err);
	return -1;
}

/*
 * After a failed lookup or connect(), libmosquitto 2.1 overwrites errno with EBADF. This repeats
 * both steps, and returns what errno should have been with that code.
 */
static int lost_errno(const struct mqtt_config *config, int code)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM }, *addresses;
	int error;
	char port[12];

	snprintf(port, sizeof(port), "%u", config->port);
	error = getaddrinfo(config->host, port, &hints, &addresses);
	if (error)
		return code == MOSQ_ERR_EAI ? error : EHOSTUNREACH;
	if (code == MOSQ_ERR_EAI) {
		freeaddrinfo(addresses);
		return EAI_AGAIN;
	}
	error = ECONNREFUSED;
	for (const struct addrinfo *address = addresses; address; address = address->ai_next) {
		int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

		if (fd < 0)
			continue;
		if (connect(fd, address->ai_addr, address->ai_addrlen) < 0)
			error = errno;
		close(fd);
	}
	freeaddrinfo(addresses);
	return error;
}

static int configure(struct dial *dial)
{
	const struct mqtt_config *config = &dial->config;
	struct mosquitto *client = dial->client;
	int code;

	if (dial->inquiry)
		mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
	mosquitto_connect_v5_callback_set(client, on_connack);
	mosquitto_log_callback_set(client, on_log);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	code = mosquitto_will_set(client, dial->will_topic, strlen("offline"), "offline", 1, true);
	if (code == MOSQ_ERR_SUCCESS && config->username)
		code = mosquitto_username_pw_set(client, config->username, config->password);
	if (code != MOSQ_ERR_SUCCESS || !config->tls)
		return code;

	/* The library wants a file or a folder even when it is to use the system's authorities. */
	mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, !config->ca_file);
	return mosquitto_tls_set(client, config->ca_file, config->ca_file ? NULL : "/etc/ssl/certs",
				 config->cert_file, config->key_file, no_pass_phrase);
}

static int await_answer(struct dial *dial)
{
	int64_t deadline = monotonic_ns() + LOGIN_TIMEOUT_S * NS_PER_S;

	while (dial->refusal.answer != 0) {
		int code = client_wait(dial->client, CANCEL_POLL_MS);

		if (code != MOSQ_ERR_SUCCESS)
			return explain(dial, code);
		if (dial->cancelled || monotonic_ns() > deadline)
			return fail(&dial->err, ERROR_SYSTEM, NULL,
				    "the broker did not answer the login within %d s",
				    LOGIN_TIMEOUT_S);
	}
	mosquitto_connect_v5_callback_set(dial->client, NULL);
	mosquitto_log_callback_set(dial->client, NULL);
	return 0;
}

static int log_in(struct dial *dial)
{
	const struct mqtt_config *config = &dial->config;
	int code;

	if (check_readable("ca_file", config->ca_file, &dial->err) < 0 ||
	    check_readable("cert_file", config->cert_file, &dial->err) < 0 ||
	    check_readable("key_file", config->key_file, &dial->err) < 0)
		return -1;

	/* A fresh client each time: an old one would resend what it had queued. */
	dial->client = mosquitto_new(dial->client_id, true, dial);
	if (!dial->client)
		return explain(dial, MOSQ_ERR_ERRNO);
	code = configure(dial);
	/* Only the blocking call goes on to a host's next address, as from ::1 to 127.0.0.1. */
	if (code == MOSQ_ERR_SUCCESS)
		code = mosquitto_connect(dial->client, config->host, (int)config->port,
					 (int)config->keepalive_s);
	if ((code == MOSQ_ERR_ERRNO || code == MOSQ_ERR_EAI) && errno == EBADF)
		errno = lost_errno(config, code);
	return code == MOSQ_ERR_SUCCESS ? await_answer(dial) : explain(dial, code);
}

static void work(void *data)
{
	struct dial *dial = data;

	dial->failed = log_in(dial) < 0;
	/* Without a clean end, the broker would publish the will. */
	if (dial->inquiry && !dial->failed)
		mosquitto_disconnect(dial->client);
}

static void deliver(void *context, void *data)
{
	struct dial *dial = data;
	struct dial_result result = { 0 };

	if (dial->cancelled)
		return;
	if (dial->inquiry) {
		result.fault = dial->cause_found ? dial->cause.message : NULL;
	} else if (dial->failed) {
		result.fault = dial->err.message;
		result.vague = refusal_is_vague(&dial->refusal, &dial->config);
	} else {
		result.client = dial->client;
		dial->client = NULL;
	}
	dial->done(context, &result);
}

static void release(void *data)
{
	struct dial *dial = data;

	mosquitto_destroy(dial->client);
	mqtt_config_clear(&dial->config);
	free(dial->client_id);
	free(dial->will_topic);
	free(dial);
}

struct dial *dial_start(struct loop *loop, const struct dial_request *request, dial_done *done,
			void *context)
{
	static const struct job_ops ops = { .work = work, .done = deliver, .release = release };
	struct dial *dial = xcalloc(1, sizeof(*dial));

	dial->done = done;
	dial->client_id = xstrdup(request->client_id);
	dial->will_topic = xstrdup(request->will_topic);
	dial->inquiry = request->inquiry;
	dial->refusal.answer = NO_ANSWER;
	mqtt_config_copy(&dial->config, request->config);

	dial->job = job_start(loop, &ops, dial, context);
	if (dial->job)
		return dial;
	release(dial);
	return NULL;
}

void dial_cancel(struct dial *dial)
{
	if (!dial)
		return;
	dial->cancelled = true;
	/* Worth a short wait: a thread must not be inside OpenSSL while exit() takes it apart. */
	if (!job_wait_until(dial->job, monotonic_ns() + CANCEL_WAIT))
		job_abandon(dial->job);
}
