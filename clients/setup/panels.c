/* SPDX-License-Identifier: MIT */
#include "panels.h"

#include <stdlib.h>
#include <string.h>

#include "config/textfile.h"
#include "dialog.h"
#include "leave.h"
#include "modules.h"
#include "rivals.h"
#include "trial.h"
#include "wires.h"

static enum author author_of_panel(const struct site *site, const char *name)
{
	char *path = site_own_file(site, "panel", name);
	enum author author = author_of_ini(path);

	free(path);
	return author;
}

const char *panel_obstacle(const struct site *site, const char *name)
{
	static char text[1024];
	const struct section *section = document_find(&site->document, SECTION_PANEL, name);
	enum author author = author_of_panel(site, name);
	char *path;

	if (author == AUTHOR_SETUP || (author == AUTHOR_NOBODY && !section))
		return NULL;
	path = site_own_file(site, "panel", name);
	snprintf(text, sizeof(text),
		 "%s was written or edited by hand, so setup leaves the panel \"%s\" alone; edit "
		 "that file, or delete %s so that setup can add the panel anew, then run: "
		 "%ssystemctl reload paneld",
		 author == AUTHOR_PERSON ? path : section->place.file, name,
		 author == AUTHOR_PERSON ? "it" : "the panel's section", sudo_prefix());
	free(path);
	return text;
}

static bool is_taken(const struct site *site, const char *name)
{
	return config_panel(site->config, name) || author_of_panel(site, name) != AUTHOR_NOBODY;
}

static void ask_name(const struct site *site, struct sketch *sketch)
{
	const char *usual = sketch->has_fixed_wires ? "front" : "display";
	char suggested[NAME_SIZE], name[2 * NAME_SIZE];
	struct error err;

	snprintf(suggested, sizeof(suggested), "%s", usual);
	for (unsigned number = 2; is_taken(site, suggested); number++)
		snprintf(suggested, sizeof(suggested), "%s%u", usual, number);
	for (;;) {
		snprintf(name, sizeof(name), "%s",
			 ask(NO_FLAG, "What do you want to call it, such as hall or kitchen?",
			     suggested));
		lower_case(name);
		for (char *space = name; (space = strchr(space, ' '));)
			*space = '-';
		if (check_name("panel", name, &err) < 0)
			refuse_answer("Use up to 32 of the letters a to z, digits, - and _. The "
				      "name \"all\" is taken.");
		else if (is_taken(site, name))
			refuse_answer("There is already a panel called \"%s\".", name);
		else
			break;
	}
	memcpy(sketch->name, name, NAME_SIZE);
}

static void describe(struct site *site, struct sketch *sketch)
{
	bool untested = has_flag(OPTION_UNTESTED);
	enum verdict verdict = VERDICT_OTHER_MODULE;

	while (verdict != VERDICT_SAVE) {
		if (verdict == VERDICT_OTHER_MODULE)
			choose_module(sketch, site->config);
		if (verdict == VERDICT_OTHER_WIRES || has_flag(OPTION_WIRES))
			sketch->has_fixed_wires = false;
		if (!sketch->has_fixed_wires)
			choose_wires(sketch, site->config);
		verdict = untested ? VERDICT_SAVE : trial_run(site, sketch);
	}
}

void set_up_panel(struct edits *edits, const char *name, struct panel_outcome *outcome)
{
	struct site *site = edits->site;
	struct sketch sketch;
	struct error err;
	char *text;

	if (name && panel_obstacle(site, name))
		give_up(FAILED, "%s", panel_obstacle(site, name));
	sketch_init(&sketch, name ? name : "");
	if (name && author_of_panel(site, name) == AUTHOR_SETUP) {
		char *path = site_own_file(site, "panel", name);

		if (sketch_read(&sketch, path, NULL, NULL, &err) < 0)
			give_up(FAILED, "%s", err.message);
		free(path);
	}

	describe(site, &sketch);
	if (!name)
		ask_name(site, &sketch);
	text = sketch_text(&sketch);
	edits_add_ini(edits, site_own_file(site, "panel", sketch.name), text);
	memcpy(outcome->name, sketch.name, NAME_SIZE);
	outcome->needs_wizard = sketch.needs_wizard;
	free(text);
	sketch_clear(&sketch);
}

void remove_panel(struct edits *edits, const char *name)
{
	if (!config_panel(edits->site->config, name))
		give_up(NOT_FOUND, "there is no panel \"%s\"; \"panelctl list\" names them", name);
	if (panel_obstacle(edits->site, name))
		give_up(FAILED, "%s", panel_obstacle(edits->site, name));
	rivals_check_removal(edits->site, name);
	edits_add_ini(edits, site_own_file(edits->site, "panel", name), NULL);
}
