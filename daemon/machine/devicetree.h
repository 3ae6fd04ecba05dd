/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The running device tree. A node is the path of its folder, and a property is a file in it. */

#define DEVICETREE_ROOT "/sys/firmware/devicetree/base"

/* Whether one of a property's strings matches a shell pattern, in any case. */
bool devicetree_has(const char *node, const char *property, const char *pattern);
/* Reads up to max numbers from a property, and returns how many: 0 if it is missing. */
size_t devicetree_cells(const char *node, const char *property, uint32_t *cells, size_t max);
/* What the machine calls itself, to free(); or NULL without a device tree. */
char *devicetree_model(void);
