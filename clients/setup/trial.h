/* SPDX-License-Identifier: MIT */
#pragma once

#include "site.h"
#include "sketch.h"

enum verdict {
	VERDICT_SAVE,
	VERDICT_OTHER_WIRES,
	VERDICT_OTHER_MODULE,
};

/* Lights the panel, and mends its wires and its board with the user until it reads right. */
enum verdict trial_run(struct site *site, struct sketch *sketch);
