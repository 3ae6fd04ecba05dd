/* SPDX-License-Identifier: MIT */
#pragma once

#include "display/members.h"
#include "output.h"

enum option {
	OPTION_URL,
	OPTION_TOKEN_FILE,
	OPTION_CA_FILE,
	OPTION_TIMEOUT,
	OPTION_JSON,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_AS,
	OPTION_COUNT,
	OPTION_STEP,
	OPTION_BOARD,
	OPTION_DIGITS,
	OPTION_OPENVFD,
	OPTION_WIRES,
	OPTION_ADDRESS,
	OPTION_BROKER,
	OPTION_USERNAME,
	OPTION_PASSWORD_FILE,
	OPTION_WEB,
	OPTION_WIZARD_FILE,
	OPTION_REMOVE,
	OPTION_UNTESTED,
	OPTION_YES,
	OPTION_MEMBERS, /* from here on, one for each row of content_members[] */
	OPTIONS = OPTION_MEMBERS + MEMBERS_MAX,
};

/* Each command takes the general options, and the groups that it names. */
enum option_group {
	GROUP_GENERAL = 1 << 0,
	GROUP_KIND = 1 << 1,
	GROUP_CONTENT = 1 << 2,
	GROUP_PAGE = 1 << 3,
	GROUP_NOTIFICATION = 1 << 4,
	GROUP_STREAM = 1 << 5,
	GROUP_TEST = 1 << 6,
	GROUP_SETUP = 1 << 7,
};

/* An option's value as JSON, or NULL if it was not given. */
struct options {
	json_object *values[OPTIONS];
};

/* word is "--name" or "--name=value". Returns the option, or -1. */
int option_find(const char *word);
const char *option_name(enum option option);
enum outcome option_unknown(const char *word);
/* Takes an option, and its value if that is the next word, from words that end with NULL. */
enum outcome option_take(struct options *options, enum option option, char ***words);

enum outcome options_check(const struct options *options, const char *command, unsigned groups);
/* Adds the options that are members of the API's content. */
void options_add_members(const struct options *options, json_object *content);
void options_print_help(unsigned groups);
void options_clear(struct options *options);

/* The option, else the environment variable if there is one and it is not empty, else NULL. */
const char *option_string(const struct options *options, enum option option, const char *variable);
double option_number(const struct options *options, enum option option, double otherwise);
