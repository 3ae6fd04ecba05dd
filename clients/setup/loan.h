/* SPDX-License-Identifier: MIT */
#pragma once

#include "edits.h"
#include "places.h"

/*
 * Has the daemon let go of the panel that is being changed, and of those that share its wires.
 * They run as simulated panels, and so keep their pages, until loan_return().
 */
void loan_take(struct edits *loan, struct site *site, const struct newcomer *newcomer,
	       const struct hookup *hookup);
void loan_return(struct edits *loan);
