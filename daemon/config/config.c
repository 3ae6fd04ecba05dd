/* SPDX-License-Identifier: MIT */
#include "config/config.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "base/log.h"
#include "config/board/build.h"
#include "config/board/catalog.h"
#include "config/daemon.h"
#include "config/network.h"
#include "config/pages-icons.h"
#include "config/reader.h"
#include "config/textfile.h"
#include "config/vocabulary.h"

extern const struct embedded_file demo_files[];

struct loader {
	struct config *config;
	struct problems problems;
	struct document files;
	struct catalog catalog;
	struct panel_draft panels[PANELS_MAX];
	size_t panels_seen;
	bool has_broker;
};

static void check_section_name(struct section *section, const char *name)
{
	const char *word = section_words[section->kind];
	struct error err;

	if (!*name)
		problem_add(section->problems, section->place,
			    "the %s needs a name, as in [%s NAME]", word, word);
	else if (check_name(word, name, &err) < 0)
		problem_add(section->problems, section->place, "%s", err.message);
}

/* Check each board by itself, so that its problems are told once, however many panels use it. */
static void check_board(UNUSED struct loader *loader, struct section *section)
{
	struct board board;

	check_section_name(section, section->name);
	section->faulty = !board_build(&board, section, NULL);
	board_clear(&board);
}

static bool build_board(struct loader *loader, struct panel_config *panel, struct section *section)
{
	const struct ini_entry *chip;
	struct section *base;
	struct error err;

	if (!section_find(section, "board")) {
		catalog_check_chip(&loader->catalog, section);
		return board_build(&panel->board, section, NULL);
	}
	panel->board_name = section_string(section, "board");
	if (!panel->board_name)
		return false;
	lower_case(panel->board_name);
	base = catalog_find(&loader->catalog, section, panel->board_name);
	if (!base)
		return false;
	if (!base->faulty)
		return board_build(&panel->board, section, base);

	/* The chip alone is enough to check the panel's wiring. */
	chip = section_get(section_find(section, "chip") ? section : base, "chip");
	panel->board.chip = chip ? chip_find(chip->value, &err) : NULL;
	return false;
}

static void check_against_others(struct loader *loader, struct panel_draft *panel,
				 struct section *section)
{
	for (struct panel_draft *other = loader->panels; panel->has_wiring && other < panel;
	     other++) {
		struct error err;

		if (other->has_wiring &&
		    wiring_check_pair(&panel->config->link.wiring, &other->config->link.wiring,
				      other->config->name, &err) < 0) {
			section_reject(section, &err);
			panel->has_wiring = false;
		}
	}
}

static void read_panel(struct loader *loader, struct section *section)
{
	struct config *config = loader->config;
	struct panel_draft *panel = &loader->panels[config->panel_count];

	if (loader->panels_seen++ == PANELS_MAX)
		problem_add(&loader->problems, section->place, "there can be at most %d panels",
			    PANELS_MAX);
	if (config->panel_count == PANELS_MAX)
		return;
	panel->config = &config->panels[config->panel_count++];
	check_section_name(section, section->name);
	snprintf(panel->config->name, sizeof(panel->config->name), "%s", section->name);
	panel->has_board = build_board(loader, panel->config, section);
	panel->has_builtin_board =
		panel->config->board_name &&
		!document_find(&loader->files, SECTION_BOARD, panel->config->board_name);
	panel_config_read(panel, section);
	check_against_others(loader, panel, section);
}

static struct panel_draft *find_panel(struct loader *loader, struct section *section,
				      const char *name)
{
	const struct panel_config *panel = config_panel(loader->config, name);
	struct suggestion suggestion = { .word = name };

	if (panel)
		return &loader->panels[panel - loader->config->panels];
	for (size_t i = 0; i < loader->config->panel_count; i++)
		suggestion_offer(&suggestion, loader->config->panels[i].name);
	if (!document_find(&loader->files, SECTION_PANEL, name))
		problem_add(&loader->problems, section->place, "there is no [panel %.64s]%s", name,
			    suggestion_phrase(&suggestion));
	return NULL;
}

/* [page PANEL.NAME] or [icon PANEL.NAME]. Without its panel, its keys are still checked. */
static void read_page_or_icon(struct loader *loader, struct section *section)
{
	char *owner = xstrdup(section->name), *name = strchr(owner, '.');
	struct panel_config nowhere = { 0 };
	struct panel_draft stand_in = { .config = &nowhere }, *panel = NULL;

	if (name) {
		*name++ = '\0';
		panel = find_panel(loader, section, owner);
		if (section->kind == SECTION_PAGE)
			check_section_name(section, name);
	} else {
		problem_add(&loader->problems, section->place,
			    "the heading must name the panel too, as in [%s PANEL.NAME]",
			    section_words[section->kind]);
	}
	(section->kind == SECTION_PAGE ? page_config_add : icon_config_add)(
		panel ? panel : &stand_in, name ? name : owner, section, loader->has_broker);
	panel_config_clear(&nowhere);
	free(owner);
}

static void warn_if_unused(struct loader *loader, struct section *board)
{
	for (size_t i = 0; i < loader->config->panel_count; i++)
		if (same_string(loader->config->panels[i].board_name, board->name))
			return;
	log_warning(
		"%s:%u: no panel uses this board; write \"board = %s\" in its [panel], in place "
		"of the chip",
		board->place.file, board->place.line, board->name);
}

/* The common module lacks the last two digits, so 1234 would show as 12, and 42 as nothing. */
static void warn_of_bare_tm1637(UNUSED struct loader *loader, struct section *panel)
{
	const struct ini_entry *chip = section_find(panel, "chip");

	if (chip && strcasecmp(chip->value, "tm1637") == 0 && !section_find(panel, "board") &&
	    !section_find(panel, "digits") && !section_find(panel, "digit.1"))
		log_warning(
			"%s:%u: a tm1637 is taken to have 6 digits, but most modules have 4; write "
			"\"board = tm1637-clock\" in place of the chip, or add \"digits = 4\"",
			chip->place.file, chip->place.line);
}

static void read_each(struct loader *loader, enum section_kind kind,
		      void (*read_section)(struct loader *loader, struct section *section))
{
	for (size_t i = 0; i < loader->files.section_count && !problems_full(&loader->problems);
	     i++)
		if (loader->files.sections[i]->kind == kind)
			read_section(loader, loader->files.sections[i]);
}

static struct section *unnamed_section(struct loader *loader, enum section_kind kind)
{
	return document_open(&loader->files, kind, "",
			     (struct place){ .file = loader->files.files[0] });
}

static void read_sections(struct loader *loader, const struct config_request *request)
{
	struct section *mqtt = unnamed_section(loader, SECTION_MQTT);
	struct config *config = loader->config;
	size_t panels = 0;

	for (size_t i = 0; i < loader->files.section_count; i++) {
		section_check_keys(loader->files.sections[i]);
		panels += loader->files.sections[i]->kind == SECTION_PANEL;
	}
	daemon_config_read(config, unnamed_section(loader, SECTION_DAEMON));
	http_config_read(&config->http, unnamed_section(loader, SECTION_HTTP), request->listen);
	mqtt_config_read(&config->mqtt, mqtt, request->broker);
	loader->has_broker = request->broker || mqtt->entry_count;

	config->panels = xcalloc(MIN(panels, PANELS_MAX) + 1, sizeof(*config->panels));
	read_each(loader, SECTION_BOARD, check_board);
	read_each(loader, SECTION_PANEL, read_panel);
	read_each(loader, SECTION_PAGE, read_page_or_icon);
	read_each(loader, SECTION_ICON, read_page_or_icon);
	if (panels && !loader->problems.count) {
		read_each(loader, SECTION_BOARD, warn_if_unused);
		read_each(loader, SECTION_PANEL, warn_of_bare_tm1637);
	}
}

struct config *config_load(const struct config_request *request)
{
	struct loader loader = {
		.config = xcalloc(1, sizeof(struct config)),
		.files.problems = &loader.problems,
		.catalog = { .files = &loader.files, .builtin.problems = &loader.problems },
	};

	if (request->path ? ini_read_files(&loader.files, request->path)
			  : ini_read_one(&loader.files, "<text>",
					 request->text ? request->text : "", request->text_size))
		read_sections(&loader, request);

	if (loader.problems.count) {
		config_free(loader.config);
		loader.config = NULL;
	}
	problems_flush(&loader.problems, request->report, request->context);
	document_clear(&loader.files);
	document_clear(&loader.catalog.builtin);
	return loader.config;
}

struct config *config_load_demo(const struct config_request *request)
{
	struct config_request demo = *request;
	struct config *config;

	demo.path = NULL;
	demo.text = demo_files[0].data;
	demo.text_size = demo_files[0].size;
	config = config_load(&demo);
	if (config) {
		free(config->state_dir);
		config->state_dir = NULL;
	}
	return config;
}

const struct panel_config *config_panel(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->panel_count; i++)
		if (strcmp(config->panels[i].name, name) == 0)
			return &config->panels[i];
	return NULL;
}

void config_free(struct config *config)
{
	if (!config)
		return;
	for (size_t i = 0; i < config->panel_count; i++)
		panel_config_clear(&config->panels[i]);
	free(config->panels);
	http_config_clear(&config->http);
	mqtt_config_clear(&config->mqtt);
	ini_keys_clear(daemon_keys, config);
	free(config);
}
