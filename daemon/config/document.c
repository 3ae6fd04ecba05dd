/* SPDX-License-Identifier: MIT */
#include "config/document.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

static int compare_sections(const void *first, const void *second)
{
	const struct section *a = first, *b = second;

	return a->kind != b->kind ? (int)a->kind - (int)b->kind : strcmp(a->name, b->name);
}

struct section *document_find(const struct document *document, enum section_kind kind,
			      const char *name)
{
	const struct section wanted = { .kind = kind, .name = (char *)name };
	struct section **node = tfind(&wanted, &document->index, compare_sections);

	return node ? *node : NULL;
}

struct section *document_open(struct document *document, enum section_kind kind, const char *name,
			      struct place place)
{
	struct section *section = document_find(document, kind, name);

	if (section)
		return section;
	section = xcalloc(1, sizeof(*section));
	section->kind = kind;
	section->name = xstrdup(name);
	section->place = place;
	section->problems = document->problems;
	check_alloc(tsearch(section, &document->index, compare_sections));
	document->sections = xreallocarray(document->sections, document->section_count + 1,
					   sizeof(struct section *));
	document->sections[document->section_count++] = section;
	return section;
}

static void free_section(void *node)
{
	struct section *section = node;

	for (size_t i = 0; i < section->entry_count; i++) {
		free(section->entries[i].key);
		free(section->entries[i].value);
		free(section->entries[i].cut_off);
	}
	free(section->entries);
	free(section->name);
	free(section);
}

void document_clear(struct document *document)
{
	tdestroy(document->index, free_section);
	free(document->sections);
	for (unsigned i = 0; i < document->file_count; i++)
		free(document->files[i]);
	free(document->files);
}
