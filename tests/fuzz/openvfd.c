/* SPDX-License-Identifier: MIT */
/* The input is an OpenVFD vfd.conf. */
#include "config/openvfd/import.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *path = scratch_write("vfd", data, size), *ini;
	size_t ini_size;
	FILE *out = check_alloc(open_memstream(&ini, &ini_size));
	struct error err;
	int result = openvfd_import(path, out, &err);

	fclose(out);
	if (result < 0) {
		check_error(&err);
		assert(ini_size == 0);
	} else {
		struct config *config = load_fixture(ini);

		assert(config->panel_count == 1 && config->panels[0].board.digit_count == 4);
		config_free(config);
	}
	free(ini);
	free(path);
	return 0;
}
