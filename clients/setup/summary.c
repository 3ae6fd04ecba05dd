/* SPDX-License-Identifier: MIT */
#include "summary.h"

#include <curl/curl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "../local-daemon.h"
#include "../member.h"
#include "base/alloc.h"
#include "base/clock.h"
#include "dialog.h"
#include "leave.h"
#include "machine/interface.h"
#include "rivals.h"
#include "web.h"

#define BROKER_PATIENCE (15 * NS_PER_S)
/* The daemon needs two seconds to notice that a message has not come back. */
#define DROP_PATIENCE (4 * NS_PER_S)
#define POLL_US 100000

static void list_files(const struct edits *edits)
{
	if (!edits->count)
		say("Nothing was changed.");
	for (size_t i = 0; i < edits->count; i++)
		print_line("%s %s", edits->list[i].text ? "Wrote" : "Removed", edits->list[i].path);
}

static enum outcome report_panel(const struct config *config, const char *name)
{
	char *path = xasprintf("panels/%s", name);
	json_object *state = running_get(&config->http, path);
	bool online = member_bool(state, "online");

	if (online)
		say("The panel \"%s\" is running. It shows the time until it is sent something.",
		    name);
	else
		say("The panel \"%s\" is saved, but paneld cannot reach it yet: %s.", name,
		    member_string(state, "reason"));
	for (size_t i = 0; i < member_count(state, "warnings"); i++)
		say("Warning: %s.", spelling_of(member_item(state, "warnings", i)));
	json_object_put(state);
	free(path);
	return online || has_flag(OPTION_UNTESTED) ? DONE : OFFLINE;
}

static bool is_connecting(json_object *mqtt)
{
	return !member_bool(mqtt, "connected") &&
	       (!member(mqtt, "reason") || strstr(member_string(mqtt, "reason"), "connecting"));
}

static bool seems_well(json_object *mqtt)
{
	return member_bool(mqtt, "connected") && !member(mqtt, "warning");
}

/* The daemon's status, once the condition no longer holds for its broker or the time is up. */
static json_object *watch_broker(const struct config *config, bool (*holds)(json_object *mqtt),
				 int64_t patience)
{
	int64_t deadline = monotonic_ns() + (has_flag(OPTION_UNTESTED) ? 0 : patience);
	json_object *status = NULL;

	do {
		json_object_put(status);
		usleep(POLL_US);
		leave_if_interrupted();
		status = running_get(&config->http, "status");
	} while (holds(member(status, "mqtt")) && monotonic_ns() < deadline);
	return status;
}

/* A broker may take the login and then drop what paneld publishes, without a word. */
static void report_broker(const struct config *config, bool has_changed)
{
	json_object *status, *mqtt;

	say("Checking the broker...");
	json_object_put(watch_broker(config, is_connecting, BROKER_PATIENCE));
	status = watch_broker(config, seems_well, has_changed ? DROP_PATIENCE : 0);
	mqtt = member(status, "mqtt");
	if (!member_bool(mqtt, "connected"))
		say("paneld is not connected to the broker yet, and keeps trying: %s.",
		    member(mqtt, "reason") ? member_string(mqtt, "reason") : "no answer so far");
	else if (member(mqtt, "warning"))
		say("paneld is connected to the broker, but %s.", member_string(mqtt, "warning"));
	else if (config->mqtt.discovery)
		say("paneld is connected to the broker. Home Assistant lists each panel under "
		    "Settings > Devices & services > MQTT.");
	else
		say("paneld is connected to the broker.");
	json_object_put(status);
}

static void warn_of_old_broker(const struct config *before, const struct config *after)
{
	if (before->mqtt.host && before->mqtt.discovery && before->panel_count &&
	    (!same_string(before->mqtt.host, after->mqtt.host) ||
	     before->mqtt.port != after->mqtt.port))
		say("If Home Assistant is left on a broker that paneld no longer uses, it lists "
		    "the "
		    "panels as unavailable. Delete them there, under Settings > Devices & services "
		    "> MQTT.");
}

/* Browsers send no fragment to the server. A script's log must not get the token. */
static void print_link(const struct http_config *http, const char *url)
{
	char *token = http->token && isatty(STDOUT_FILENO) ? curl_easy_escape(NULL, http->token, 0)
							   : NULL;

	print_line("   %s/%s%s", url, token ? "#token=" : "", token ? token : "");
	curl_free(token);
}

static void show_web_page(const struct config *config)
{
	const struct http_config *http = &config->http;
	char address[HOST_NAME_MAX + 1] = "", *url = local_url(http);
	const char *user = getenv("SUDO_USER");
	unsigned port = listening_port(http);
	struct error ignored;

	if (interface_address(NULL, address, &ignored) < 0)
		gethostname(address, HOST_NAME_MAX);
	putchar('\n');
	if (!web_is_open(config)) {
		say("To see the web page from another computer, run this there, and open the "
		    "link:");
		print_line("   ssh -L %u:localhost:%u %s@%s", port, port, user ? user : "root",
			   address);
	} else {
		say(http->token && isatty(STDOUT_FILENO) ? "This link opens the web page and logs "
							   "you in, so keep it to yourself:"
							 : "The web page is at:");
		if (strstr(url, "localhost")) {
			free(url);
			url = xasprintf("http%s://%s:%u", http->tls_cert ? "s" : "", address, port);
		}
	}
	print_link(http, url);
	free(url);
}

/* The token goes to curl through a pipe, since every user can read a command line. */
static void show_commands(const struct site *site, const struct http_config *http,
			  const char *panel)
{
	char *url = local_url(http);
	struct local_daemon daemon;

	local_daemon_read(&daemon, site->path);
	putchar('\n');
	say("To show some text, try either of these:");
	print_line("   %spanelctl text %s HELLO", http->token ? sudo_prefix() : "", panel);
	if (http->token && daemon.token_file)
		print_line("   %ssed 's/^/Authorization: Bearer /' %s |", sudo_prefix(),
			   daemon.token_file);
	else if (http->token)
		print_line(
			"   read -rsp 'Token: ' token && echo \"Authorization: Bearer $token\" |");
	print_line("   %s%s-d HELLO %s/api/v1/panels/%s/text",
		   http->token ? "  curl -H @- " : "curl ", http->tls_cert ? "-k " : "", url,
		   panel);
	local_daemon_clear(&daemon);
	free(url);
}

enum outcome summarize(const struct edits *edits, const struct panel_outcome *panel)
{
	const struct config *config = edits->count ? edits->config : edits->site->config;
	enum outcome outcome = DONE;

	say_heading("Done");
	list_files(edits);
	rivals_report(edits);
	putchar('\n');
	if (!edits->site->running.pid && !edits->starts_service) {
		say("paneld is not running. Start it with:");
		print_line("   %spaneld -c %s", sudo_prefix(), edits->site->path);
	} else {
		if (*panel->name)
			outcome = report_panel(config, panel->name);
		if (config->mqtt.host)
			report_broker(config, edits->count);
	}
	warn_of_old_broker(edits->site->config, config);
	if (!config->panel_count)
		return outcome;

	show_web_page(config);
	if (panel->needs_wizard) {
		putchar('\n');
		say("The digits will look wrong for now. On the web page, choose \"%s\" and click "
		    "Wiring wizard. It ends with a command for you to run here.",
		    panel->name);
	} else {
		show_commands(edits->site, &config->http,
			      *panel->name ? panel->name : config->panels[0].name);
	}
	putchar('\n');
	say("To add, change or remove a panel, run setup again.");
	return outcome;
}
