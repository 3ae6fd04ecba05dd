/* SPDX-License-Identifier: MIT */
#pragma once

#include "../options.h"

/*
 * What setup says and asks. A question's flag answers it once, in place of the user, and --yes
 * takes the suggested answer to all the others. A question that gets no answer ends the program.
 */

#define NO_FLAG OPTIONS
#define MENU_MAX 32

void dialog_start(const struct options *given);

/* A paragraph, broken to fit the terminal. */
void say(const char *format, ...) PRINTF(1, 2);
/* Begins a new part of the conversation. */
void say_heading(const char *heading);
/* What goes before a command that needs root: "sudo ", unless the user has logged in as root. */
const char *sudo_prefix(void);

/* Whether a flag was given, and has not answered its question yet. */
bool has_flag(enum option flag);
/* The value of such a flag, or NULL. It has then answered. */
const char *take_flag(enum option flag);
/* Whether the question will be put to the user, who then needs its explanation. */
bool will_ask(enum option flag);

/* Enter gives suggested, unless that is NULL. The answer lasts until the next question. */
const char *ask(enum option flag, const char *question, const char *suggested);
bool ask_yes(const char *question, bool suggested);
/* Shows nothing of what is typed. To free(). */
char *ask_secret(const char *question, enum option instead);
/* Says why the last answer will not do. If it was not typed, that is the end. */
void refuse_answer(const char *format, ...) PRINTF(1, 2);

/* Numbered choices. Start from a zeroed one. */
struct menu {
	struct {
		int value;
		char text[160];
	} items[MENU_MAX];
	unsigned count;
	unsigned suggested; /* counted from 1, or 0 */
};

void menu_add(struct menu *menu, int value, const char *format, ...) PRINTF(3, 4);
/* Returns the value of the item chosen. flag is only named, to a script that gives no answer. */
int menu_ask(const struct menu *menu, enum option flag, const char *question);
