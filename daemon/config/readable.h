/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/section.h"

/* Whether the daemon can read a file that the configuration names, and the cure if it cannot. */

/*
 * For a check that root makes on the service's behalf: from now on, the service's user must be
 * able to read each file too. That is only a warning if this user cannot read config_path either,
 * since the service cannot be the one to use it. Does nothing unless we are root.
 */
void readable_check_for_service(const char *config_path);

/* Reports the key if not. path is its value as a path, or NULL if that is missing or faulty. */
bool check_readable(struct section *section, const char *key, const char *path);
