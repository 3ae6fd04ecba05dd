/* SPDX-License-Identifier: MIT */
#include "login.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "leave.h"
#include "mqtt/dial.h"

struct attempt {
	bool is_over, failed, vague;
	struct error *err;
};

static void on_done(void *context, const struct dial_result *result)
{
	struct attempt *attempt = context;

	attempt->is_over = true;
	attempt->vague = result->vague;
	if (result->fault) {
		attempt->failed = true;
		error_set(attempt->err,
			  strstr(result->fault, "refused the login") ? ERROR_UNAUTHORIZED
								     : ERROR_SYSTEM,
			  NULL, "%s", result->fault);
	}
	if (result->client)
		mosquitto_disconnect(result->client);
	mosquitto_destroy(result->client);
}

static void on_interruption(UNUSED void *context)
{
	leave_if_interrupted();
}

static void dial(struct loop *loop, const struct dial_request *request, struct attempt *attempt)
{
	attempt->is_over = false;
	if (!dial_start(loop, request, on_done, attempt))
		give_up(FAILED, "cannot start a thread: %s", strerror(errno));
	while (!attempt->is_over)
		loop_step(loop);
}

int login_try(const struct mqtt_config *config, const char *node, struct error *err)
{
	/* Unless the broker demands a certain id, a daemon that is connected is not thrown off. */
	char *client_id = config->client_id ? xstrdup(config->client_id)
					    : xasprintf("paneld-setup-%x", (unsigned)getpid());
	char *will_topic = xasprintf("%s/%s/setup", config->prefix, node);
	struct dial_request request = { config, client_id, will_topic, .inquiry = false };
	struct attempt attempt = { .err = err };
	struct loop *loop = loop_new();
	struct watch watch = { 0 };

	if (!loop ||
	    watch_start(&watch, loop, interruptions_fd(), EPOLLIN, on_interruption, NULL) < 0)
		give_up(FAILED, "cannot wait for the broker: %s", strerror(errno));
	mosquitto_lib_init();
	dial(loop, &request, &attempt);
	request.inquiry = attempt.vague;
	if (request.inquiry)
		dial(loop, &request, &attempt);

	mosquitto_lib_cleanup();
	watch_stop(&watch);
	loop_free(loop);
	free(will_topic);
	free(client_id);
	return attempt.failed ? -1 : 0;
}
