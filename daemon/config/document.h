/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/section.h"

/* INI files, merged into sections. Start with { .problems = ... }. */
struct document {
	struct problems *problems;
	struct section **sections; /* in the order of their first headings */
	size_t section_count;
	void *index; /* the same, as a search tree */
	char **files;
	unsigned file_count;
};

void document_clear(struct document *document);

struct section *document_find(const struct document *document, enum section_kind kind,
			      const char *name);
/* Finds the section, or adds an empty one. */
struct section *document_open(struct document *document, enum section_kind kind, const char *name,
			      struct place place);
