/* SPDX-License-Identifier: MIT */
#include "mqtt/discovery.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "panel/gesture.h"

/* A removed panel's topics are cleared, so skip an empty payload, or errors would fill the log. */
#define FROM_STATE(expression) "{% if value_json is defined %}{{ " expression " }}{% endif %}"
/* Send text as JSON, so that text that starts with a brace stays text. Empty text stays empty. */
#define AS_CONTENT(more) "{% if value %}{{ {'text': value" more "} | to_json }}{% endif %}"

struct device {
	char *id;
	char *node_root;  /* PREFIX/NODE */
	char *panel_root; /* PREFIX/NODE/PANEL */
	json_object *components;
};

/*
 * Joins the names with _, and spells all but their letters and digits as -XX. Node "a_b" with
 * panel "c" then differs from node "a" with panel "b_c".
 */
static char *device_id(const char *prefix, const char *node, const char *panel)
{
	const char *const names[] = { prefix, node, panel };
	char *id = xcalloc(strlen(prefix) + strlen(node) + strlen(panel) + 1, 3), *end = id;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (i > 0)
			*end++ = '_';
		for (const unsigned char *c = (const unsigned char *)names[i]; *c; c++)
			end += sprintf(end, isascii(*c) && isalnum(*c) ? "%c" : "-%02x", *c);
	}
	return id;
}

char *discovery_topic(const struct mqtt_config *mqtt, const char *node, const char *panel)
{
	char *id = device_id(mqtt->prefix, node, panel);
	char *topic = xasprintf("%s/device/%s/config", mqtt->discovery_prefix, id);

	free(id);
	return topic;
}

/* Takes text. */
static void add_built(json_object *object, const char *key, char *text)
{
	json_add_string(object, key, text);
	free(text);
}

static void add_topic(const struct device *device, json_object *entity, const char *key,
		      const char *path)
{
	add_built(entity, key, xasprintf("%s/%s", device->panel_root, path));
}

/* item is the name of a key or an icon, or NULL. Without a title it is the device's own entity. */
static json_object *add_entity(const struct device *device, const char *platform, const char *role,
			       const char *title, const char *item)
{
	json_object *entity = json_object_new_object();
	char *key = item ? xasprintf("%s_%s", role, item) : xstrdup(role);

	json_object_object_add(device->components, key, entity);
	json_add_string(entity, "platform", platform);
	add_built(entity, "unique_id", xasprintf("%s_%s", device->id, key));
	if (item)
		add_built(entity, "name", xasprintf("%s %s", title, item));
	else
		json_add(entity, "name", title ? json_object_new_string(title) : NULL);
	free(key);
	return entity;
}

static void add_availability(json_object *list, const char *root)
{
	json_object *entry = json_object_new_object();

	add_built(entry, "topic", xasprintf("%s/status", root));
	json_object_array_add(list, entry);
}

static void add_light(const struct device *device)
{
	json_object *light = add_entity(device, "light", "light", NULL, NULL);

	add_topic(device, light, "command_topic", "power/set");
	add_topic(device, light, "state_topic", "state");
	json_add_string(light, "state_value_template",
			FROM_STATE("'ON' if value_json.power else 'OFF'"));
	add_topic(device, light, "brightness_command_topic", "brightness/set");
	add_topic(device, light, "brightness_state_topic", "state");
	json_add_string(light, "brightness_value_template", FROM_STATE("value_json.brightness"));
	json_add_int(light, "brightness_scale", 100);
}

static void add_text(const struct device *device)
{
	json_object *text = add_entity(device, "text", "text", "Text", NULL);

	add_topic(device, text, "command_topic", "text/set");
	json_add_string(text, "command_template", AS_CONTENT(""));
	add_topic(device, text, "state_topic", "state");
	/* Home Assistant refuses a longer state. */
	json_add_string(text, "value_template", FROM_STATE("value_json.text[:255]"));
}

static void add_notify(const struct device *device)
{
	json_object *notify = add_entity(device, "notify", "notify", "Message", NULL);

	add_topic(device, notify, "command_topic", "notify/set");
	json_add_string(notify, "command_template", AS_CONTENT(""));
}

static void add_alert(const struct device *device)
{
	json_object *alert = add_entity(device, "notify", "alert", "Alert", NULL);

	json_add_string(alert, "icon", "mdi:message-alert");
	add_topic(device, alert, "command_topic", "notify/set");
	json_add_string(alert, "command_template", AS_CONTENT(", 'wake': true"));
}

static void add_dismiss(const struct device *device)
{
	json_object *dismiss = add_entity(device, "button", "dismiss", "Dismiss", NULL);

	json_add_string(dismiss, "icon", "mdi:message-off");
	add_topic(device, dismiss, "command_topic", "notify/set");
	json_add_string(dismiss, "payload_press", "");
}

/*
 * Home Assistant records every change of state, so this and the next entity stand still while the
 * pages rotate by themselves.
 */
static void add_page_select(const struct device *device, json_object *pages)
{
	json_object *select = add_entity(device, "select", "page", "Page", NULL);

	json_add_string(select, "icon", "mdi:book-open-page-variant");
	json_add(select, "options", json_object_get(pages));
	add_topic(device, select, "command_topic", "show/set");
	add_topic(device, select, "state_topic", "state");
	/* A state that is not an option is an error, and a new page shows before it is one. */
	add_built(select, "value_template",
		  xasprintf("{%% if value_json is defined %%}{%% set s = value_json.showing %%}"
			    "{{ s.name if s.get('name') in %s and 'rotating' not in s else none }}"
			    "{%% endif %%}",
			    json_text(pages)));
}

static json_object *add_showing(const struct device *device, const char *role, const char *title,
				const char *page_expression)
{
	json_object *sensor = add_entity(device, "sensor", role, title, NULL);

	json_add_string(sensor, "icon", "mdi:eye");
	add_topic(device, sensor, "state_topic", "state");
	add_built(sensor, "value_template",
		  xasprintf("{%% if value_json is defined %%}{%% set s = value_json.showing %%}"
			    "{%% set wakes = (value_json.notifications + [{}])[0].get('wake') %%}"
			    "{{ 'off' if not (value_json.power or wakes or s.source == 'probe') "
			    "else s.source if s.source != 'page' else %s }}{%% endif %%}",
			    page_expression));
	return sensor;
}

static void add_showing_sensors(const struct device *device)
{
	add_showing(device, "showing", "Showing", "'rotation' if 'rotating' in s else s.name");
	json_add_bool(add_showing(device, "turn", "Turn", "s.name"), "enabled_by_default", false);
}

static void add_flip(const struct device *device)
{
	json_object *flip = add_entity(device, "switch", "flip", "Flip", NULL);

	json_add_string(flip, "entity_category", "config");
	json_add_string(flip, "icon", "mdi:screen-rotation");
	add_topic(device, flip, "command_topic", "flip/set");
	add_topic(device, flip, "state_topic", "state");
	json_add_string(flip, "value_template", FROM_STATE("'ON' if value_json.flip else 'OFF'"));
}

/* A template for a constant. A prefix may hold any character, so Jinja gets it as a literal. */
static char *topic_attribute(const struct device *device)
{
	json_object *topic = json_object_new_string(device->panel_root);
	char *template = xasprintf("{{ {'panel_topic': %s} | to_json }}", json_text(topic));

	json_object_put(topic);
	return template;
}

static void add_status(const struct device *device)
{
	json_object *status = add_entity(device, "sensor", "status", "Status", NULL);

	json_add_string(status, "entity_category", "diagnostic");
	json_add_string(status, "icon", "mdi:connection");
	add_topic(device, status, "state_topic", "state");
	json_add_string(status, "value_template",
			FROM_STATE("value_json.get('reason', 'online')[:255]"));
	/* The blueprints find a device's topics by this attribute. */
	add_topic(device, status, "json_attributes_topic", "state");
	add_built(status, "json_attributes_template", topic_attribute(device));
	/* This sensor says why the panel is offline, so only the daemon's absence takes it away. */
	add_availability(json_add(status, "availability", json_object_new_array()),
			 device->node_root);
}

static json_object *add_icon_entity(const struct device *device, const char *platform,
				    const char *role, const char *name)
{
	json_object *icon = add_entity(device, platform, role, "Icon", name);

	json_add_string(icon, "icon", "mdi:led-on");
	add_topic(device, icon, "state_topic", "state");
	add_built(icon, "value_template",
		  xasprintf("%s%s%s",
			    "{% if value_json is defined %}{{ 'OFF' if value_json.icons.get('",
			    name, "', 'off') == 'off' else 'ON' }}{% endif %}"));
	return icon;
}

static void add_icon(const struct device *device, const struct panel_config *panel, unsigned index)
{
	const char *name = panel->board.icons[index].name;
	json_object *icon = add_icon_entity(device, "switch", "icon", name);

	add_built(icon, "command_topic", xasprintf("%s/icons/%s/set", device->panel_root, name));
	for (size_t i = 0; i < panel->icon_count; i++) {
		if (panel->icons[i].icon != index)
			continue;
		/* An icon with a source takes no command, but automations may read its switch. */
		json_add_bool(icon, "enabled_by_default", false);
		add_icon_entity(device, "binary_sensor", "indicator", name);
	}
}

static void add_key(const struct device *device, const struct board_key *key, bool standard)
{
	json_object *event = add_entity(device, "event", "key", "Key", key->name);
	json_object *types = json_add(event, "event_types", json_object_new_array());

	for (enum gesture_type type = 0; type < GESTURE_TYPES; type++)
		if (gesture_occurs(type, standard))
			json_append_string(types, gesture_name(type));
	json_add_string(event, "device_class", "button");
	add_built(event, "state_topic", xasprintf("%s/keys/%s", device->panel_root, key->name));
	/* Home Assistant stores each distinct set of attributes, and it has the time already. */
	if (standard)
		json_add_string(event, "value_template",
				FROM_STATE("dict(value_json.items() | rejectattr(0, 'eq', 'time')) "
					   "| to_json"));
	if (!key->named)
		json_add_bool(event, "enabled_by_default", false);
}

json_object *discovery_empty_document(const struct mqtt_config *mqtt, const char *node,
				      const char *panel)
{
	json_object *document = json_object_new_object();
	json_object *about = json_add(document, "device", json_object_new_object());
	json_object *origin = json_add(document, "origin", json_object_new_object());

	add_built(about, "identifiers", device_id(mqtt->prefix, node, panel));
	json_add_string(origin, "name", "paneld");
	json_add_string(origin, "sw_version", PACKAGE_VERSION);
	json_add(document, "components", json_object_new_object());
	return document;
}

static void describe(json_object *document, const struct device *device,
		     const struct panel_config *panel, const char *web_url)
{
	json_object *about = json_object_object_get(document, "device");
	json_object *availability = json_add(document, "availability", json_object_new_array());

	json_add_string(about, "name", panel->label);
	/* The blueprints list the devices of this manufacturer. */
	json_add_string(about, "manufacturer", "paneld");
	json_add_string(about, "model",
			panel->board_name ? panel->board_name : panel->board.chip->name);
	json_add_string(about, "hw_version", panel->board.chip->name);
	json_add_string(about, "sw_version", PACKAGE_VERSION);
	if (web_url)
		add_built(about, "configuration_url", xasprintf("%s/#%s", web_url, panel->name));

	/* A daemon that dies leaves its panels' retained "online", so its own status counts too. */
	add_availability(availability, device->node_root);
	add_availability(availability, device->panel_root);
	json_add_string(document, "availability_mode", "all");
}

json_object *discovery_document(const struct mqtt_config *mqtt, const char *node,
				const struct panel_config *panel, json_object *pages,
				const char *web_url)
{
	json_object *document = discovery_empty_document(mqtt, node, panel->name);
	struct device device = {
		.id = device_id(mqtt->prefix, node, panel->name),
		.node_root = xasprintf("%s/%s", mqtt->prefix, node),
		.panel_root = xasprintf("%s/%s/%s", mqtt->prefix, node, panel->name),
		.components = json_object_object_get(document, "components"),
	};

	describe(document, &device, panel, web_url);
	add_light(&device);
	add_text(&device);
	add_notify(&device);
	add_alert(&device);
	add_dismiss(&device);
	add_page_select(&device, pages);
	add_showing_sensors(&device);
	add_flip(&device);
	add_status(&device);
	for (unsigned i = 0; i < panel->board.icon_count; i++)
		add_icon(&device, panel, i);
	for (unsigned i = 0; i < panel->board.key_count; i++)
		add_key(&device, &panel->board.keys[i], panel->key_events == KEY_EVENTS_STANDARD);

	free(device.id);
	free(device.node_root);
	free(device.panel_root);
	return document;
}
