/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/parse.h"
#include "commands.h"
#include "config/textfile.h"

#define TEXT_OPTIONS (GROUP_KIND | GROUP_CONTENT)

/* The synopsis is the grammar too: see next_parameter() and bind_argument(). */
static const struct command {
	const char *name;
	const char *synopsis;
	enum outcome (*run)(const struct call *call);
	unsigned groups;
	const char *help;
} commands[] = {
	{ "setup", "[PANEL]", run_setup, GROUP_SETUP, "add, change or remove a panel, as root" },
	{ "list", "", run_list, 0, "list the panels" },
	{ "status", "[PANEL]", run_status, 0, "describe the daemon, or a panel" },
	{ "text", "PANEL TEXT", run_page, TEXT_OPTIONS | GROUP_PAGE, "show text" },
	{ "number", "PANEL NUMBER", run_number, GROUP_CONTENT | GROUP_PAGE,
	  "show a number, rounded to fit" },
	{ "page", "PANEL PAGE TEXT", run_page, TEXT_OPTIONS | GROUP_PAGE, "add or change a page" },
	{ "show", "PANEL PAGE", run_show, 0, "give a page its turn now" },
	{ "clear", "PANEL [PAGE]", run_clear, 0, "remove the text, or a page" },
	{ "notify", "PANEL TEXT", run_notify, TEXT_OPTIONS | GROUP_NOTIFICATION,
	  "interrupt the pages for a while" },
	{ "dismiss", "PANEL", run_dismiss, 0, "end the current notification" },
	{ "brightness", "PANEL [0-100]", run_setting, 0, "set or print the brightness" },
	{ "power", "PANEL [on|off|toggle]", run_setting, 0, "set or print the power" },
	{ "flip", "PANEL [on|off|toggle]", run_setting, 0, "turn the picture upside down" },
	{ "icon", "PANEL ICON [on|off|toggle|blink]", run_icon, 0, "set or print an icon" },
	{ "press", "PANEL KEY [click|down|up]", run_press, 0, "work a key of a simulated panel" },
	{ "keys", "[PANEL]", run_keys, GROUP_STREAM, "print key events, one a line" },
	{ "watch", "[PANEL]", run_watch, GROUP_STREAM, "draw each frame in the terminal" },
	{ "test", "PANEL", run_test, GROUP_TEST, "test the lamps and the digit order" },
	{ "boards", "", run_boards, 0, "list the built-in boards" },
};

struct command_line {
	const struct command *command;
	struct options options;
	struct call call;
	size_t argument_count;
};

static void print_help(const struct command *command)
{
	if (command) {
		printf("Usage: panelctl %s %s\n%c%s.\n\nOptions:\n", command->name,
		       command->synopsis, toupper(command->help[0]), command->help + 1);
		options_print_help(command->groups);
		options_print_help(GROUP_GENERAL);
		return;
	}
	puts("Usage: panelctl [OPTION...] COMMAND [ARGUMENT...]\n"
	     "Controls the LED panels of a paneld.\n\nCommands:");
	for (command = commands; command < commands + ARRAY_SIZE(commands); command++)
		printf("  %s %-*s %s\n", command->name, 37 - (int)strlen(command->name),
		       command->synopsis, command->help);
	puts("\nPANEL may be \"all\". A TEXT or NUMBER of - shows each line of standard input.\n"
	     "\nOptions:");
	options_print_help(GROUP_GENERAL);
}

static enum outcome find_command(struct command_line *line, const char *name)
{
	struct suggestion suggestion = { .word = name };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(commands[i].name, name) == 0) {
			line->command = &commands[i];
			return DONE;
		}
		suggestion_offer(&suggestion, commands[i].name);
	}
	return complain(BAD_USAGE, "unknown command \"%s\"%s", name,
			suggestion.best ? suggestion_phrase(&suggestion)
					: "; \"panelctl --help\" lists them");
}

/* The rest of the synopsis, from the parameter that the next argument is for. */
static const char *next_parameter(const struct command_line *line)
{
	const char *rest = line->command->synopsis;

	for (size_t i = 0; i < line->argument_count; i++) {
		rest += strcspn(rest, " ");
		rest += strspn(rest, " ");
	}
	return rest;
}

static bool wants(const struct command_line *line, const char *parameter)
{
	const char *next = line->command ? next_parameter(line) : "";

	return strncmp(next + (*next == '['), parameter, strlen(parameter)) == 0;
}

static enum outcome wrong_arguments(const struct command *command, const char *cause)
{
	return complain(BAD_USAGE, "%s; usage: panelctl %s%s%s", cause, command->name,
			*command->synopsis ? " " : "", command->synopsis);
}

/* Names become parts of a URL, so they are checked here and not left to the daemon. */
static enum outcome bind_argument(struct command_line *line, char *word)
{
	const char *kind = wants(line, "PAGE")	 ? "page"
			   : wants(line, "ICON") ? "icon"
			   : wants(line, "KEY")	 ? "key"
						 : NULL;
	struct error err;

	if (!*next_parameter(line))
		return wrong_arguments(line->command, line->command->groups & GROUP_KIND
							      ? "text with spaces needs quotes"
							      : "too many arguments");
	if (wants(line, "PANEL") || kind)
		lower_case(word); /* as the configuration does */
	if (wants(line, "PANEL")) {
		if (strcmp(word, "all") != 0 && check_name("panel", word, &err) < 0)
			return wrong_arguments(line->command, err.message);
		line->call.panel = word;
	} else if (kind) {
		if (check_name(kind, word, &err) < 0)
			return wrong_arguments(line->command, err.message);
		line->call.name = word;
	} else {
		line->call.value = word;
	}
	line->argument_count++;
	return DONE;
}

/* Not getopt, to which -3.5 and --.- are options: on a panel they are everyday text. */
static bool is_option(const struct command_line *line, char *const *words)
{
	if (option_find(words[0]) >= 0)
		return true;
	if (!words[1] && wants(line, "TEXT"))
		return false;
	return line->command
		       ? strncmp(words[0], "--", 2) == 0 && islower((unsigned char)words[0][2])
		       : words[0][0] == '-';
}

static enum outcome parse(struct command_line *line, char **words)
{
	enum outcome outcome = DONE;

	while (*words && outcome == DONE) {
		int option = option_find(*words);

		if (!line->argument_count &&
		    (strcmp(*words, "-h") == 0 || (!line->command && strcmp(*words, "help") == 0)))
			outcome = option_take(&line->options, OPTION_HELP, &words);
		else if (!line->call.is_literal && strcmp(*words, "--") == 0 && words[1])
			line->call.is_literal = *words++;
		else if (!line->call.is_literal && is_option(line, words))
			outcome = option < 0 ? option_unknown(*words)
					     : option_take(&line->options, option, &words);
		else if (line->command)
			outcome = bind_argument(line, *words++);
		else
			outcome = find_command(line, *words++);
	}
	return outcome;
}

static enum outcome run(struct command_line *line)
{
	const struct command *command = line->command;
	enum outcome outcome;

	if (line->options.values[OPTION_HELP]) {
		print_help(command);
		return DONE;
	}
	if (line->options.values[OPTION_VERSION]) {
		puts("panelctl " PACKAGE_VERSION);
		return DONE;
	}
	if (!command)
		return complain(BAD_USAGE, "give a command; \"panelctl --help\" lists them");
	if (isupper(*next_parameter(line)))
		return wrong_arguments(command, "too few arguments");

	line->call.command = command->name;
	line->call.options = &line->options;
	outcome = options_check(&line->options, command->name, command->groups);
	if (outcome == DONE && command->run != run_setup)
		outcome = session_open(&line->call.session, &line->options);
	if (outcome == DONE)
		outcome = command->run(&line->call);
	session_close(line->call.session);
	return outcome;
}

int main(int argc, char **argv)
{
	struct command_line line = { .call.words = argv };
	enum outcome outcome;

	setvbuf(stderr, NULL, _IOLBF, 0);
	outcome = parse(&line, argv + (argc > 0));
	if (outcome == DONE)
		outcome = run(&line);
	options_clear(&line.options);
	if (outcome == DONE)
		outcome = flush_output();
	return (int)outcome;
}
