/* SPDX-License-Identifier: MIT */
#include "config/network.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/alloc.h"
#include "base/log.h"
#include "config/address.h"
#include "config/secret.h"
#include "config/textfile.h"

#define PASSWORD_VARIABLE "PANELD_MQTT_PASSWORD"
#define TOPIC_MAX 1024
#define ALLOWED_HOSTS_MAX 64
#define ALLOWED_ORIGINS_MAX 32
#define CLIENT_ID_MAX 256

#define INI_STRUCT struct http_config
const struct ini_key http_keys[] = {
	/* clang-format off */
	{ "listen", INI_STRING(listen), .by_hand = true, .initial = "127.0.0.1:1628",
	  .help = "An IPv4 address, `[IPv6]` or `localhost`, and a port. One that other machines can "
		  "reach needs a token or `allow_anonymous`. `--listen` overrides it" },
	{ "token", INI_STRING(token), .by_hand = true,
	  .help = "The password that clients must send as `Authorization: Bearer`, in ASCII without "
		  "spaces" },
	{ "token_file", .type = INI_TYPE_PATH, .help = "A file that holds the token" },
	{ "allow_anonymous", INI_BOOL(allow_anonymous), .initial = "no",
	  .help = "Lets in other machines without a token" },
	{ "allowed_hosts", .help = "Further names by which clients may call this machine when there is no "
				   "token, separated by spaces or commas" },
	{ "allowed_origins", .help = "Web sites that may call the API and put the web page in a "
				     "frame, each as `https://HOST` or `http://HOST:PORT`, "
				     "separated by spaces or commas" },
	{ "tls_cert", INI_PATH(tls_cert), .help = "A PEM certificate. With it, paneld serves HTTPS" },
	{ "tls_key", INI_PATH(tls_key), .help = "Its private key, as PEM. Give both or neither" },
	{ 0 },
	/* clang-format on */
};
#undef INI_STRUCT

static void read_listen(struct http_config *http, struct section *section, const char *flag,
			bool may_be_open)
{
	const struct ini_entry *entry = section_get(section, "listen");
	const char *written = entry ? entry->value : ini_key_find(http_keys, "listen")->initial;
	struct place place = entry && !flag ? entry->place : (struct place){ .file = "--listen" };
	struct error err;

	http->listen = xstrdup(flag ? flag : written);
	/* Check the file's address even with the flag, since it applies once the flag is gone. */
	if (flag && listen_parse("listen", written, &http->address, &http->address_size, &err) < 0)
		section_reject(section, &err);
	if (listen_parse("listen", http->listen, &http->address, &http->address_size, &err) < 0)
		problem_add(section->problems, place, "%s", err.message);
	else if (!may_be_open && !address_is_loopback(&http->address))
		problem_add(section->problems, place,
			    "listening on %s lets other machines in; set token or token_file in "
			    "[http], or else allow_anonymous = yes",
			    http->listen);
}

static void read_allowed_hosts(struct http_config *http, struct section *section)
{
	char *list = section_string(section, "allowed_hosts"), *name, *host;
	struct error err;
	long port = -1;

	for (char *rest = list; rest && (name = strtok_r(rest, " \t,", &rest));) {
		host = host_parse("allowed_hosts", name, 0, &port, &err);
		if (!host || port >= 0 || http->allowed_host_count == ALLOWED_HOSTS_MAX) {
			entry_reject(section, section_find(section, "allowed_hosts"),
				     "allowed_hosts takes up to %d host names, without ports or "
				     "wildcards",
				     ALLOWED_HOSTS_MAX);
			free(host);
			break;
		}
		lower_case(host);
		http->allowed_hosts = xreallocarray(http->allowed_hosts,
						    http->allowed_host_count + 1, sizeof(char *));
		http->allowed_hosts[http->allowed_host_count++] = host;
	}
	free(list);
}

static void read_allowed_origins(struct http_config *http, struct section *section)
{
	char *list = section_string(section, "allowed_origins"), *word, *origin;

	for (char *rest = list; rest && (word = strtok_r(rest, " \t,", &rest));) {
		origin = origin_parse(word);
		if (!origin || http->allowed_origin_count == ALLOWED_ORIGINS_MAX) {
			entry_reject(section, section_find(section, "allowed_origins"),
				     "allowed_origins takes up to %d origins such as "
				     "http://dash.local:8123, without paths or wildcards",
				     ALLOWED_ORIGINS_MAX);
			free(origin);
			break;
		}
		http->allowed_origins = xreallocarray(
			http->allowed_origins, http->allowed_origin_count + 1, sizeof(char *));
		http->allowed_origins[http->allowed_origin_count++] = origin;
	}
	free(list);
}

void http_config_read(struct http_config *http, struct section *section, const char *listen)
{
	static const struct secret_keys token = { http_keys, "token", "token_file", "token", true };
	const struct ini_entry *anonymous = section_find(section, "allow_anonymous");
	bool has_token;

	section_require_pair(section, "tls_cert", "tls_key");
	section_read(section, http_keys, http);
	http->token = secret_read(section, &token, &has_token);
	if (http->token && http->allow_anonymous)
		section_forbid(section, "allow_anonymous", "with a token; remove one of the two");
	read_listen(http, section, listen,
		    has_token || http->allow_anonymous || (anonymous && anonymous->faulty));
	read_allowed_hosts(http, section);
	read_allowed_origins(http, section);
	pem_check(section, "tls_cert", http->tls_cert, "CERTIFICATE");
	pem_check(section, "tls_key", http->tls_key, "PRIVATE KEY");
}

void http_config_clear(struct http_config *http)
{
	for (size_t i = 0; i < http->allowed_host_count; i++)
		free(http->allowed_hosts[i]);
	free(http->allowed_hosts);
	for (size_t i = 0; i < http->allowed_origin_count; i++)
		free(http->allowed_origins[i]);
	free(http->allowed_origins);
	ini_keys_clear(http_keys, http);
}

/* libmosquitto has these two checks, but panelctl reads the configuration without that library. */
static bool wildcards_are_in_place(const char *topic)
{
	for (const char *c = topic; (c = strpbrk(c, "+#")); c++)
		if ((c > topic && c[-1] != '/') || (c[1] && (*c == '#' || c[1] != '/')))
			return false;
	return true;
}

/* Control characters, and the code points that Unicode keeps as "not a character". */
static bool has_forbidden_character(const char *text)
{
	int32_t c;

	for (ssize_t step; *text; text += step) {
		step = utf8proc_iterate((const uint8_t *)text, -1, &c);
		if (step <= 0 || utf8proc_category(c) == UTF8PROC_CATEGORY_CC ||
		    (c >= 0xfdd0 && c <= 0xfdef) || (c & 0xfffe) == 0xfffe)
			return true;
	}
	return false;
}

int check_topic_filter(const char *key, const char *topic, struct error *err)
{
	if (strlen(topic) > TOPIC_MAX)
		return fail(err, ERROR_TOO_LARGE, key, "%s is longer than %d bytes", key,
			    TOPIC_MAX);
	/* Its messages come under another topic, and would double those of our own subscriptions.
	 */
	if (strncmp(topic, "$share/", strlen("$share/")) == 0)
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s cannot be a shared subscription; leave out $share/GROUP/", key);
	if (!wildcards_are_in_place(topic))
		return fail(
			err, ERROR_INVALID_VALUE, key,
			"in %s, a wildcard must stand for a whole level, as in a/+/c, and # must "
			"come last",
			key);
	if (has_forbidden_character(topic))
		return fail(err, ERROR_INVALID_VALUE, key, "%s has a character that MQTT forbids",
			    key);
	return 0;
}

static int check_topic(const char *key, const char *topic, struct error *err)
{
	if (strpbrk(topic, "+#"))
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s must be one topic, without the wildcards + and #", key);
	return check_topic_filter(key, topic, err);
}

static int check_prefix(const char *key, const char *prefix, struct error *err)
{
	if (prefix[0] == '$' || prefix[strlen(prefix) - 1] == '/')
		return fail(err, ERROR_INVALID_VALUE, key, "%s must not start with $ or end with /",
			    key);
	return check_topic(key, prefix, err);
}

static int check_client_id(const char *key, const char *id, struct error *err)
{
	if (strlen(id) > CLIENT_ID_MAX || !is_ascii_word(id))
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s takes up to %d ASCII characters, without spaces", key,
			    CLIENT_ID_MAX);
	return 0;
}

#define INI_STRUCT struct mqtt_config
const struct ini_key mqtt_keys[] = {
	/* clang-format off */
	{ "host", INI_STRING(host), .by_hand = true,
	  .help = "The broker, as `HOST` or `HOST:PORT`. `--mqtt` overrides it" },
	{ "port", INI_UNSIGNED(port, 1, UINT16_MAX), .otherwise = "1883, or 8883 with TLS",
	  .help = "The broker's port" },
	{ "client_id", INI_STRING(client_id), .check = check_client_id,
	  .otherwise = "`paneld-`, the start of this machine's name, and a random number, in at most "
		       "23 characters",
	  .help = "How paneld identifies itself, for a broker that ties access to that. No other "
		  "client may have the same" },
	{ "username", INI_STRING(username), .by_hand = true, .help = "The name to log in with" },
	{ "password", INI_STRING(password), .by_hand = true,
	  .help = "The password to log in with. It needs `username`" },
	{ "password_file", .type = INI_TYPE_PATH, .help = "A file that holds the password" },
	{ "tls", INI_BOOL(tls), .otherwise = "`yes` if a certificate is named, else `no`",
	  .help = "Encrypts the connection" },
	{ "ca_file", INI_PATH(ca_file), .otherwise = "The system's",
	  .help = "The authority that signed the broker's certificate" },
	{ "cert_file", INI_PATH(cert_file), .help = "A client certificate" },
	{ "key_file", INI_PATH(key_file), .help = "Its private key. Give both or neither" },
	{ "keepalive_s", INI_UNSIGNED(keepalive_s, 5, UINT16_MAX), .initial = "30",
	  .help = "How long the connection may be quiet before paneld pings the broker" },
	{ "prefix", INI_STRING(prefix), .check = check_prefix, .initial = "paneld",
	  .help = "What every topic starts with" },
	{ "discovery", INI_BOOL(discovery), .initial = "yes",
	  .help = "Announces the panels to Home Assistant" },
	{ "discovery_prefix", INI_STRING(discovery_prefix), .check = check_prefix,
	  .initial = "homeassistant", .help = "Where the panels are announced" },
	{ "birth_topic", INI_STRING(birth_topic), .check = check_topic,
	  .initial = "homeassistant/status", .help = "Where Home Assistant says that it has started" },
	{ 0 },
	/* clang-format on */
};

/* The @ of --mqtt USER@HOST, or NULL. A URL is left for host_parse() to refuse. */
static const char *user_end(const char *flag)
{
	return flag && !strstr(flag, "://") ? strrchr(flag, '@') : NULL;
}

static void read_broker(struct mqtt_config *mqtt, struct section *section, const char *flag)
{
	const struct ini_entry *entry = section_get(section, "host");
	struct error err;
	long port = 0;

	if (entry && !(mqtt->host = host_parse("host", entry->value, 1, &port, &err)))
		section_reject(section, &err);
	if (port)
		section_forbid(section, "port", "when host gives the port too");
	if (!mqtt->port)
		mqtt->port = port ? port : mqtt->tls ? MQTT_TLS_PORT : MQTT_PORT;
	if (!flag)
		return;

	if (user_end(flag))
		flag = user_end(flag) + 1;
	port = mqtt->port;
	free(mqtt->host);
	mqtt->host = host_parse("the broker", flag, 1, &port, &err);
	mqtt->port = port;
	if (!mqtt->host)
		problem_add(section->problems, (struct place){ .file = "--mqtt" }, "%s",
			    err.message);
}

/* Without a tls key, naming a certificate turns TLS on. */
static void read_tls(struct mqtt_config *mqtt, struct section *section)
{
	static const char *const files[] = { "ca_file", "cert_file", "key_file" };

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		if (!section_get(section, "tls"))
			mqtt->tls |= section_find(section, files[i]) != NULL;
		else if (!mqtt->tls)
			section_forbid(section, files[i], "with tls = no");
	}
	section_require_pair(section, "cert_file", "key_file");
	pem_check(section, "ca_file", mqtt->ca_file, "CERTIFICATE");
	pem_check(section, "cert_file", mqtt->cert_file, "CERTIFICATE");
	pem_check(section, "key_file", mqtt->key_file, "PRIVATE KEY");
}

static void read_login_flag(struct mqtt_config *mqtt, struct section *section, const char *flag)
{
	const char *password = getenv(PASSWORD_VARIABLE);

	free(mqtt->username);
	mqtt->username = xmemdup0(flag, user_end(flag) - flag);
	if (!*mqtt->username || strchr(mqtt->username, ':'))
		problem_add(section->problems, (struct place){ .file = "--mqtt" },
			    "give USER@HOST, and no password, which other users could see there; "
			    "put that in the variable " PASSWORD_VARIABLE
			    ", or let --demo ask for it");
	if (password && *password) {
		free(mqtt->password);
		mqtt->password = xstrdup(password);
	}
}

static void read_login(struct mqtt_config *mqtt, struct section *section, const char *flag)
{
	static const struct secret_keys password = { mqtt_keys, "password", "password_file",
						     "mqtt-password", false };
	bool has_password;

	mqtt->username = section_string(section, "username");
	mqtt->password = secret_read(section, &password, &has_password);
	if (user_end(flag))
		read_login_flag(mqtt, section, flag);
	else if (mqtt->password && !section_find(section, "username"))
		problem_add(section->problems, section->place,
			    "[mqtt] has a password, and so needs a username");
}

void mqtt_config_read(struct mqtt_config *mqtt, struct section *section, const char *broker)
{
	section_read(section, mqtt_keys, mqtt);
	read_tls(mqtt, section);
	read_broker(mqtt, section, broker);
	/* discovery_prefix still applies, because old announcements are withdrawn there. */
	if (!mqtt->discovery)
		section_forbid(section, "birth_topic", "with discovery = no");

	if (broker || section_find(section, "host"))
		read_login(mqtt, section, broker);
	else if (section->entry_count)
		log_warning("%s:%u: MQTT is off without a host, so its other keys have no effect",
			    section->place.file, section->place.line);
}

void mqtt_config_clear(struct mqtt_config *mqtt)
{
	ini_keys_clear(mqtt_keys, mqtt);
}
