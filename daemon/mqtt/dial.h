/* SPDX-License-Identifier: MIT */
#pragma once

#include <mosquitto.h>

#include "base/loop.h"
#include "config/config.h"

/*
 * One attempt to log in to the broker. The name lookup, the TCP connection and the TLS handshake
 * block or are slow, so they run on a thread that ends when the broker has answered.
 */
struct dial;

struct dial_request {
	const struct mqtt_config *config;
	const char *client_id;
	const char *will_topic;
	/* Logs in with MQTT 5, only to learn the cause of a vague fault. It yields no client. */
	bool inquiry;
};

struct dial_result {
	struct mosquitto *client; /* logged in and without callbacks, or NULL; done() takes it */
	const char *fault;	  /* NULL if it has logged in, or an inquiry has found nothing */
	bool vague;
};

typedef void dial_done(void *context, const struct dial_result *result);

/* Copies the request. The dial frees itself after done(). NULL and errno on failure. */
struct dial *dial_start(struct loop *loop, const struct dial_request *request, dial_done *done,
			void *context);
/* done() will not be called. Waits 200 ms at most. Accepts NULL. */
void dial_cancel(struct dial *dial);
