/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "config/section.h"

extern const struct ini_key http_keys[], mqtt_keys[];

/* listen and broker are from the command line, and may be NULL. */
void http_config_read(struct http_config *http, struct section *section, const char *listen);
void http_config_clear(struct http_config *http);

void mqtt_config_read(struct mqtt_config *mqtt, struct section *section, const char *broker);
void mqtt_config_clear(struct mqtt_config *mqtt);

/* Fails unless the topic can be subscribed to. */
int check_topic_filter(const char *key, const char *topic, struct error *err);
