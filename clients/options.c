/* SPDX-License-Identifier: MIT */
#include "options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/append.h"
#include "base/parse.h"

enum value_type {
	FLAG,
	STRING,
	SECONDS,
	COUNT,
	MEMBER, /* of content; the daemon checks its range */
};

#define SECONDS_MIN 0.05
#define SECONDS_MAX 300
#define HELP_COLUMN 23
#define LINE_WIDTH 80

struct spec {
	char name[NAME_SIZE];
	enum option_group group; /* 0 for an index that is no option */
	enum value_type type;
	char placeholder[96];
	const char *help;
};

static const struct spec own_specs[OPTION_MEMBERS] = {
	/* clang-format off */
	[OPTION_URL] = { "--url", GROUP_GENERAL, STRING, "URL",
		"the daemon (default: $PANELD_URL, or 127.0.0.1:1628)" },
	[OPTION_TOKEN_FILE] = { "--token-file", GROUP_GENERAL, STRING, "FILE",
		"read the token there (default: $PANELD_TOKEN holds it)" },
	[OPTION_CA_FILE] = { "--ca-file", GROUP_GENERAL, STRING, "FILE",
		"trust these certificates (default: $PANELD_CA_FILE)" },
	[OPTION_TIMEOUT] = { "--timeout", GROUP_GENERAL, SECONDS, "SECONDS",
		"wait so long for an answer (default: 10)" },
	[OPTION_JSON] = { "--json", GROUP_GENERAL, FLAG, "",
		"print the daemon's answers as JSON, one a line" },
	[OPTION_HELP] = { "--help", GROUP_GENERAL, FLAG, "",
		"print this help, or a command's" },
	[OPTION_VERSION] = { "--version", GROUP_GENERAL, FLAG, "",
		"print the version" },
	[OPTION_AS] = { "--as", GROUP_KIND, STRING, "",
		"read TEXT as this kind of content" },
	[OPTION_COUNT] = { "--count", GROUP_STREAM, COUNT, "N",
		"exit after N of them" },
	[OPTION_STEP] = { "--step", GROUP_TEST, SECONDS, "SECONDS",
		"show each pattern so long (default: 3)" },
	[OPTION_BOARD] = { "--board", GROUP_SETUP, STRING, "NAME",
		"the module: one of \"panelctl boards\", or a chip" },
	[OPTION_DIGITS] = { "--digits", GROUP_SETUP, STRING, "N",
		"how many digits a bare chip drives" },
	[OPTION_OPENVFD] = { "--openvfd", GROUP_SETUP, STRING, "FILE",
		"a TV box's vfd.conf, in place of the board and the wires" },
	[OPTION_WIRES] = { "--wires", GROUP_SETUP, STRING, "WIRES",
		"the pins of CLK, DIO and STB, as in \"pin 13, GPIO22\", or a device in /dev" },
	[OPTION_ADDRESS] = { "--address", GROUP_SETUP, STRING, "ADDRESS",
		"an HT16K33's address, such as 0x71" },
	[OPTION_BROKER] = { "--broker", GROUP_SETUP, STRING, "HOST",
		"the MQTT broker, as HOST[:PORT], or none" },
	[OPTION_USERNAME] = { "--username", GROUP_SETUP, STRING, "NAME",
		"the name to log in to the broker with" },
	[OPTION_PASSWORD_FILE] = { "--password-file", GROUP_SETUP, STRING, "FILE",
		"read the broker's password there" },
	[OPTION_WEB] = { "--web", GROUP_SETUP, STRING, "open|closed",
		"whether other machines can reach the web page" },
	[OPTION_WIZARD_FILE] = { "--wizard-file", GROUP_SETUP, STRING, "FILE",
		"install the wiring wizard's result; - is standard input" },
	[OPTION_REMOVE] = { "--remove", GROUP_SETUP, FLAG, "",
		"remove the panel" },
	[OPTION_UNTESTED] = { "--untested", GROUP_SETUP, FLAG, "",
		"neither light the panel nor try the broker" },
	[OPTION_YES] = { "--yes", GROUP_SETUP, FLAG, "",
		"ask nothing, and take the suggested answers" },
	/* clang-format on */
};

static const struct content_member *member_of_option(int option)
{
	return &content_members[option - OPTION_MEMBERS];
}

static void add_choice(struct spec *spec, const char *word)
{
	string_append(spec->placeholder, sizeof(spec->placeholder), "%s%s",
		      *spec->placeholder ? "|" : "", word);
}

static bool ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

/* The member scroll_ms is "--scroll-ms MS", and ttl_s is "--ttl SECONDS". */
static struct spec spec_of_member(const struct content_member *member)
{
	static const enum option_group groups[] = {
		[FOR_BOTH] = GROUP_CONTENT,
		[FOR_PAGES] = GROUP_PAGE,
		[FOR_NOTIFICATIONS] = GROUP_NOTIFICATION,
	};
	struct spec spec = { .group = groups[member->scope], .type = MEMBER, .help = member->help };
	bool in_seconds = ends_with(member->name, "_s");

	snprintf(spec.name, sizeof(spec.name), "--%.*s",
		 (int)strlen(member->name) - (in_seconds ? 2 : 0), member->name);
	for (char *dash = spec.name; (dash = strchr(dash, '_'));)
		*dash = '-';

	if (member->type == MEMBER_BOOL)
		spec.type = FLAG;
	else if (member->words)
		for (const char *const *word = member->words; *word; word++)
			add_choice(&spec, *word);
	else if (member_is_numeric(member))
		add_choice(&spec, in_seconds			   ? "SECONDS"
				  : ends_with(member->name, "_ms") ? "MS"
								   : "N");
	else
		add_choice(&spec, member->type == MEMBER_NAME ? "NAME" : "TEXT");
	return spec;
}

static const struct spec *spec_of(int option)
{
	static struct spec specs[OPTIONS];

	if (!specs[0].group) {
		memcpy(specs, own_specs, sizeof(own_specs));
		for (int i = OPTION_MEMBERS; member_of_option(i)->name; i++) {
			if (member_of_option(i)->makes)
				add_choice(&specs[OPTION_AS], member_of_option(i)->name);
			else
				specs[i] = spec_of_member(member_of_option(i));
		}
	}
	return &specs[option];
}

int option_find(const char *word)
{
	size_t length = strcspn(word, "=");

	for (int i = 0; i < OPTIONS; i++)
		if (spec_of(i)->group && strlen(spec_of(i)->name) == length &&
		    strncmp(word, spec_of(i)->name, length) == 0)
			return i;
	return -1;
}

const char *option_name(enum option option)
{
	return spec_of(option)->name;
}

enum outcome option_unknown(const char *word)
{
	char name[64];
	struct suggestion suggestion = { .word = name };

	/* The value stays out of the message, since --token=SECRET is a likely guess. */
	snprintf(name, sizeof(name), "%.*s", (int)strcspn(word, "="), word);
	for (int i = 0; i < OPTIONS; i++)
		if (spec_of(i)->group)
			suggestion_offer(&suggestion, spec_of(i)->name);
	return complain(BAD_USAGE, "unknown option %s%s", name,
			suggestion.best ? suggestion_phrase(&suggestion)
					: "; if it is text, put -- before it");
}

static json_object *parse_value(enum option option, const char *text, struct error *err)
{
	const struct spec *spec = spec_of(option);
	double number;
	long count;

	if (spec->type == MEMBER)
		return member_from_text(member_of_option(option), spec->name, text, err);
	if (spec->type == STRING)
		return json_object_new_string(text);
	if (spec->type == COUNT)
		return parse_long(spec->name, text, 1, INT32_MAX, &count, err) < 0
			       ? NULL
			       : json_object_new_int64(count);
	if (parse_double(spec->name, text, &number, err) < 0)
		return NULL;
	if (number >= SECONDS_MIN && number <= SECONDS_MAX)
		return json_new_number(number);
	error_set(err, ERROR_OUT_OF_RANGE, NULL, "%s must be from %g to %d, not %s", spec->name,
		  SECONDS_MIN, SECONDS_MAX, text);
	return NULL;
}

enum outcome option_take(struct options *options, enum option option, char ***words)
{
	const struct spec *spec = spec_of(option);
	const char *equals = strchr(*(*words)++, '=');
	json_object *value;
	struct error err;

	if (spec->type == FLAG && equals)
		return complain(BAD_USAGE, "%s takes no value", spec->name);
	if (spec->type != FLAG && !equals && !**words)
		return complain(BAD_USAGE, "%s needs a value: %s %s", spec->name, spec->name,
				spec->placeholder);

	if (spec->type == FLAG)
		value = json_object_new_boolean(true);
	else if (!(value = parse_value(option, equals ? equals + 1 : *(*words)++, &err)))
		return complain(BAD_USAGE, "%s", err.message);
	json_object_put(options->values[option]);
	options->values[option] = value;
	return DONE;
}

enum outcome options_check(const struct options *options, const char *command, unsigned groups)
{
	for (int i = 0; i < OPTIONS; i++)
		if (options->values[i] && !(spec_of(i)->group & (groups | GROUP_GENERAL)))
			return complain(BAD_USAGE,
					"%s does not take %s; see \"panelctl %s --help\"", command,
					spec_of(i)->name, command);
	return DONE;
}

void options_add_members(const struct options *options, json_object *content)
{
	for (int i = OPTION_MEMBERS; i < OPTIONS; i++)
		if (options->values[i])
			json_add(content, member_of_option(i)->name,
				 json_object_get(options->values[i]));
}

/* Prints text in the help's column, breaking it at spaces. The line holds column characters. */
static void print_wrapped(int column, char *text)
{
	for (char *word; (word = strsep(&text, " "));) {
		if (column + 1 + (int)strlen(word) >= LINE_WIDTH)
			column = printf("\n") - 1;
		column += printf("%*s%s", MAX(HELP_COLUMN - column, 1), "", word);
	}
	putchar('\n');
}

static void print_option_help(int option)
{
	const struct spec *spec = spec_of(option);
	json_object *initial =
		spec->type == MEMBER ? member_default(member_of_option(option)) : NULL;
	char *help =
		initial ? xasprintf("%s (default: %s)", spec->help, json_object_get_string(initial))
			: xstrdup(spec->help);
	int column = printf("  %s %s", spec->name, spec->placeholder);

	help[0] = (char)tolower((unsigned char)help[0]);
	print_wrapped(column < HELP_COLUMN ? column : LINE_WIDTH, help);
	json_object_put(initial);
	free(help);
}

void options_print_help(unsigned groups)
{
	for (int i = 0; i < OPTIONS; i++)
		if (spec_of(i)->group & groups)
			print_option_help(i);
}

void options_clear(struct options *options)
{
	for (int i = 0; i < OPTIONS; i++)
		json_object_put(options->values[i]);
}

const char *option_string(const struct options *options, enum option option, const char *variable)
{
	const char *text = variable ? getenv(variable) : NULL;

	if (options->values[option])
		return json_object_get_string(options->values[option]);
	return text && *text ? text : NULL;
}

double option_number(const struct options *options, enum option option, double otherwise)
{
	json_object *value = options->values[option];

	return value ? json_object_get_double(value) : otherwise;
}
