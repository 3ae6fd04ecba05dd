/* SPDX-License-Identifier: MIT */
#pragma once

#include "panel/change.h"
#include "panel/node.h"

/* Applies the command to every panel that it names, or to none. */
int command_run(struct node *node, const struct command *command, struct error *err);
