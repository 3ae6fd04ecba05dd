/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define PIN_GROUPS_MAX 32

/*
 * A device asks for its pins by referring to groups, which are nodes of the pin controller. This
 * finds the phandles of those that switch a line to anything but GPIO, and returns how many.
 * node, label and lines are those of the line's gpiochip.
 */
size_t pin_groups_find(const char *node, const char *label, unsigned lines, unsigned offset,
		       uint32_t phandles[PIN_GROUPS_MAX]);
