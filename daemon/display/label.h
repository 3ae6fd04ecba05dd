/* SPDX-License-Identifier: MIT */
#pragma once

#include "display/layout.h"

/* Shows the content's label and its value together. False without a label, or if they do not fit.
 */
bool label_beside(const struct content *content, const struct layout *layout,
		  const struct strip *value, struct face *face);

/* Otherwise the label shows alone for this long, at the start of the turn. 0 without a label. */
int64_t label_time(const struct content *content);
void label_alone(const struct content *content, const struct layout *layout, struct face *face);
