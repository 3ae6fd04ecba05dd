/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json.h"
#include "config/config.h"

/* Describes a panel as a device, in the terms of Home Assistant's MQTT discovery. */

/* Where the document goes. To free(). */
char *discovery_topic(const struct mqtt_config *mqtt, const char *node, const char *panel);
/* pages is the array of names that the select offers. web_url may be NULL. */
json_object *discovery_document(const struct mqtt_config *mqtt, const char *node,
				const struct panel_config *panel, json_object *pages,
				const char *web_url);
/* The same device with no entities. */
json_object *discovery_empty_document(const struct mqtt_config *mqtt, const char *node,
				      const char *panel);
