/* SPDX-License-Identifier: MIT */
#include "config/reader.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "base/parse.h"
#include "config/textfile.h"
#include "config/value.h"
#include "config/vocabulary.h"

/* No message here quotes a line, because a malformed one may hold a secret. */

#define ENTRIES_MAX 512 /* in a section; more than any chip has LEDs and keys */

struct reader {
	struct document *document;
	char *line;
	struct place place;
	struct section *section; /* NULL before the first heading, and under a bad one */
	bool told_no_section;	 /* the reason why section is NULL has been reported */
	bool after_secret;	 /* the line before gave a token or a password */
};

#define complain(reader, ...) \
	problem_add((reader)->document->problems, (reader)->place, __VA_ARGS__)

static const char *const secret_keys[] = { "token", "password", NULL };

/* A mistyped word counts as the one meant, so that its section still gets checked. */
static int find_kind(struct reader *reader, const char *word, bool quiet)
{
	struct suggestion suggestion = { .word = word };
	int meant = -1;

	for (int kind = 0; kind < SECTION_KINDS; kind++) {
		if (strcmp(word, section_words[kind]) == 0)
			return kind;
		suggestion_offer(&suggestion, section_words[kind]);
		if (suggestion.best == section_words[kind])
			meant = kind;
	}
	if (!quiet)
		complain(reader, "unknown section \"%.64s\"%s", word,
			 meant >= 0 ? suggestion_phrase(&suggestion)
				    : "; there are [daemon], [http], [mqtt], [board NAME], "
				      "[panel NAME], [page PANEL.NAME] and [icon PANEL.NAME]");
	return meant;
}

static void enter_section(struct reader *reader, enum section_kind kind, const char *name)
{
	struct section *section;

	if (kind < SECTION_BOARD && *name) {
		complain(reader, "[%s] takes no name", section_words[kind]);
		name = "";
	}
	section = document_open(reader->document, kind, name, reader->place);
	/* The shipped file has bare [http] and [mqtt] headings, and people paste below them. */
	if (section->reopened.file_order == reader->place.file_order &&
	    (kind >= SECTION_BOARD || section->entry_count))
		complain(reader, "[%s%s%.70s] is given twice, first on line %u",
			 section_words[kind], *name ? " " : "", name, section->reopened.line);
	section->reopened = reader->place;
	reader->section = section;
}

static void read_heading(struct reader *reader, char *text)
{
	char *close = strchrnul(text, ']'), *name, *gap;
	bool closed = *close, malformed = !closed || !is_comment(skip_blanks(close + 1));
	int kind;

	if (malformed)
		complain(reader, closed ? "only a comment may follow a [section] on its line"
					: "the [section] lacks its closing ]");
	*close = '\0';
	lower_case(text);
	text = trim_blanks(text);
	gap = find_blank(text);
	name = skip_blanks(gap);
	*gap = '\0';
	if (!closed)
		*find_blank(name) = '\0';

	reader->section = NULL;
	reader->told_no_section = true;
	kind = find_kind(reader, text, malformed);
	if (kind >= 0)
		enter_section(reader, kind, malformed && kind < SECTION_BOARD ? "" : name);
	reader->after_secret = false;
}

/* The entry to fill in, or NULL if this line is not to count. */
static struct ini_entry *place_entry(struct reader *reader, const char *key, bool faulty)
{
	struct section *section = reader->section;
	struct ini_entry *entry = section_find(section, key);

	if (entry && entry->place.file_order == reader->place.file_order) {
		/* If the heading is repeated too, that has been reported already. */
		if (!faulty && !entry->faulty && entry->place.line > section->reopened.line)
			complain(reader, "%.64s is given twice, first on line %u",
				 entry->may_be_secret ? "this key" : key, entry->place.line);
		return NULL;
	}
	if (entry) {
		free(entry->value);
		free(entry->cut_off);
		*entry = (struct ini_entry){ .key = entry->key, .overrides = true };
		return entry;
	}
	if (section->entry_count == ENTRIES_MAX) {
		complain(reader, "a section can have at most %d keys", ENTRIES_MAX);
		reader->section = NULL;
		return NULL;
	}
	section->entries =
		xreallocarray(section->entries, section->entry_count + 1, sizeof(*entry));
	entry = &section->entries[section->entry_count++];
	*entry = (struct ini_entry){ .key = xstrdup(key) };
	return entry;
}

/* The key is the line's first word. value is NULL if the line has been reported as faulty. */
static void add_entry(struct reader *reader, const struct value *value)
{
	struct ini_entry *entry = NULL;
	char *key = reader->line;
	bool is_secret = false;

	key[strcspn(key, "=:")] = '\0';
	*find_blank(key) = '\0';
	lower_case(key);
	for (const char *const *secret = secret_keys; *secret; secret++)
		is_secret |= strcmp(key, *secret) == 0;
	if (reader->section)
		entry = place_entry(reader, key, !value);
	else if (value && !reader->told_no_section)
		complain(reader, "this key comes before any [section], such as [panel NAME]");
	reader->told_no_section |= value != NULL;

	if (entry) {
		entry->value = xstrdup(value ? value->text : "");
		entry->cut_off = xstrdup(value ? value->cut_off : "");
		if (!is_secret)
			replace_no_break_spaces(entry->value);
		entry->place = reader->place;
		entry->comment = value ? value->comment : COMMENT_CERTAIN;
		entry->faulty = !value;
		/* The "key" may be a secret that wrapped onto this line, or padded base64. */
		entry->may_be_secret = reader->after_secret || entry->value[0] == '=';
	}
	reader->after_secret = is_secret;
}

/* The line still counts as a faulty entry, so that its key is not also reported as missing. */
static void reject_line(struct reader *reader, const char *cause)
{
	complain(reader, "%s", cause);
	add_entry(reader, NULL);
}

/* Finds "port = 1883 password = x", where an error about the port would quote the password. */
static bool swallows_secret(const char *value)
{
	for (const char *word = value; *(word = skip_blanks(find_blank(word)));)
		for (const char *const *key = secret_keys; *key; key++)
			if (strncasecmp(word, *key, strlen(*key)) == 0 &&
			    *skip_blanks(word + strlen(*key)) == '=')
				return true;
	return false;
}

static void read_entry(struct reader *reader)
{
	char *key = reader->line, *separator = key + strcspn(key, "=:");
	struct value value;
	struct error err;

	if (separator == key || !*separator || skip_blanks(find_blank(key)) < separator)
		reject_line(reader, "expected \"key = value\", a [section] or a comment");
	else if (value_unwrap(separator + 1, &value, &err) < 0)
		reject_line(reader, err.message);
	else if (reader->section && reader->section->kind < SECTION_BOARD &&
		 swallows_secret(value.text))
		reject_line(reader, "each key needs a line of its own");
	else
		add_entry(reader, &value);
}

static void read_lines(struct document *document, struct textfile *file, struct place place)
{
	struct reader reader = { .document = document, .place = place };

	while (!problems_full(document->problems) && textfile_next(file)) {
		reader.line = file->line;
		reader.place.line = file->number;
		if (file->is_latin_1 && !is_comment(file->line))
			log_warning("%s:%u: read as Latin-1, which may be wrong; save it as UTF-8",
				    place.file, file->number);
		if (is_comment(file->line))
			reader.after_secret = false;
		else if (!file->is_text)
			reject_line(&reader,
				    "the line has bytes that are not text; save it as UTF-8");
		else if (file->line[0] == '[')
			read_heading(&reader, file->line + 1);
		else
			read_entry(&reader);
	}
}

static struct place add_file(struct document *document, const char *name)
{
	char *copy = xstrdup(name);

	document->files = xreallocarray(document->files, document->file_count + 1, sizeof(char *));
	document->files[document->file_count++] = copy;
	return (struct place){ .file = copy, .file_order = document->file_count };
}

bool ini_read_one(struct document *document, const char *name, const char *text, size_t size)
{
	struct place place = add_file(document, name);
	struct textfile file;
	struct error err;

	if ((text ? textfile_open_memory(&file, text, size, &err)
		  : textfile_open(&file, name, &err)) < 0) {
		problem_add(document->problems, place, "%s", err.message);
		return false;
	}
	read_lines(document, &file, place);
	textfile_close(&file);
	return true;
}

static int is_drop_in(const struct dirent *file)
{
	return fnmatch("*.ini", file->d_name, FNM_PERIOD | FNM_CASEFOLD) == 0;
}

/* Not alphasort(): which file wins must not depend on the locale. */
static int compare_names(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static bool read_drop_ins(struct document *document, const char *directory)
{
	struct dirent **files;
	int count = scandir(directory, &files, is_drop_in, compare_names), error = errno;
	bool complete = true;

	if (count < 0 && error == ENOENT)
		return true;
	if (count < 0) {
		problem_add(document->problems, add_file(document, directory),
			    "cannot read the directory: %s", strerror(error));
		return false;
	}
	for (int i = 0; i < count; i++) {
		char *path = xasprintf("%s/%s", directory, files[i]->d_name);

		complete &= ini_read_one(document, path, NULL, 0);
		free(path);
		free(files[i]);
	}
	free(files);
	return complete;
}

bool ini_read_files(struct document *document, const char *path)
{
	char *directory = path_beside(path, "conf.d");
	bool complete = ini_read_one(document, path, NULL, 0) && read_drop_ins(document, directory);

	free(directory);
	return complete;
}
