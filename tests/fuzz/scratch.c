/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "fuzz.h"

static char *folder;

static int remove_entry(const char *path, UNUSED const struct stat *status, UNUSED int type,
			UNUSED struct FTW *place)
{
	return remove(path);
}

static void remove_folder(void)
{
	nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

/* Only letters and digits are kept, so no name leads out of the folder. */
char *scratch_path(const char *name)
{
	const char *temporary = getenv("TMPDIR");
	char *path;

	if (!folder) {
		folder = xasprintf("%s/paneld-fuzz-XXXXXX", temporary ? temporary : "/tmp");
		check_alloc(mkdtemp(folder));
		atexit(remove_folder);
	}
	path = xasprintf("%s/%s", folder, name);
	for (char *c = path + strlen(folder) + 1; *c; c++)
		if (!isalnum((unsigned char)*c))
			*c = '-';
	return path;
}

char *scratch_write(const char *name, const void *data, size_t size)
{
	char *path = scratch_path(name);
	FILE *file = check_alloc(fopen(path, "we"));

	if (fwrite(data, 1, size, file) != size || fclose(file) != 0)
		abort();
	return path;
}
