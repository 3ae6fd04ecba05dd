/* SPDX-License-Identifier: MIT */
#include "service.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"
#include "http/http.h"
#include "mqtt/mqtt.h"
#include "state/store.h"
#include "supervisor.h"

struct service {
	const struct service_options *options;
	struct config *first_config; /* what the settings that need a restart still are */
	struct config *config;
	struct loop *loop;
	int signal_fd;
	struct watch signals;
	struct node *node;
	struct archive *archive;
	struct store *store;
	struct http *http;
	struct mqtt *mqtt;
	struct supervisor *supervisor;
};

static void log_problem(UNUSED void *context, const char *problem)
{
	log_bare_error(problem);
}

struct config *service_load_config(const struct service_options *options)
{
	struct config_request request = {
		.path = options->path,
		.listen = options->listen,
		.broker = options->broker,
		.report = log_problem,
	};

	return options->demo ? config_load_demo(&request) : config_load(&request);
}

static int connect_broker(struct service *service, struct error *err)
{
	const struct mqtt_config *config = &service->config->mqtt;

	if (!service->mqtt) {
		node_set_broker(service->node, NULL, NULL);
		if (!config->host)
			return 0;
		service->mqtt = mqtt_start(service->loop, service->node, config,
					   archive_retained(service->archive), err);
		if (!service->mqtt)
			return -1;
	}
	mqtt_set_http_url(service->mqtt, http_url(service->http));
	return 0;
}

static void check_unchanged(json_object *changed, const char *key, const char *running,
			    const char *wanted)
{
	if (same_string(running, wanted))
		return;
	log_warning("%s has changed, and needs a restart to take effect", key);
	json_append_string(changed, key);
}

/* The names of the settings that differ from those in force, and that a reload cannot apply. */
static json_object *settings_for_restart(const struct config *running, const struct config *wanted)
{
	json_object *changed = json_object_new_array();

	check_unchanged(changed, "[daemon] name", running->name, wanted->name);
	check_unchanged(changed, "[daemon] state_dir", running->state_dir, wanted->state_dir);
	return changed;
}

static void replace_config(struct service *service, struct config *config)
{
	if (service->config != service->first_config)
		config_free(service->config);
	service->config = config;
}

static int reload(struct service *service)
{
	struct config *config = service_load_config(service->options);
	struct error err;

	if (!config)
		return -1;
	if (http_reconfigure(service->http, &config->http, &err) < 0) {
		log_error("%s", err.message);
		config_free(config);
		return -1;
	}
	node_set_needs_restart(service->node, settings_for_restart(service->first_config, config));

	if (service->mqtt && (!config->mqtt.host || !mqtt_matches(service->mqtt, &config->mqtt))) {
		mqtt_stop(service->mqtt);
		service->mqtt = NULL;
	}
	node_configure(service->node, config);
	replace_config(service, config);
	if (connect_broker(service, &err) < 0)
		log_error("%s", err.message);
	return 0;
}

static void on_signal(void *context)
{
	struct service *service = context;
	struct signalfd_siginfo signal;
	bool reloaded;

	if (read(service->signal_fd, &signal, sizeof(signal)) != sizeof(signal))
		return;
	/* For the demo, a hang-up is its terminal closing. */
	if (signal.ssi_signo != SIGHUP || service->options->demo) {
		loop_quit(service->loop);
		return;
	}

	supervisor_reloading();
	reloaded = reload(service) == 0;
	node_set_reload_failed(service->node, !reloaded);
	supervisor_ready(service->supervisor, reloaded);
	if (reloaded)
		log_info("configuration reloaded");
	else
		log_error("configuration not reloaded; the old one stays in force");
}

/* Before any thread starts, so that all of them inherit the mask. */
static int catch_signals(struct service *service)
{
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	service->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	if (service->signal_fd < 0)
		return -1;
	return watch_start(&service->signals, service->loop, service->signal_fd, EPOLLIN, on_signal,
			   service);
}

/* The usual soft limit of 1,024 is short of what 256 panels and their clients need. */
static void raise_descriptor_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
		limit.rlim_cur = MAX(limit.rlim_cur, MIN(limit.rlim_max, 65536));
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

static int start(struct service *service, struct error *err)
{
	const struct config *config = service->config;

	raise_descriptor_limit();
	if (!(service->loop = loop_new()) || catch_signals(service) < 0 ||
	    !(service->node = node_new(service->loop, config->name, service->options->trace)))
		return fail(err, ERROR_SYSTEM, NULL, "cannot start: %m");

	/* First, so that a second paneld fails here, before it has touched a panel or the state. */
	service->http = http_start(service->loop, service->node, &config->http, err);
	if (!service->http)
		return -1;
	service->archive = archive_new(service->node);
	if (config->state_dir)
		service->store = store_open(service->loop, service->node, service->archive,
					    config->state_dir);
	node_configure(service->node, config);
	if (connect_broker(service, err) < 0)
		return -1;
	service->supervisor = supervisor_start(service->loop, service->node);
	return 0;
}

static void stop(struct service *service)
{
	supervisor_stop(service->supervisor);
	http_stop(service->http);
	mqtt_stop(service->mqtt);
	/* The panels go first, so that a disk that hangs cannot leave a frozen clock on them. */
	if (service->node)
		node_stop(service->node);
	store_close(service->store);
	archive_free(service->archive);
	node_free(service->node);
	watch_stop(&service->signals);
	if (service->signal_fd >= 0)
		close(service->signal_fd);
	loop_free(service->loop);
	replace_config(service, NULL);
	config_free(service->first_config);
}

static void greet(const struct service *service)
{
	const char *url = http_url(service->http);

	log_info("paneld %s listening on %s", PACKAGE_VERSION, url);
	if (!service->config->panel_count)
		log_warning("no panels: add a [panel NAME] section to %s", service->options->path);
	if (!service->options->demo)
		return;
	printf("\nOpen %s/ to watch the simulated panels, and try:\n\n"
	       "  curl -d HELLO %s/api/v1/panels/all/text\n\nCtrl-C stops the demo.\n",
	       url, url);
	fflush(stdout);
}

/* Without a terminal, or with an empty answer, the login has no password. */
static void ask_for_password(struct mqtt_config *mqtt)
{
	const char *answer;
	char *prompt;

	if (!mqtt->username || mqtt->password || !isatty(STDIN_FILENO))
		return;
	prompt = xasprintf("Password for %s@%s: ", mqtt->username, mqtt->host);
	answer = getpass(prompt);
	if (answer && *answer)
		mqtt->password = xstrdup(answer);
	free(prompt);
}

int service_run(const struct service_options *options, struct config *config)
{
	struct service service = {
		.options = options,
		.first_config = config,
		.config = config,
		.signal_fd = -1,
	};
	struct error err;
	int result;

	if (options->demo)
		ask_for_password(&config->mqtt);
	result = start(&service, &err);
	if (result == 0) {
		greet(&service);
		supervisor_ready(service.supervisor, true);
		loop_run(service.loop);
	} else {
		log_error("%s", err.message);
	}
	stop(&service);
	if (result == 0)
		return EXIT_SUCCESS;
	return err.code == ERROR_SYSTEM ? EXIT_FAILURE : EXIT_USAGE;
}
