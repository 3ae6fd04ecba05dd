/* SPDX-License-Identifier: MIT */
#include "config/files.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/syntax.h"

static struct place add_file(struct document *document, const char *name)
{
	char *copy = xstrdup(name);

	document->files = xreallocarray(document->files, document->file_count + 1, sizeof(char *));
	document->files[document->file_count++] = copy;
	return (struct place){ .file = copy, .file_order = document->file_count };
}

/* With text NULL, name is a file to read. */
static bool read_one(struct document *document, const char *name, const char *text, size_t size)
{
	struct place place = add_file(document, name);
	struct textfile file;
	struct error err;

	if ((text ? textfile_open_memory(&file, text, size, &err)
		  : textfile_open(&file, name, &err)) < 0) {
		problem_add(document->problems, place, "%s", err.message);
		return false;
	}
	syntax_read(document, &file, place);
	textfile_close(&file);
	return true;
}

bool files_read_text(struct document *document, const char *name, const char *text, size_t size)
{
	return read_one(document, name, text ? text : "", size);
}

static int is_drop_in(const struct dirent *file)
{
	return fnmatch("*.ini", file->d_name, FNM_PERIOD | FNM_CASEFOLD) == 0;
}

/* Not alphasort(): which file wins must not depend on the locale. */
static int compare_names(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static bool read_drop_ins(struct document *document, const char *directory)
{
	struct dirent **files;
	int count = scandir(directory, &files, is_drop_in, compare_names), error = errno;
	bool complete = true;

	if (count < 0 && error == ENOENT)
		return true;
	if (count < 0) {
		problem_add(document->problems, add_file(document, directory),
			    "cannot read the directory: %s", strerror(error));
		return false;
	}
	for (int i = 0; i < count; i++) {
		char *path = xasprintf("%s/%s", directory, files[i]->d_name);

		complete &= read_one(document, path, NULL, 0);
		free(path);
		free(files[i]);
	}
	free(files);
	return complete;
}

bool files_read(struct document *document, const char *path)
{
	char *directory = path_beside(path, "conf.d");
	bool complete = read_one(document, path, NULL, 0) && read_drop_ins(document, directory);

	free(directory);
	return complete;
}
