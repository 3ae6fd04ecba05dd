/* SPDX-License-Identifier: MIT */
/* The commands that show something. It always goes as JSON, so that any text stays text. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/parse.h"
#include "base/utf8.h"
#include "commands.h"
#include "config/textfile.h"

#define LINE_SIZE 8192 /* room for the longest text that the daemon takes */

struct target {
	const struct call *call;
	const char *resource;
	enum content_kind kind;
};

static enum outcome show(const struct target *target, const char *text, size_t size)
{
	const struct content_member *member = member_of_kind(target->kind);
	bool keeps_blanks = member->type == MEMBER_STRING || member->type == MEMBER_CLOCK;
	json_object *content, *value;
	enum outcome outcome;
	struct error err;
	char *copy;

	if (utf8_length(text, size) < 0)
		return complain(BAD_USAGE, "the text is not UTF-8; convert it with iconv");
	copy = xstrdup(text);
	value = member_from_text(member, member->name, keeps_blanks ? copy : trim_blanks(copy),
				 &err);
	free(copy);
	if (!value)
		return complain(BAD_USAGE, "%s", err.message);

	content = json_object_new_object();
	json_add(content, member->name, value);
	options_add_members(target->call->options, content);
	outcome = session_command(target->call->session, target->call->panel, target->resource,
				  json_text(content));
	json_object_put(content);
	return outcome;
}

/*
 * Returns the line's size, LINE_SIZE if it was cut, or -1 at the end. A CR ends a line at once, as
 * progress meters need.
 */
static ssize_t read_line(char line[LINE_SIZE], bool *after_cr)
{
	ssize_t size = 0;
	int byte = getchar();

	if (byte == '\n' && *after_cr)
		byte = getchar();
	for (; byte != EOF && byte != '\n' && byte != '\r'; byte = getchar()) {
		if (size < LINE_SIZE)
			line[size++] = (char)byte;
	}
	line[MIN(size, LINE_SIZE - 1)] = '\0';
	*after_cr = byte == '\r';
	return byte == EOF && size == 0 ? -1 : size;
}

static enum outcome show_line(const struct target *target, const char *line, size_t size)
{
	if (size == LINE_SIZE)
		return complain(BAD_USAGE, "the line is too long for a panel");
	utf8_skip_bom(&line, &size);
	if (!size || (target->kind != CONTENT_TEXT && skip_blanks(line) == line + size))
		return DONE;
	return show(target, line, size);
}

/* UTF-16 or UTF-32: a byte-order mark, or the NULs that pad ASCII. */
static bool looks_wide(const char *line, size_t size)
{
	return (unsigned char)line[0] >= 0xfe || strlen(line) < MIN(size, LINE_SIZE - 1);
}

/* A feed may run for months, so neither a bad line nor a restart of the daemon ends it. */
static enum outcome show_input(const struct target *target)
{
	enum outcome last_failure = DONE;
	bool after_cr = false, has_worked = false;
	char line[LINE_SIZE];
	ssize_t size;

	for (unsigned long number = 1; (size = read_line(line, &after_cr)) >= 0; number++) {
		enum outcome outcome;

		/* Some of its later lines would pass for UTF-8, and show as nonsense. */
		if (number == 1 && looks_wide(line, size))
			return complain(FAILED, "the input is not UTF-8; convert it with iconv");
		remark_on_line(number);
		outcome = show_line(target, line, size);
		remark_on_line(0);
		if (outcome == DENIED || outcome == NOT_FOUND ||
		    (outcome == UNREACHABLE && !has_worked))
			return outcome;
		if (outcome != DONE)
			last_failure = outcome == BAD_USAGE ? FAILED : outcome;
		has_worked |= outcome == DONE && size > 0;
	}
	if (ferror(stdin))
		return complain(FAILED, "cannot read standard input: %s", strerror(errno));
	return last_failure;
}

static enum outcome find_kind(const char *name, enum content_kind *kind)
{
	enum outcome outcome;
	char *kinds;

	for (*kind = CONTENT_TEXT; *kind < CONTENT_KINDS; ++*kind)
		if (strcasecmp(name, member_of_kind(*kind)->name) == 0)
			return DONE;
	kinds = kind_names(~0U);
	outcome = complain(BAD_USAGE, "--as must be %s, not \"%.64s\"", kinds, name);
	free(kinds);
	return outcome;
}

static enum outcome run_content(const struct call *call, const char *resource,
				enum content_kind kind)
{
	const char *as = option_string(call->options, OPTION_AS, NULL);
	struct target target = { call, resource, kind };

	if (as && find_kind(as, &target.kind) != DONE)
		return BAD_USAGE;
	if (strcmp(call->value, "-") == 0 && !call->is_literal)
		return show_input(&target);
	return show(&target, call->value, strlen(call->value));
}

enum outcome run_page(const struct call *call)
{
	char *resource = xasprintf("pages/%s", call->name ? call->name : "main");
	enum outcome outcome = run_content(call, resource, CONTENT_TEXT);

	free(resource);
	return outcome;
}

enum outcome run_number(const struct call *call)
{
	return run_content(call, "text", CONTENT_NUMBER);
}

enum outcome run_notify(const struct call *call)
{
	return run_content(call, "notify", CONTENT_TEXT);
}
