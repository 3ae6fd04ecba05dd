/* SPDX-License-Identifier: MIT */
/*
 * The program behind "panelctl setup". It is apart from panelctl, which runs on any machine and so
 * needs neither libgpiod nor libmosquitto. It gets panelctl's arguments, already checked.
 */
#include <curl/curl.h>
#include <stdlib.h>
#include <string.h>

#include "broker.h"
#include "config/textfile.h"
#include "dialog.h"
#include "leave.h"
#include "modules.h"
#include "summary.h"
#include "web.h"
#include "wizard.h"

enum task {
	ADD_PANEL,
	CHANGE_PANEL,
	REMOVE_PANEL,
	CHANGE_BROKER,
	TOGGLE_WEB,
	SHOW_LINKS,
};

/* Returns the argument after "setup", or NULL. */
static char *parse_arguments(struct options *options, char **words)
{
	unsigned count = 0;
	char *panel = NULL;

	while (*words) {
		int option = option_find(*words);

		if (option >= 0 && option_take(options, option, &words) != DONE)
			exit(BAD_USAGE);
		if (option < 0 && strcmp(*words, "--") != 0 && count++)
			panel = *words;
		words += option < 0;
	}
	if (!count)
		exit(complain(BAD_USAGE, "this program is run by \"panelctl setup\""));
	return panel;
}

static bool has_panel_flag(void)
{
	return has_flag(OPTION_BOARD) || has_flag(OPTION_DIGITS) || has_flag(OPTION_OPENVFD) ||
	       has_flag(OPTION_WIRES) || has_flag(OPTION_ADDRESS);
}

static bool has_broker_flag(void)
{
	return has_flag(OPTION_BROKER) || has_flag(OPTION_USERNAME) ||
	       has_flag(OPTION_PASSWORD_FILE);
}

static const char *ask_panel(const struct config *config)
{
	struct menu menu = { 0 };

	if (config->panel_count == 1)
		return config->panels[0].name;
	for (size_t i = 0; i < config->panel_count; i++)
		menu_add(&menu, (int)i, "%s", config->panels[i].name);
	return config->panels[menu_ask(&menu, NO_FLAG, "Which panel?")].name;
}

static enum task ask_task(const struct config *config)
{
	const char *which = config->panel_count == 1 ? config->panels[0].name : "a panel";
	struct menu menu = { 0 };

	say_heading("Your panels");
	for (size_t i = 0; i < config->panel_count; i++)
		print_line("   %s: %s", config->panels[i].name,
			   module_description(&config->panels[i]));
	menu_add(&menu, ADD_PANEL, "Add a panel");
	menu_add(&menu, CHANGE_PANEL, "Change %s: its module or its wires", which);
	menu_add(&menu, REMOVE_PANEL, "Remove %s", which);
	if (config->mqtt.host)
		menu_add(&menu, CHANGE_BROKER, "Change the MQTT broker (%s)", config->mqtt.host);
	else
		menu_add(&menu, CHANGE_BROKER, "Connect to Home Assistant, or another MQTT broker");
	menu_add(&menu, TOGGLE_WEB, "%s the web page to your network",
		 web_is_open(config) ? "Close" : "Open");
	menu_add(&menu, SHOW_LINKS, "Change nothing, and show the web page's link");
	return menu_ask(&menu, NO_FLAG, "What do you want to do?");
}

static void follow_menu(struct edits *edits, struct panel_outcome *panel)
{
	const struct config *config = edits->site->config;
	enum task task = ask_task(config);
	const char *name = task == CHANGE_PANEL || task == REMOVE_PANEL ? ask_panel(config) : NULL;
	char question[64];

	if (task == ADD_PANEL || task == CHANGE_PANEL) {
		set_up_panel(edits, name, panel);
	} else if (task == REMOVE_PANEL) {
		snprintf(question, sizeof(question), "Remove \"%s\"?", name);
		if (panel_obstacle(edits->site, name) || ask_yes(question, false))
			remove_panel(edits, name);
	} else if (task == CHANGE_BROKER) {
		set_up_broker(edits);
	} else if (task == TOGGLE_WEB) {
		set_up_web(edits, !web_is_open(config));
	}
}

/* The first panel brings the questions about the network with it. Later, only flags do. */
static void converse(struct edits *edits, const char *name, struct panel_outcome *panel)
{
	const struct site *site = edits->site;
	bool has_network_flag = has_broker_flag() || has_flag(OPTION_WEB), is_first = false;

	if (has_flag(OPTION_REMOVE)) {
		remove_panel(edits, name);
	} else if (has_flag(OPTION_WIZARD_FILE)) {
		install_wizard_file(edits, take_flag(OPTION_WIZARD_FILE), panel);
	} else if (name || has_panel_flag() || (!site->config->panel_count && !has_network_flag)) {
		set_up_panel(edits, name, panel);
		is_first = !site->config->panel_count;
	} else if (!has_network_flag) {
		follow_menu(edits, panel);
	}

	if (has_broker_flag() || (is_first && !site->config->mqtt.host && !broker_obstacle(site)))
		set_up_broker(edits);
	if (has_flag(OPTION_WEB) || (is_first && !web_is_open(site->config) && !web_obstacle(site)))
		set_up_web(edits, ask_to_open_web(panel->needs_wizard));
}

static void check_arguments(const char *name)
{
	struct error err;

	if (name && check_name("panel", name, &err) < 0)
		give_up(BAD_USAGE, "%s", err.message);
	if (has_flag(OPTION_REMOVE) && (!name || has_panel_flag() || has_flag(OPTION_WIZARD_FILE)))
		give_up(BAD_USAGE, "--remove takes only a name: panelctl setup PANEL --remove");
	if (has_flag(OPTION_WIZARD_FILE) && (name || has_panel_flag()))
		give_up(BAD_USAGE, "--wizard-file names the panel and its board by itself");
	if (has_flag(OPTION_BOARD) && has_flag(OPTION_OPENVFD))
		give_up(BAD_USAGE, "give either --board or --openvfd");
}

static void check_flags_were_used(void)
{
	for (enum option flag = OPTION_BOARD; flag <= OPTION_WIZARD_FILE; flag++)
		if (has_flag(flag))
			give_up(BAD_USAGE, "%s does not apply here", option_name(flag));
}

int main(int argc, char **argv)
{
	struct options options = { 0 };
	char *name = parse_arguments(&options, argv + (argc > 0));
	struct site site = { 0 };
	struct edits edits = { .site = &site };
	struct panel_outcome panel = { 0 };
	enum outcome outcome;

	setvbuf(stderr, NULL, _IOLBF, 0);
	curl_global_init(CURL_GLOBAL_DEFAULT);
	interruptions_hold();
	dialog_start(&options);
	if (name)
		lower_case(name);
	check_arguments(name);
	site_open(&site);
	if (will_ask(OPTION_WIZARD_FILE) && !has_flag(OPTION_REMOVE))
		say("Enter takes the answer in [brackets]. Ctrl-C stops, and changes nothing.");

	converse(&edits, name, &panel);
	check_flags_were_used();
	if (edits.count) {
		edits_write(&edits);
		edits_apply(&edits);
	}
	edits_commit(&edits);
	outcome = summarize(&edits, &panel);

	edits_clear(&edits);
	site_close(&site);
	options_clear(&options);
	curl_global_cleanup();
	return (int)outcome;
}
