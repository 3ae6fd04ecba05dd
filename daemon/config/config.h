/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

#include "base/parse.h"
#include "bus/link-config.h"
#include "config/board/builtin.h"
#include "config/source-config.h"
#include "display/board.h"
#include "display/content.h"

/* The validated settings, with every default filled in. A string that is not set is NULL. */

#define DEFAULT_CONFIG SYSCONFDIR "/paneld/paneld.ini"
#define PANELS_MAX 256
#define PEM_MAX (1 << 20)
#define MQTT_PORT 1883
#define MQTT_TLS_PORT 8883

struct http_config {
	char *listen;			 /* as written */
	struct sockaddr_storage address; /* port 0 lets the kernel choose */
	socklen_t address_size;
	char *token; /* from token, token_file or the systemd credential */
	bool allow_anonymous;
	char **allowed_hosts; /* further Host names to accept without a token */
	size_t allowed_host_count;
	char **allowed_origins; /* each as a browser writes it */
	size_t allowed_origin_count;
	char *tls_cert; /* paths; both or neither */
	char *tls_key;
};

struct mqtt_config {
	char *host; /* NULL: MQTT is off */
	unsigned port;
	char *client_id;
	char *username;
	char *password; /* from password, password_file or the systemd credential */
	bool tls;
	char *ca_file;
	char *cert_file; /* both or neither */
	char *key_file;
	char *prefix;
	bool discovery;
	char *discovery_prefix;
	char *birth_topic; /* Home Assistant's */
	unsigned keepalive_s;
};

/* With a source, content.kind says how its value shows; CONTENT_NONE is "as it comes". */
struct page_config {
	char name[NAME_SIZE];
	struct content content;
	struct source_config source;
};

struct icon_config {
	unsigned icon; /* an index into board.icons */
	struct source_config source;
	bool invert;
};

enum action {
	ACTION_NONE,
	ACTION_NEXT_PAGE,
	ACTION_PREVIOUS_PAGE,
	ACTION_DISMISS,
	ACTION_BRIGHTER,
	ACTION_DIMMER,
	ACTION_TOGGLE_POWER,
};

struct schedule_step {
	unsigned minute;     /* of the local day */
	unsigned brightness; /* 0 is off */
};

enum shutdown {
	SHUTDOWN_BLANK,
	SHUTDOWN_KEEP,
	SHUTDOWN_TEXT,
};

enum key_events {
	KEY_EVENTS_CLASSIC,
	KEY_EVENTS_STANDARD,
};

struct panel_config {
	char name[NAME_SIZE];
	char *label; /* the name, by default */
	char *board_name;
	struct board board;
	struct link_config link;

	unsigned brightness; /* 0 starts with the power off */
	bool flip;
	struct content idle; /* a clock, or empty text */
	enum shutdown shutdown;
	struct content shutdown_text;
	unsigned long_press_ms;
	enum key_events key_events;
	enum action on_key[KEYS_MAX]; /* in the order of board.keys */

	struct schedule_step *schedule; /* earliest first */
	size_t schedule_count;
	struct page_config *pages; /* in the order written */
	size_t page_count;
	struct icon_config *icons;
	size_t icon_count;
};

struct config {
	char *name;
	char *state_dir;
	struct http_config http;
	struct mqtt_config mqtt;
	struct panel_config *panels;
	size_t panel_count;
};

struct config_request {
	/* A file, followed by the conf.d beside it; or, with path NULL, this text. */
	const char *path;
	const char *text;
	size_t text_size;
	/* From the command line, in place of what the files say. May be NULL. */
	const char *listen;
	const char *broker; /* [USER@]HOST[:PORT] */
	/* Called for every problem, as "file:line: cause". */
	void (*report)(void *context, const char *problem);
	void *context;
};

/* NULL if any problem was reported. Opens no device. */
struct config *config_load(const struct config_request *request);
/* The same for the compiled-in demonstration, which saves nothing. Ignores path and text. */
struct config *config_load_demo(const struct config_request *request);
/* Accepts NULL. */
void config_free(struct config *config);

/* NULL if no panel has that name. */
const struct panel_config *config_panel(const struct config *config, const char *name);

bool address_is_loopback(const struct sockaddr_storage *address);
