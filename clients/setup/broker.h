/* SPDX-License-Identifier: MIT */
#pragma once

#include "edits.h"

/* Why setup may not change the broker, or NULL if it may. It lasts until the next call. */
const char *broker_obstacle(const struct site *site);
/* Asks for the broker and its login, and tries them. It contacts only a host that is typed. */
void set_up_broker(struct edits *edits);
