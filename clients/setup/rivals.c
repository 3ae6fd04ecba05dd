/* SPDX-License-Identifier: MIT */
#include "rivals.h"

#include <string.h>

#include "config/reader.h"
#include "config/vocabulary.h"
#include "dialog.h"
#include "leave.h"

static bool is_about_panel(const struct section *section, const char *panel)
{
	size_t length = strlen(panel);

	if (section->kind == SECTION_PANEL)
		return strcmp(section->name, panel) == 0;
	return (section->kind == SECTION_PAGE || section->kind == SECTION_ICON) &&
	       strncmp(section->name, panel, length) == 0 && section->name[length] == '.';
}

/* The files have passed the full check. */
static void ignore_problem(UNUSED void *context, UNUSED const char *problem)
{
}

/* Each file is read alone, since a heading with no lines leaves no trace in the merged whole. */
static void check_file(const char *path, const char *panel)
{
	struct problems problems = { 0 };
	struct document file = { .problems = &problems };

	ini_read_one(&file, path, NULL, 0);
	problems_flush(&problems, ignore_problem, NULL);
	for (size_t i = 0; i < file.section_count; i++)
		if (is_about_panel(file.sections[i], panel))
			give_up(FAILED,
				"%s has your own [%s %s]; delete that section with its lines, then "
				"run setup again",
				path, section_words[file.sections[i]->kind],
				file.sections[i]->name);
	document_clear(&file);
}

void rivals_check_removal(const struct site *site, const char *panel)
{
	for (unsigned i = 0; i < site->document.file_count; i++)
		if (author_of_ini(site->document.files[i]) == AUTHOR_PERSON)
			check_file(site->document.files[i], panel);
}

static void report_section(const struct section *own, const struct document *merged)
{
	const struct section *whole = document_find(merged, own->kind, own->name);

	for (size_t i = 0; whole && i < own->entry_count; i++) {
		const struct ini_entry *winner = section_find(whole, own->entries[i].key);

		if (winner && strcmp(winner->value, own->entries[i].value) != 0)
			say("Line %u of %s also sets %s, and wins over what setup wrote.",
			    winner->place.line, winner->place.file, winner->key);
	}
}

void rivals_report(const struct edits *edits)
{
	struct problems problems = { 0 };
	struct document merged = { .problems = &problems };

	ini_read_files(&merged, edits->site->path);
	for (const struct edit *edit = edits->list; edit < edits->list + edits->count; edit++) {
		struct document own = { .problems = &problems };

		if (edit->text && !edit->ini_path)
			ini_read_one(&own, edit->path, edit->text, strlen(edit->text));
		for (size_t i = 0; i < own.section_count; i++)
			report_section(own.sections[i], &merged);
		document_clear(&own);
	}
	problems_flush(&problems, ignore_problem, NULL);
	document_clear(&merged);
}
