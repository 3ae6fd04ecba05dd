/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"

/* Logs in to a broker as the daemon would, and out again. A refusal is ERROR_UNAUTHORIZED. */
int login_try(const struct mqtt_config *config, const char *node, struct error *err);
