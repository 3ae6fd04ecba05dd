/* SPDX-License-Identifier: MIT */
#pragma once

#include "display/layout.h"

/* A number and its unit as text, to free(). */

/* The first form that fits, or else the whole of it, to scroll. */
char *number_text(const struct content *content, const struct layout *layout);

/*
 * For the digits that a label leaves. It keeps its unit, the decimals that were asked for, and
 * otherwise three significant digits. NULL if that does not fit.
 */
char *number_text_beside_label(const struct content *content, const struct layout *layout);
