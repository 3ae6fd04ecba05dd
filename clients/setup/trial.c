/* SPDX-License-Identifier: MIT */
#include "trial.h"

#include <string.h>

#include "dialog.h"
#include "lamp.h"
#include "leave.h"
#include "loan.h"
#include "modules.h"
#include "orders.h"
#include "wires.h"

/* What to do next. The first three are the verdicts. */
enum step_of_trial {
	SAVE = VERDICT_SAVE,
	OTHER_WIRES = VERDICT_OTHER_WIRES,
	OTHER_MODULE = VERDICT_OTHER_MODULE,
	TRY,
	TRY_BY_EYE,
	TRY_OTHER_ADDRESS,
	TRY_UNANSWERED,
};

struct trial {
	struct site *site;
	struct sketch *sketch;
	const struct chip *chip;
	struct hookup hookup;
	bool is_handmade; /* on GPIO lines that a person has wired, and may have mixed up */
	bool may_reorder; /* and no other panel has any of them */
	struct lamp lamp;
	char pattern[PATTERN_SIZE];
	bool has_keys;
	struct error err;
};

static enum lamp_result light(struct trial *trial, bool only_pull_low)
{
	struct config *config = sketch_load(trial->sketch, true, &trial->err);
	enum lamp_result result = LAMP_FAULT;

	leave_if_interrupted();
	if (config) {
		result = lamp_on(&trial->lamp, config->panels, only_pull_low, &trial->err);
		lamp_pattern(&config->panels[0].board, trial->pattern);
		trial->has_keys = config->panels[0].board.key_count;
	}
	config_free(config);
	return result;
}

static void set_order(struct trial *trial, unsigned order)
{
	struct hookup hookup = order_at(&trial->hookup, order);
	json_object *before = json_object_get(trial->sketch->wires);

	hookup_save(&hookup, trial->sketch);
	json_object_object_foreach(before, key, value)
		if (!ini_lines_get(trial->sketch->wires, key))
			ini_lines_set(trial->sketch->wires, key, json_object_get_string(value));
	json_object_put(before);
}

static void adopt_order(struct trial *trial, unsigned order)
{
	trial->hookup = order_at(&trial->hookup, order);
	say("The wires are in another order: %s. That works just as well, so leave them as they "
	    "are.",
	    hookup_describe(&trial->hookup, trial->chip));
}

/* What the user confirms must be what the daemon will do, at its own speed. */
static enum lamp_result light_as_daemon(struct trial *trial)
{
	if (light(trial, false) == LAMP_ANSWERED)
		return LAMP_ANSWERED;
	say("The module only answers slowly, as it does behind a level shifter or on long wires. "
	    "paneld will suit itself to that.");
	ini_lines_set(trial->sketch->wires, "dio_mode", "open-drain");
	ini_lines_set(trial->sketch->wires, "clock_khz",
		      trial->chip->bus == BUS_TWO_WIRE ? "1" : "10");
	return light(trial, false);
}

/* Even the order given may be wrong, so no line is driven high until the chip has answered. */
static enum lamp_result search(struct trial *trial)
{
	enum lamp_result result;

	lamp_off(&trial->lamp);
	if (check_lines_rise(&trial->hookup, &trial->err) < 0)
		return LAMP_FAULT;
	result = light(trial, true);
	for (unsigned order = 1;
	     result == LAMP_SILENT && trial->may_reorder && order < order_count(&trial->hookup);
	     order++) {
		set_order(trial, order);
		result = light(trial, true);
		if (result == LAMP_ANSWERED)
			adopt_order(trial, order);
		else
			set_order(trial, 0);
	}
	return result == LAMP_ANSWERED ? light_as_daemon(trial) : result;
}

static bool reads_right(struct trial *trial, bool suggested)
{
	char question[64];

	snprintf(question, sizeof(question), "Does the panel show %s?", trial->pattern);
	trial->sketch->is_seen = ask_yes(question, suggested);
	return trial->sketch->is_seen;
}

/* result says what else is worth trying. */
static enum step_of_trial ask_remedy(struct trial *trial, enum lamp_result result)
{
	struct menu menu = { .suggested = 1 };

	if (!will_ask(NO_FLAG))
		give_up(OFFLINE, "the panel cannot be lit; --untested saves it all the same");
	/* The user may move wires now. */
	lamp_off(&trial->lamp);
	menu_add(&menu, TRY, "Try again");
	if (trial->may_reorder && result == LAMP_CANNOT_TELL)
		menu_add(&menu, TRY_BY_EYE, "Try the same pins in other orders, while I watch");
	if (trial->chip->has_address && result == LAMP_SILENT)
		menu_add(&menu, TRY_OTHER_ADDRESS, "Give the module's address");
	menu_add(&menu, OTHER_WIRES, "Look at the wiring again, or name other pins");
	menu_add(&menu, OTHER_MODULE, "Choose another module");
	if (trial->is_handmade && result == LAMP_SILENT)
		menu_add(&menu, TRY_UNANSWERED,
			 "Light it anyway (for a module that cannot answer)");
	menu_add(&menu, SAVE, "Save it as it is, untested");
	return menu_ask(&menu, NO_FLAG, "What now?");
}

static enum step_of_trial ask_about_picture(struct trial *trial, enum lamp_result result)
{
	struct menu menu = { 0 };

	if (reads_right(trial, true))
		return SAVE;
	menu_add(&menu, false, "Nothing: it is dark");
	menu_add(&menu, true, "Other digits, another order, or broken shapes");
	if (!menu_ask(&menu, NO_FLAG, "What do you see?")) {
		say("Check that the module has power, on VCC and GND, and that each wire is firmly "
		    "in its place.%s",
		    result == LAMP_ANSWERED
			    ? " A blue or white display needs 5 V, and therefore a level shifter."
			    : "");
		return ask_remedy(trial, result);
	}
	if (!choose_other_board(trial->sketch))
		return OTHER_MODULE;
	return trial->sketch->needs_wizard ? SAVE : TRY;
}

/* The daemon would take a chip whose keys cannot be read for a missing one. */
static enum step_of_trial ask_about_silent_chip(struct trial *trial)
{
	enum step_of_trial next = ask_about_picture(trial, LAMP_SILENT);

	if (next == SAVE && trial->has_keys &&
	    (trial->sketch->is_seen || trial->sketch->needs_wizard)) {
		say("The chip's answers do not reach this machine, so its keys will not work.");
		ini_lines_set(trial->sketch->layout, "keys", "no");
	}
	return next;
}

static enum step_of_trial report_fault(struct trial *trial)
{
	say("The panel cannot be lit: %s.", trial->err.message);
	return ask_remedy(trial, LAMP_FAULT);
}

static enum step_of_trial try(struct trial *trial)
{
	enum lamp_result result = trial->is_handmade ? search(trial) : light(trial, false);

	if (result == LAMP_FAULT)
		return report_fault(trial);
	if (result != LAMP_SILENT)
		return ask_about_picture(trial, result);
	/*
	 * Many SPI controllers and TV boxes can write to a chip, but not read it. Its keys are only
	 * given up on the word of someone who sees it lit.
	 */
	if (!trial->is_handmade && trial->chip->bus == BUS_THREE_WIRE &&
	    (will_ask(NO_FLAG) || !trial->has_keys))
		return ask_about_silent_chip(trial);
	say("The module does not answer with %s%s. Check that it has power, on VCC and GND, and "
	    "that each wire is firmly in its place.",
	    hookup_describe(&trial->hookup, trial->chip),
	    trial->may_reorder ? ", nor with those pins in any other order" : "");
	return ask_remedy(trial, result);
}

static enum step_of_trial try_by_eye(struct trial *trial)
{
	for (unsigned order = 1; order < order_count(&trial->hookup); order++) {
		set_order(trial, order);
		print(stdout, "Order %u of %u. ", order + 1, order_count(&trial->hookup));
		if (light(trial, true) != LAMP_FAULT && reads_right(trial, false)) {
			adopt_order(trial, order);
			return SAVE;
		}
	}
	set_order(trial, 0);
	say("Then it is not the order of the wires.");
	return ask_remedy(trial, LAMP_FAULT);
}

/* The chip has answered in no order, so there is no output for the lines to fight. */
static enum step_of_trial try_unanswered(struct trial *trial)
{
	enum step_of_trial next;

	if (trial->chip->bus == BUS_THREE_WIRE)
		return light(trial, false) == LAMP_FAULT ? report_fault(trial)
							 : ask_about_silent_chip(trial);
	ini_lines_set(trial->sketch->wires, "ack", "no");
	next = light(trial, true) == LAMP_FAULT ? report_fault(trial)
						: ask_about_picture(trial, LAMP_SILENT);
	if (!trial->sketch->is_seen && !trial->sketch->needs_wizard)
		json_object_object_del(trial->sketch->wires, "ack");
	return next;
}

static enum step_of_trial take_step(struct trial *trial, enum step_of_trial step)
{
	if (step == TRY_BY_EYE)
		return try_by_eye(trial);
	if (step == TRY_UNANSWERED)
		return try_unanswered(trial);
	if (step == TRY_OTHER_ADDRESS)
		choose_address(trial->sketch, trial->site->config);
	return try(trial);
}

enum verdict trial_run(struct site *site, struct sketch *sketch)
{
	struct trial trial = { .site = site, .sketch = sketch, .chip = sketch_chip(sketch) };
	struct newcomer newcomer = { site->config, sketch->name, trial.chip };
	struct config *config = sketch_load(sketch, true, &trial.err);
	enum step_of_trial step = TRY;
	struct edits loan;

	/* Lines that cannot be found are reported by the first try. */
	if (!config ||
	    hookup_from_wiring(&trial.hookup, &config->panels[0].link.wiring, &trial.err))
		trial.hookup = (struct hookup){ 0 };
	config_free(config);
	trial.is_handmade = trial.hookup.line_count && !sketch->has_fixed_wires;
	trial.may_reorder = trial.is_handmade && !place_neighbour(&newcomer, &trial.hookup, NULL);

	if (will_ask(NO_FLAG))
		say_heading("The test");
	loan_take(&loan, site, &newcomer, &trial.hookup);
	while (step >= TRY)
		step = take_step(&trial, step);
	lamp_off(&trial.lamp);
	loan_return(&loan);
	return (enum verdict)step;
}
