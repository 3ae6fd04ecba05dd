/* SPDX-License-Identifier: MIT */
/* The input is a state file, which a node then starts from. */
#include <stdlib.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct node *node = fresh_node();
	struct archive *archive = archive_new(node);
	struct error err;
	int flaws = archive_load(archive, (const char *)data, size, &err);

	if (flaws)
		check_error(&err);
	if (flaws >= 0) {
		node_configure(node, panels_config(1));
		free(checked_states(node));
		check_archive(archive);
	}
	archive_free(archive);
	node_free(node);
	return 0;
}
