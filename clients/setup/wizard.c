/* SPDX-License-Identifier: MIT */
#include "wizard.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "box.h"
#include "config/textfile.h"
#include "leave.h"
#include "sketch.h"

static char *read_input(const char *path)
{
	FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
	char *text = xcalloc(TEXTFILE_MAX + 1, 1);

	if (file == stdin && isatty(STDIN_FILENO))
		give_up(BAD_USAGE, "--wizard-file - needs the whole command that the wizard shows");
	if (!file || (!fread(text, 1, TEXTFILE_MAX, file) && ferror(file)))
		give_up(BAD_USAGE, "--wizard-file %s: %s", path, strerror(errno));
	fclose(file);
	return text;
}

/* Setup's own file takes the board in, so that its old layout goes and there is only one file. */
static void merge(struct edits *edits, const char *text, const char *name)
{
	char *path = site_own_file(edits->site, "panel", name), *merged;
	struct sketch sketch;
	struct error err;

	sketch_init(&sketch, name);
	if (sketch_read(&sketch, path, NULL, NULL, &err) < 0 ||
	    sketch_read(&sketch, "<text>", text, NULL, &err) < 0)
		give_up(FAILED, "%s", err.message);
	box_spell_out(config_panel(edits->site->config, name), sketch.wires);
	merged = sketch_text(&sketch);
	edits_add_ini(edits, path, merged);
	free(merged);
	sketch_clear(&sketch);
}

/* The text ends with the panel's section. It keeps the wires of the file that it replaces. */
static void overlay(struct edits *edits, const char *text, const char *name, const char *path)
{
	struct sketch sketch;
	struct error err;
	char *whole;
	size_t size;
	FILE *out = check_alloc(open_memstream(&whole, &size));

	sketch_init(&sketch, name);
	if (author_of_ini(path) == AUTHOR_SETUP && sketch_read(&sketch, path, NULL, NULL, &err) < 0)
		give_up(FAILED, "%s", err.message);
	box_spell_out(config_panel(edits->site->config, name), sketch.wires);
	fprintf(out, "%s%s", text, *text && text[strlen(text) - 1] == '\n' ? "" : "\n");
	json_object_object_foreach(sketch.wires, key, value)
		ini_line_print(out, key, json_object_get_string(value));
	fclose(out);
	edits_add_ini(edits, xstrdup(path), whole);
	free(whole);
	sketch_clear(&sketch);
}

/* A panel's own LEDs win over its board's, and so does a board that a later file names. */
static void check_overrides(const struct site *site, const char *name, const char *own_path)
{
	const struct section *panel = document_find(&site->document, SECTION_PANEL, name);

	for (size_t i = 0; i < panel->entry_count; i++) {
		const struct ini_entry *entry = &panel->entries[i];
		bool is_later = strcmp(entry->place.file, site->path) != 0 &&
				strcmp(entry->place.file, own_path) > 0;
		bool is_choice =
			strcmp(entry->key, "board") == 0 || strcmp(entry->key, "digits") == 0;

		if (is_by_hand(entry) && (entry_member(entry, "digit.") ||
					  entry_member(entry, "colon.") || (is_choice && is_later)))
			give_up(FAILED,
				"%s:%u: %s would override the new board; delete that line and any "
				"like it, then run this command again",
				entry->place.file, entry->place.line, entry->key);
	}
}

void install_wizard_file(struct edits *edits, const char *path, struct panel_outcome *outcome)
{
	const struct site *site = edits->site;
	char *text = read_input(path), *own_path;
	struct sketch sketch;
	struct error err;
	bool is_ours;

	sketch_init(&sketch, "");
	if (sketch_read(&sketch, "<text>", text, outcome->name, &err) < 0)
		give_up(BAD_USAGE, "--wizard-file: %s", err.message);
	if (!sketch.own_board)
		give_up(BAD_USAGE, "--wizard-file: it has no [board]");
	if (!config_panel(site->config, outcome->name))
		give_up(NOT_FOUND, "%s has no panel \"%s\"; run this on the machine that has it",
			site->path, outcome->name);
	sketch_clear(&sketch);

	is_ours = !panel_obstacle(site, outcome->name);
	own_path = is_ours ? site_own_file(site, "panel", outcome->name)
			   : site_wizard_file(site, outcome->name);
	check_overrides(site, outcome->name, own_path);
	if (is_ours)
		merge(edits, text, outcome->name);
	else
		overlay(edits, text, outcome->name, own_path);
	free(own_path);
	free(text);
}
