/* SPDX-License-Identifier: MIT */
#include "machine/devicetree.h"

#include <arpa/inet.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "machine/sysfs.h"

bool devicetree_has(const char *node, const char *property, const char *pattern)
{
	size_t size;
	char *strings = sysfs_read(node, property, &size);
	bool found = false;

	for (size_t at = 0; at < size && !found; at += strlen(strings + at) + 1)
		found = fnmatch(pattern, strings + at, FNM_CASEFOLD) == 0;
	free(strings);
	return found;
}

size_t devicetree_cells(const char *node, const char *property, uint32_t *cells, size_t max)
{
	size_t size;
	char *bytes = sysfs_read(node, property, &size);
	size_t count = MIN(size / sizeof(*cells), max);

	for (size_t i = 0; i < count; i++) {
		memcpy(&cells[i], bytes + i * sizeof(*cells), sizeof(*cells));
		cells[i] = ntohl(cells[i]);
	}
	free(bytes);
	return count;
}

char *devicetree_model(void)
{
	char *model = sysfs_read(DEVICETREE_ROOT, "model", NULL);

	return model ? model : sysfs_read(DEVICETREE_ROOT, "compatible", NULL);
}
