/* SPDX-License-Identifier: MIT */
#include "dialog.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "base/alloc.h"
#include "config/textfile.h"
#include "guard.h"
#include "leave.h"

#define WIDTH_MAX 80
#define ANSWER_SIZE 4096

static const struct options *options;
static bool is_taken[OPTIONS];
static enum option last_flag = NO_FLAG; /* that gave the last answer */

void dialog_start(const struct options *given)
{
	options = given;
}

static size_t line_width(void)
{
	struct winsize size = { 0 };

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	return size.ws_col ? MIN(size.ws_col, WIDTH_MAX) : WIDTH_MAX;
}

void say(const char *format, ...)
{
	size_t column = 0, width = line_width();
	char text[2048], *rest = text;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (const char *word; (word = strsep(&rest, " ")); column += strlen(word) + 1) {
		if (column && column + strlen(word) >= width) {
			putchar('\n');
			column = 0;
		}
		print(stdout, "%s%s", column ? " " : "", word);
	}
	putchar('\n');
	fflush(stdout);
}

void say_heading(const char *heading)
{
	const char *terminal = getenv("TERM");
	bool bold = isatty(STDOUT_FILENO) && terminal && strcmp(terminal, "dumb") != 0;

	printf(bold ? "\n\033[1m%s\033[0m\n" : "\n%s\n", heading);
}

const char *sudo_prefix(void)
{
	return getenv("SUDO_USER") ? "sudo " : "";
}

bool has_flag(enum option flag)
{
	return flag != NO_FLAG && options->values[flag] && !is_taken[flag];
}

const char *take_flag(enum option flag)
{
	if (!has_flag(flag))
		return NULL;
	is_taken[flag] = true;
	last_flag = flag;
	return option_string(options, flag, NULL);
}

bool will_ask(enum option flag)
{
	return !has_flag(flag) && !options->values[OPTION_YES];
}

static _Noreturn void go_unanswered(const char *question, enum option flag)
{
	give_up(BAD_USAGE, "no answer to \"%s\"%s%s", question, flag == NO_FLAG ? "" : "; give ",
		flag == NO_FLAG ? "" : option_name(flag));
}

/* A byte at a time, so that no later answer waits unseen in a buffer. False at the end of input. */
static bool read_line(char line[ANSWER_SIZE])
{
	struct pollfd inputs[] = { { .fd = STDIN_FILENO, .events = POLLIN },
				   { .fd = interruptions_fd(), .events = POLLIN } };
	size_t length = 0;
	char byte = 0;

	last_flag = NO_FLAG;
	fflush(stdout);
	while (byte != '\n') {
		TEMP_FAILURE_RETRY(poll(inputs, ARRAY_SIZE(inputs), -1));
		leave_if_interrupted();
		if (read(STDIN_FILENO, &byte, 1) != 1) {
			putchar('\n');
			return false;
		}
		if (byte != '\n' && byte != '\r' && length < ANSWER_SIZE - 1)
			line[length++] = byte;
	}
	line[length] = '\0';
	if (!isatty(STDIN_FILENO))
		putchar('\n');
	return true;
}

static const char *prompt(enum option flag, const char *question, const char *hint)
{
	static char line[ANSWER_SIZE];

	if (hint && *hint)
		print(stdout, "%s [%s] ", question, hint);
	else
		print(stdout, "%s ", question);
	if (!read_line(line))
		go_unanswered(question, flag);
	return trim_blanks(line);
}

const char *ask(enum option flag, const char *question, const char *suggested)
{
	const char *answer = take_flag(flag);

	if (answer)
		return answer;
	if (!will_ask(flag) && !suggested)
		go_unanswered(question, flag);
	answer = will_ask(flag) ? prompt(flag, question, suggested) : "";
	while (!*answer && !suggested)
		answer = prompt(flag, question, NULL);
	return *answer ? answer : suggested;
}

bool ask_yes(const char *question, bool suggested)
{
	static const char *const words[] = { "y", "n", "yes", "no", NULL };

	while (will_ask(NO_FLAG)) {
		const char *answer = prompt(OPTION_YES, question, suggested ? "Y/n" : "y/N");
		struct error err;
		int word = parse_word("the answer", answer, words, &err);

		if (!*answer)
			break;
		if (word >= 0)
			return word % 2 == 0;
		say("Type y for yes or n for no.");
	}
	return suggested;
}

static void restore_terminal(void *settings)
{
	tcsetattr(STDIN_FILENO, TCSANOW, settings);
}

char *ask_secret(const char *question, enum option instead)
{
	struct termios usual, quiet;
	struct guard *guard = NULL;
	char line[ANSWER_SIZE];

	if (!will_ask(NO_FLAG))
		go_unanswered(question, instead);
	if (tcgetattr(STDIN_FILENO, &usual) == 0) {
		guard = guard_start(restore_terminal, &usual);
		quiet = usual;
		quiet.c_lflag = (quiet.c_lflag & ~ECHO) | ECHONL;
		tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
	}
	print(stdout, "%s ", question);
	if (!read_line(line))
		go_unanswered(question, instead);
	guard_undo(guard);
	return xstrdup(line);
}

void refuse_answer(const char *format, ...)
{
	char cause[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	if (last_flag != NO_FLAG)
		give_up(BAD_USAGE, "%s: %s", option_name(last_flag), cause);
	if (!will_ask(NO_FLAG))
		give_up(BAD_USAGE, "%s", cause);
	say("%s", cause);
}

void menu_add(struct menu *menu, int value, const char *format, ...)
{
	va_list args;

	if (menu->count == MENU_MAX)
		return;
	va_start(args, format);
	vsnprintf(menu->items[menu->count].text, sizeof(menu->items[0].text), format, args);
	va_end(args);
	menu->items[menu->count++].value = value;
}

int menu_ask(const struct menu *menu, enum option flag, const char *question)
{
	char suggested[12];
	struct error err;
	long number;

	snprintf(suggested, sizeof(suggested), "%u", menu->suggested);
	if (will_ask(NO_FLAG)) {
		putchar('\n');
		for (unsigned i = 0; i < menu->count; i++)
			print_line(" %2u  %s", i + 1, menu->items[i].text);
		putchar('\n');
	}
	while (parse_long("the answer", ask(flag, question, menu->suggested ? suggested : NULL), 1,
			  menu->count, &number, &err) < 0)
		refuse_answer("Type a number from 1 to %u.", menu->count);
	return menu->items[number - 1].value;
}
