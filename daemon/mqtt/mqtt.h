/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/loop.h"
#include "config/config.h"
#include "panel/node.h"
#include "state/retained.h"

/* The MQTT transport. Nothing that the broker does or fails to do can block these calls. */
struct mqtt;

/* Copies config, which must have a host. Borrows retained. Follows node_configure() by itself. */
struct mqtt *mqtt_start(struct loop *loop, struct node *node, const struct mqtt_config *config,
			struct retained *retained, struct error *err);
/* For Home Assistant's link to the web page. Call it after mqtt_start() and after a reload. */
void mqtt_set_http_url(struct mqtt *mqtt, const char *url);
/* Whether mqtt_start() with this configuration would give the same connection. */
bool mqtt_matches(const struct mqtt *mqtt, const struct mqtt_config *config);
/* Publishes "offline" if it can, and returns within 400 ms. Accepts NULL. */
void mqtt_stop(struct mqtt *mqtt);
