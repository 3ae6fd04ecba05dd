/* SPDX-License-Identifier: MIT */
#pragma once

#include "display/content.h"
#include "refresh/link.h"

#define BODY_MAX (16 * 1024)

/* A request from either transport. */
struct command {
	const char *panel;    /* a name, or "all" */
	const char *resource; /* "text", "icons/usb" and so on; "" is the panel as a whole */
	const char *body;     /* need not end in NUL; may be NULL when size is 0 */
	size_t size;
	bool remove; /* HTTP's DELETE */
	/* A retained message. It is dropped if it is an action: a notification, key or toggle. */
	bool replayed;
	/* A retained message that may be older than a panel's settings. Such a panel ignores it. */
	bool maybe_outdated;
};

/* What a command asks for, parsed, and not yet tied to any panel. Zero means "leave as it is". */

enum change_kind {
	CHANGE_SETTINGS_ONLY,
	CHANGE_SET_PAGE,
	CHANGE_REMOVE_PAGE,
	CHANGE_SHOW_PAGE,
	CHANGE_NOTIFY,
	CHANGE_DISMISS,
	CHANGE_SIMULATE_KEY,
	CHANGE_PROBE,
	CHANGE_END_PROBE,
};

enum switching {
	SWITCH_KEEP,
	SWITCH_OFF,
	SWITCH_ON,
	SWITCH_TOGGLE,
	SWITCH_BLINK,
};

struct icon_change {
	char name[NAME_SIZE];
	enum switching to;
};

struct change {
	enum change_kind kind;
	char name[NAME_SIZE]; /* of the page or key */
	struct content content;
	enum key_action key_action;
	struct picture probe_leds;
	double probe_timeout_s;

	bool has_brightness;
	long brightness;
	enum switching power;
	enum switching flip;
	struct icon_change *icons;
	size_t icon_count;
};

/* Call change_clear() afterwards, whether it fails or not. */
int change_parse(struct change *change, const struct command *command, struct error *err);
void change_clear(struct change *change);
/* Whether a restart brings the change back. */
bool change_is_lasting(const struct change *change);

/* Fails if there is no such resource. Otherwise tells whether it takes a removal. */
int command_check_resource(const char *path, bool *removable, struct error *err);
/* The resources one by one, NULL past the last. One that ends in a slash takes a name. */
const char *command_resource(size_t index);
/* The refusal of a body past BODY_MAX, for a transport that will not even read it. */
int command_too_large(struct error *err);
