/* SPDX-License-Identifier: MIT */
#pragma once

#include <mosquitto.h>

#include "config/config.h"

/* Why an attempt to log in to the broker has failed, in words that name the cure. */

#define NO_ANSWER (-1)

/* All that is known of how an attempt ended. */
struct refusal {
	int code;   /* libmosquitto's */
	int error;  /* the errno that came with it */
	int answer; /* the CONNACK's code, or NO_ANSWER */
	char tls_reason[160];
};

void refusal_explain(const struct refusal *refusal, const struct mqtt_config *config,
		     struct error *err);
/* Whether it has several possible causes, which the answer to an MQTT 5 login may tell apart. */
bool refusal_is_vague(const struct refusal *refusal, const struct mqtt_config *config);
/* Fails if the CONNACK of an MQTT 5 login shows why the same login fails in MQTT 3.1.1. */
int refusal_check_v5(int answer, const mosquitto_property *properties,
		     const struct mqtt_config *config, struct error *err);
