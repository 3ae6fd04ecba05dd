/* SPDX-License-Identifier: MIT */
#include "sketch.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/reader.h"
#include "leave.h"

/* What a reader of the file would ask about a line. */
static const struct {
	const char *key, *comment;
} comments[] = {
	{ "board", "Which LED is where. \"panelctl boards\" lists the built-in boards." },
	{ "chip", "The chip that drives the LEDs." },
	{ "clk", "The GPIO lines that the module's wires go to." },
	{ "i2c", "The I2C adapter that the module is on." },
	{ "spi", "The SPI device that the module is on." },
	{ "device", "The serial port that the module is on." },
	{ "dio_mode", "The module did not answer at full speed." },
	{ "keys", "Whether the chip's keys are read." },
	{ "ack", "Whether paneld waits for the chip to acknowledge each byte." },
	{ "key_events", "Key presses have the names that Home Assistant uses." },
};

static const char ending[] =
	"\n"
	"; \"man paneld.ini\" lists what else a panel can have, such as:\n"
	";brightness_schedule = 07:00 80, 22:30 10\n"
	"; To keep this file in setup's care, put such lines in a file of your own in\n"
	"; this folder, under the same heading. Then run \"systemctl reload paneld\".\n";

void sketch_init(struct sketch *sketch, const char *name)
{
	*sketch = (struct sketch){ .layout = json_object_new_object(),
				   .wires = json_object_new_object() };
	snprintf(sketch->name, sizeof(sketch->name), "%s", name);
}

void sketch_clear(struct sketch *sketch)
{
	json_object_put(sketch->layout);
	json_object_put(sketch->wires);
	json_object_put(sketch->own_board);
}

void ini_lines_set(json_object *lines, const char *key, const char *value)
{
	json_object_object_add(lines, key, json_object_new_string(value));
}

const char *ini_lines_get(json_object *lines, const char *key)
{
	return json_object_get_string(json_object_object_get(lines, key));
}

void ini_line_print(FILE *out, const char *key, const char *value)
{
	const char *quote = strchr(value, '"') ? "'" : "\"";

	if (!strpbrk(value, ";#'\""))
		quote = "";
	fprintf(out, "%s = %s%s%s\n", key, quote, value, quote);
}

static void keep_first_problem(void *context, const char *problem)
{
	struct error *err = context;
	const char *cause = strncmp(problem, "<text>", 6) == 0 ? strstr(problem, ": ") : NULL;

	if (!*err->message)
		error_set(err, ERROR_INVALID_VALUE, NULL, "%s", cause ? cause + 2 : problem);
}

static void take_sections(struct sketch *sketch, const struct section *panel,
			  const struct section *board)
{
	json_object *wires = json_object_new_object();

	json_object_put(sketch->layout);
	json_object_put(sketch->own_board);
	sketch->layout = json_object_new_object();
	sketch->own_board = board ? json_object_new_object() : NULL;
	for (size_t i = 0; board && i < board->entry_count; i++)
		ini_lines_set(sketch->own_board, board->entries[i].key, board->entries[i].value);
	for (size_t i = 0; i < panel->entry_count; i++) {
		const struct ini_entry *entry = &panel->entries[i];

		if (strcmp(entry->key, "key_events") != 0)
			ini_lines_set(ini_key_find(wiring_keys, entry->key) ? wires
									    : sketch->layout,
				      entry->key, entry->value);
	}
	if (json_object_object_length(wires)) {
		json_object_put(sketch->wires);
		sketch->wires = json_object_get(wires);
	}
	json_object_put(wires);
}

int sketch_read(struct sketch *sketch, const char *path, const char *text, char found[NAME_SIZE],
		struct error *err)
{
	struct problems problems = { 0 };
	struct document document = { .problems = &problems };
	const struct section *panel = NULL, *board = NULL;
	const struct ini_entry *board_name;

	*err->message = '\0';
	ini_read_one(&document, path, text, text ? strlen(text) : 0);
	problems_flush(&problems, keep_first_problem, err);
	for (size_t i = 0; i < document.section_count; i++)
		if (document.sections[i]->kind == SECTION_PANEL)
			panel = document.sections[i];
	if (panel && (board_name = section_find(panel, "board")))
		board = document_find(&document, SECTION_BOARD, board_name->value);

	if (!panel || document.section_count != (board ? 2 : 1))
		keep_first_problem(err,
				   "it must hold one [panel], and at most the [board] of that");
	if (panel && !*err->message) {
		take_sections(sketch, panel, board);
		if (found)
			snprintf(found, NAME_SIZE, "%s", panel->name);
	}
	document_clear(&document);
	return *err->message ? -1 : 0;
}

void sketch_set_layout(struct sketch *sketch, const char *lines)
{
	char *text = xasprintf("[panel new]\n%s\n", lines);
	struct error err;

	if (sketch_read(sketch, "<text>", text, NULL, &err) < 0)
		give_up(BAD_USAGE, "%s", err.message);
	sketch->needs_wizard = false;
	free(text);
}

static void print_line_of_panel(FILE *out, const char *key, const char *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(comments); i++)
		if (strcmp(comments[i].key, key) == 0)
			fprintf(out, "; %s\n", comments[i].comment);
	ini_line_print(out, key, value);
}

static void print_lines(FILE *out, json_object *lines,
			void (*print_one)(FILE *out, const char *key, const char *value))
{
	json_object_object_foreach(lines, key, value)
		print_one(out, key, json_object_get_string(value));
}

static char *text_of(const struct sketch *sketch, bool wired, bool has_keys)
{
	char *text;
	size_t size;
	FILE *out = check_alloc(open_memstream(&text, &size));

	if (sketch->own_board) {
		fprintf(out, "; What the wiring wizard found.\n[board %s]\n",
			ini_lines_get(sketch->layout, "board"));
		print_lines(out, sketch->own_board, ini_line_print);
		fputc('\n', out);
	}
	fprintf(out, "[panel %s]\n", *sketch->name ? sketch->name : "new");
	print_lines(out, sketch->layout, print_line_of_panel);
	if (wired)
		print_lines(out, sketch->wires, print_line_of_panel);
	else
		ini_line_print(out, "simulated", "yes");
	if (has_keys)
		print_line_of_panel(out, "key_events", "standard");
	fputs(ending, out);
	fclose(out);
	return text;
}

char *sketch_text(const struct sketch *sketch)
{
	struct error err;
	struct config *config = sketch_load(sketch, false, &err);
	bool has_keys = config && config->panels[0].board.key_count;

	config_free(config);
	return text_of(sketch, true, has_keys);
}

struct config *sketch_load(const struct sketch *sketch, bool wired, struct error *err)
{
	char *text = text_of(sketch, wired, false);
	struct config_request request = { .text = text,
					  .text_size = strlen(text),
					  .report = keep_first_problem,
					  .context = err };
	struct config *config;

	*err->message = '\0';
	config = config_load(&request);
	free(text);
	return config;
}

const struct chip *sketch_chip(const struct sketch *sketch)
{
	struct error err;
	struct config *config = sketch_load(sketch, false, &err);
	const struct chip *chip;

	if (!config)
		give_up(BAD_USAGE, "%s", err.message);
	chip = config->panels[0].board.chip;
	config_free(config);
	return chip;
}
