/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "config/section.h"

extern const struct ini_key daemon_keys[];

void daemon_config_read(struct config *config, struct section *section);
