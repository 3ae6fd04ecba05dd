/* SPDX-License-Identifier: MIT */
#include "modules.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "box.h"
#include "config/openvfd/import.h"
#include "dialog.h"
#include "machine/box.h"

/* The modules as their owners know them, the commonest first. */
static const struct module {
	const char *board;
	const char *description;
	const char *lines; /* for one that is no built-in board */
} modules[] = {
	/* clang-format off */
	{ "tm1637-clock", "4 digits with a colon, marked TM1637", NULL },
	{ "tm1637-decimal", "4 digits with dots, marked TM1637", NULL },
	{ "tm1637-6digit", "6 digits with dots, marked TM1637", NULL },
	{ "led-and-key", "8 digits, 8 LEDs and 8 keys, marked LED&KEY", NULL },
	{ "jy-lkm1638", "8 digits, 8 two-colour LEDs and 8 keys, marked JY-LKM1638", NULL },
	{ "qyf-tm1638", "8 digits and 16 keys, marked QYF-TM1638", NULL },
	{ "max7219-8digit", "8 digits, marked MAX7219", NULL },
	{ "weact-tm1652", "4 digits with a colon and three wires, marked WeAct or TM1652", NULL },
	{ "adafruit-7seg", "4 digits with a colon, Adafruit 0.56 inch backpack", NULL },
	{ "adafruit-7seg-large", "4 large digits with a colon, Adafruit 1.2 inch backpack", NULL },
	{ "adafruit-14seg", "4 letters, Adafruit backpack, Four Letter pHAT or Rainbow HAT", NULL },
	{ "sparkfun-alphanumeric", "4 letters with a colon, SparkFun Qwiic Alphanumeric", NULL },
	/* These look like one above, so they are only offered after a wrong picture. */
	{ "qyf-tm1638-swapped", "8 digits and 16 keys, marked QYF-TM1638 Ver 1.0", NULL },
	{ "tm1637", "6 digits with dots, marked TM1637, wired in the other order",
	  "chip = tm1637\ndigits = 6\nkeys = no" },
	/* clang-format on */
};

#define LOOK_ALIKES 2

/* Menu values. Those from 0 up are indexes. */
enum {
	KEEP = -1,
	OPENVFD = -2,
	BARE_CHIP = -3,
	WIZARD = -4,
	GO_BACK = -5,
};

static const struct module *module_named(const char *board)
{
	for (size_t i = 0; i < ARRAY_SIZE(modules); i++)
		if (same_string(modules[i].board, board))
			return &modules[i];
	return NULL;
}

const char *module_description(const struct panel_config *panel)
{
	const struct module *module = module_named(panel->board_name);

	if (module)
		return module->description;
	return panel->board_name ? panel->board_name : panel->board.chip->name;
}

static void set_board(struct sketch *sketch, const char *board)
{
	const struct module *module = module_named(board);

	sketch_set_layout(sketch, module && module->lines ? module->lines : "");
	if (!module || !module->lines)
		ini_lines_set(sketch->layout, "board", board);
}

static bool is_valid(const struct sketch *sketch, struct error *err)
{
	struct config *config = sketch_load(sketch, false, err);
	bool valid = config;

	config_free(config);
	return valid;
}

static void set_bare_chip(struct sketch *sketch, const struct chip *chip)
{
	struct error err;

	sketch_set_layout(sketch, "");
	ini_lines_set(sketch->layout, "chip", chip->name);
	for (;;) {
		ini_lines_set(sketch->layout, "digits",
			      ask(OPTION_DIGITS, "How many digits does it have?", "4"));
		if (is_valid(sketch, &err))
			return;
		refuse_answer("%s.", err.message);
	}
}

static void ask_chip(struct sketch *sketch)
{
	const struct chip *chip;
	struct error err;

	while (!(chip = chip_find(
			 ask(NO_FLAG, "What is printed on the chip, such as TM1628?", NULL), &err)))
		refuse_answer("%s", err.message);
	set_bare_chip(sketch, chip);
}

static int import_openvfd(struct sketch *sketch, const char *path, struct error *err)
{
	char *text;
	size_t size;
	FILE *out = check_alloc(open_memstream(&text, &size));
	int result = openvfd_import(path, out, err);

	fclose(out);
	if (result == 0)
		result = sketch_read(sketch, "<text>", text, NULL, err);
	if (result == 0 && !has_flag(OPTION_WIRES))
		result = box_check_numbering(sketch, err);
	free(text);
	return result;
}

static void ask_openvfd(struct sketch *sketch)
{
	struct error err;

	if (will_ask(OPTION_OPENVFD))
		say("A vfd.conf is the file that the OpenVFD driver of CoreELEC, LibreELEC and "
		    "Armbian needs for your box. It says which pins the front panel is on.");
	while (import_openvfd(sketch, ask(OPTION_OPENVFD, "Where is your box's vfd.conf?", NULL),
			      &err) < 0)
		refuse_answer("%s", err.message);
	sketch->has_fixed_wires = true;
}

/* A box's board brings its own pins. */
static void use_box(struct sketch *sketch, const struct box *box)
{
	set_board(sketch, box->board);
	json_object_put(sketch->wires);
	sketch->wires = json_object_new_object();
	sketch->has_fixed_wires = true;
}

static bool offer_box(struct sketch *sketch, const struct box *box)
{
	size_t count;
	struct builtin_board *boards = builtin_boards(&count);

	for (size_t i = 0; i < count; i++)
		if (strcmp(boards[i].name, box->board) == 0)
			say("paneld knows this machine's front panel (%s).", boards[i].description);
	builtin_boards_free(boards, count);
	if (!ask_yes("Set up the front panel?", true))
		return false;
	use_box(sketch, box);
	return true;
}

static void take_board_flag(struct sketch *sketch, const char *name, const struct box *box)
{
	struct error err;
	const struct chip *chip = chip_find(name, &err);

	if (chip)
		set_bare_chip(sketch, chip);
	else if (box && strcmp(box->board, name) == 0)
		use_box(sketch, box);
	else
		set_board(sketch, name);
	if (!is_valid(sketch, &err))
		refuse_answer("%s", err.message);
}

static int ask_module(const struct sketch *sketch)
{
	struct error err;
	struct config *present = sketch_load(sketch, false, &err);
	struct menu menu = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(modules) - LOOK_ALIKES; i++) {
		menu_add(&menu, (int)i, "%s", modules[i].description);
		if (present && same_string(present->panels[0].board_name, modules[i].board))
			menu.suggested = menu.count;
	}
	menu_add(&menu, OPENVFD, "The front of a TV box, from its OpenVFD file (vfd.conf)");
	menu_add(&menu, BARE_CHIP, "Something else, by the name on its chip");
	if (present && !menu.suggested) {
		menu_add(&menu, KEEP, "The same as now (%s)", module_description(present->panels));
		menu.suggested = menu.count;
	}
	config_free(present);
	return menu_ask(&menu, OPTION_BOARD, "Which number is yours?");
}

void choose_module(struct sketch *sketch, const struct config *config)
{
	const struct box *box = box_front_is_taken(config, sketch->name) ? NULL : box_detect();
	const char *flag = take_flag(OPTION_BOARD);
	bool is_new = !json_object_object_length(sketch->layout);
	int choice;

	sketch->has_fixed_wires = false;
	if (flag) {
		take_board_flag(sketch, flag, box);
		return;
	}
	if (will_ask(OPTION_OPENVFD))
		say_heading("The module");
	if (has_flag(OPTION_OPENVFD))
		choice = OPENVFD;
	else if (box && (is_new || !json_object_object_length(sketch->wires)) &&
		 offer_box(sketch, box))
		return;
	else
		choice = ask_module(sketch);

	if (choice == OPENVFD)
		ask_openvfd(sketch);
	else if (choice == BARE_CHIP)
		ask_chip(sketch);
	else if (choice != KEEP)
		set_board(sketch, modules[choice].board);
}

static void spell_out_box(struct sketch *sketch)
{
	struct error err;
	struct config *config = sketch_load(sketch, true, &err);

	if (config)
		box_spell_out(config->panels, sketch->wires);
	config_free(config);
}

bool choose_other_board(struct sketch *sketch)
{
	const char *present = ini_lines_get(sketch->layout, "board");
	const struct chip *chip = sketch_chip(sketch);
	const struct module *straight = module_named(chip->name);
	size_t count;
	struct builtin_board *boards = builtin_boards(&count);
	struct menu menu = { 0 };
	int choice;

	for (size_t i = 0; i < count; i++) {
		const struct module *module = module_named(boards[i].name);

		if (boards[i].board.chip == chip && !same_string(boards[i].name, present))
			menu_add(&menu, (int)i, "%s",
				 module ? module->description : boards[i].description);
	}
	if (straight && present)
		menu_add(&menu, (int)count, "%s", straight->description);
	say(menu.count ? "Then its LEDs are laid out differently. These have the same chip:"
		       : "Then its LEDs are laid out in a way that paneld does not know yet.");
	menu_add(&menu, WIZARD, "Work the layout out with the wizard on the web page");
	menu_add(&menu, GO_BACK, "Choose a module with another chip");
	choice = menu_ask(&menu, NO_FLAG, "Which do you want to try?");

	if (choice != GO_BACK)
		spell_out_box(sketch);
	if (choice == WIZARD) {
		if (!ini_lines_get(sketch->layout, "digits"))
			set_bare_chip(sketch, chip);
		sketch->needs_wizard = true;
	} else if (choice != GO_BACK) {
		set_board(sketch, choice == (int)count ? chip->name : boards[choice].name);
	}
	builtin_boards_free(boards, count);
	return choice != GO_BACK;
}
