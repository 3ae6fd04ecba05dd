/* SPDX-License-Identifier: MIT */
#include "broker.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/file.h"
#include "config/address.h"
#include "config/secret.h"
#include "dialog.h"
#include "leave.h"
#include "login.h"
#include "sketch.h"

enum remedy {
	ACCEPT,
	ASK_HOST,
	ASK_LOGIN,
	TRY_AGAIN,
};

/* mqtt has its own host, username and password. Its other strings belong to the site's config. */
struct answers {
	const struct site *site;
	struct mqtt_config mqtt;
};

const char *broker_obstacle(const struct site *site)
{
	static const char *const keys[] = { "host",	"port",		 "username",
					    "password", "password_file", "tls",
					    "ca_file",	"cert_file",	 "key_file" };
	static char text[1024];

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		const struct ini_entry *entry = site_entry(site, SECTION_MQTT, "", keys[i]);

		if (!is_by_hand(entry))
			continue;
		snprintf(text, sizeof(text),
			 "%s sets the broker's %s by hand, so setup leaves the broker alone; edit "
			 "that file, then run: %ssystemctl reload paneld",
			 entry->place.file, keys[i], sudo_prefix());
		return text;
	}
	return NULL;
}

static void replace(char **string, char *value)
{
	free(*string);
	*string = value;
}

/* As parse_host() reads it. To free(). */
static char *spell_host(const struct mqtt_config *mqtt, bool with_scheme)
{
	bool is_v6 = strchr(mqtt->host, ':');

	return xasprintf("%s%s%s%s:%u", with_scheme && mqtt->tls ? "mqtts://" : "",
			 is_v6 ? "[" : "", mqtt->host, is_v6 ? "]" : "", mqtt->port);
}

/* HOST or HOST:PORT, perhaps after mqtt:// or mqtts://. */
static int parse_host(struct mqtt_config *mqtt, const char *answer, struct error *err)
{
	bool secure = strncasecmp(answer, "mqtts://", 8) == 0;
	bool plain = strncasecmp(answer, "mqtt://", 7) == 0;
	long port = secure ? MQTT_TLS_PORT : MQTT_PORT;
	char *host;

	if (strncasecmp(answer, "http", 4) == 0 && strstr(answer, "://"))
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "That is a web address. Type only the machine's name or IP address, "
			    "without http:// and without :8123");
	host = host_parse("The broker", answer + (secure ? 8 : plain ? 7 : 0), 1, &port, err);
	if (!host)
		return -1;
	replace(&mqtt->host, host);
	mqtt->port = port;
	mqtt->tls = secure || (port == MQTT_TLS_PORT && !plain);
	return 0;
}

static void ask_host(struct mqtt_config *mqtt)
{
	char *present = mqtt->host ? spell_host(mqtt, true) : xstrdup("none");
	struct error err;

	for (;;) {
		const char *answer = ask(OPTION_BROKER, "What is your broker's address?", present);

		if (strcasecmp(answer, "none") == 0 || strcasecmp(answer, "no") == 0 ||
		    strcasecmp(answer, "n") == 0) {
			replace(&mqtt->host, NULL);
			break;
		}
		if (parse_host(mqtt, answer, &err) == 0)
			break;
		refuse_answer("%s.", err.message);
	}
	free(present);
}

/* A stored password is only ever offered to the broker and the user that it was stored for. */
static bool may_keep_password(const struct answers *answers)
{
	const struct mqtt_config *stored = &answers->site->config->mqtt, *mqtt = &answers->mqtt;

	return stored->password && same_string(stored->host, mqtt->host) &&
	       stored->port == mqtt->port && stored->tls == mqtt->tls &&
	       same_string(stored->username, mqtt->username);
}

static char *ask_password(const struct answers *answers)
{
	const char *path = take_flag(OPTION_PASSWORD_FILE);
	bool may_keep = may_keep_password(answers);
	struct error err;
	char *password;

	if (path && !(password = secret_read_line(path, &err)))
		give_up(BAD_USAGE, "--password-file %s: %s", path, err.message);
	if (!path && may_keep && !will_ask(NO_FLAG))
		password = xstrdup("");
	else if (!path)
		password = ask_secret(may_keep ? "Password (hidden; Enter keeps the present one):"
					       : "Password (hidden as you type):",
				      OPTION_PASSWORD_FILE);
	if (*password)
		return password;
	free(password);
	return may_keep && !path ? xstrdup(answers->site->config->mqtt.password) : NULL;
}

static void ask_login(struct answers *answers)
{
	struct mqtt_config *mqtt = &answers->mqtt;
	const char *name =
		ask(OPTION_USERNAME, "User name:", mqtt->username ? mqtt->username : "none");

	replace(&mqtt->username, *name && strcmp(name, "none") != 0 ? xstrdup(name) : NULL);
	if (!mqtt->username && has_flag(OPTION_PASSWORD_FILE))
		give_up(BAD_USAGE, "--password-file needs --username");
	replace(&mqtt->password, mqtt->username ? ask_password(answers) : NULL);
}

static enum remedy try_login(struct answers *answers)
{
	const struct mqtt_config *mqtt = &answers->mqtt;
	struct menu menu = { .suggested = 1 };
	struct error err;

	print(stdout, "Connecting to %s, port %u... ", mqtt->host, mqtt->port);
	fflush(stdout);
	if (login_try(mqtt, answers->site->config->name, &err) == 0) {
		puts("it works.");
		return ACCEPT;
	}
	puts("failed.");
	if (!will_ask(NO_FLAG))
		give_up(err.code == ERROR_UNAUTHORIZED ? DENIED : UNREACHABLE,
			"%s; --untested saves it all the same", err.message);

	if (err.code == ERROR_UNAUTHORIZED) {
		say(mqtt->username ? "The broker refused that user name or password."
				   : "The broker wants a user name and a password.");
		say("If it lets in only certain client ids, save it as it is, and set client_id "
		    "under "
		    "[mqtt] in paneld.ini.");
		menu_add(&menu, ASK_LOGIN, "Type the user name and the password");
	} else {
		say("%s. Check the address, and that the broker is running and open to this "
		    "machine.",
		    err.message);
	}
	menu_add(&menu, ASK_HOST, "Type another address, or none");
	menu_add(&menu, TRY_AGAIN, "Try again");
	menu_add(&menu, ACCEPT, "Save it as it is; paneld will keep trying");
	return menu_ask(&menu, NO_FLAG, "What now?");
}

static void save(struct edits *edits, const struct mqtt_config *mqtt)
{
	char *path = site_own_file(edits->site, "mqtt", NULL), *text, *host;
	size_t size;
	FILE *out;

	edits_drop_secret(edits, path, site_entry(edits->site, SECTION_MQTT, "", "password_file"));
	if (!mqtt->host) {
		if (author_of_ini(path) == AUTHOR_SETUP)
			edits_add_ini(edits, xstrdup(path), NULL);
		free(path);
		return;
	}

	out = check_alloc(open_memstream(&text, &size));
	host = spell_host(mqtt, false);
	fputs("[mqtt]\n; The broker. Home Assistant finds the panels through it.\n", out);
	ini_line_print(out, "host", host);
	if (mqtt->tls)
		ini_line_print(out, "tls", "yes");
	if (mqtt->username)
		ini_line_print(out, "username", mqtt->username);
	if (mqtt->password) {
		fputs("; Anyone may read this file, so the password is in one of its own.\n", out);
		ini_line_print(out, "password_file",
			       edits_add_secret(edits, path, "mqtt-password", mqtt->password));
	}
	fclose(out);
	edits_add_ini(edits, path, text);
	free(host);
	free(text);
}

/* The daemon takes that password whenever no other is named, whichever the broker is. */
static void check_credential(const struct site *site, const struct mqtt_config *mqtt)
{
	char *path = path_beside(site->path, "credentials/mqtt-password");
	struct error err;
	char *stored = secret_read_line(path, &err);

	if (mqtt->host && !mqtt->password && stored && *stored)
		give_up(FAILED,
			"paneld would send this broker the password in %s; give setup the "
			"password, or remove that file",
			path);
	free(stored);
	free(path);
}

void set_up_broker(struct edits *edits)
{
	struct answers answers = { edits->site, edits->site->config->mqtt };
	struct mqtt_config *mqtt = &answers.mqtt;
	enum remedy next = ASK_HOST;

	if (broker_obstacle(edits->site))
		give_up(FAILED, "%s", broker_obstacle(edits->site));
	mqtt->host = xstrdup_or_null(mqtt->host);
	mqtt->username = xstrdup_or_null(mqtt->username);
	mqtt->password = NULL;
	if (will_ask(OPTION_BROKER)) {
		say_heading("Home Assistant and MQTT");
		say("Home Assistant finds the panel through an MQTT broker. If you use its "
		    "Mosquitto add-on, give Home Assistant's IP address or homeassistant.local, "
		    "and then the login of a Home Assistant user. paneld also works without a "
		    "broker.");
	}
	while (next != ACCEPT) {
		if (next == ASK_HOST)
			ask_host(mqtt);
		if (mqtt->host && next != TRY_AGAIN)
			ask_login(&answers);
		next = !mqtt->host || has_flag(OPTION_UNTESTED) ? ACCEPT : try_login(&answers);
	}
	check_credential(edits->site, mqtt);
	save(edits, mqtt);
	free(mqtt->host);
	free(mqtt->username);
	free(mqtt->password);
}
