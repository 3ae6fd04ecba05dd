/* SPDX-License-Identifier: MIT */
#include "box.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/append.h"
#include "bus/claim.h"
#include "hookup.h"

bool box_front_is_taken(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->panel_count; i++)
		if (config->panels[i].link.wiring.box && strcmp(config->panels[i].name, name) != 0)
			return true;
	return false;
}

static void spell_out_pins(const struct wiring *wiring, json_object *wires)
{
	for (unsigned pin = 0; pin < bus_line_count(wiring->bus); pin++) {
		char *line = xasprintf("%s:%u", wiring->lines[pin].chip, wiring->lines[pin].offset);

		ini_lines_set(wires, wiring_keys[pin].name, line);
		free(line);
	}
}

void box_spell_out(const struct panel_config *panel, json_object *wires)
{
	struct wiring wiring = panel->link.wiring;
	struct error ignored;

	if (wiring.box) {
		claim_prepare(panel->link.chip, &wiring, &ignored);
		if (wiring.bus == BUS_I2C)
			ini_lines_set(wires, "i2c", wiring.i2c);
		else if (wiring.bus == BUS_SPI)
			ini_lines_set(wires, "spi", wiring.spi);
		else
			spell_out_pins(&wiring, wires);
	}
	if (panel->link.chip->bus == BUS_TWO_WIRE && !wiring.simulated && !wiring.ack)
		ini_lines_set(wires, "ack", "no");
}

/*
 * On an S905X2 or S905X3, the maker's kernel has one line more at the start of periphs-banks than
 * mainline has. The front's usual CLK and DIO are GPIOA_15 and GPIOA_14.
 */
static int shift_needed(const struct line *clk, const struct line *dio)
{
	if (strcmp(clk->chip.label, "periphs-banks") != 0 || !line_same_chip(clk, dio) ||
	    dio->offset + 1 != clk->offset)
		return 0;
	if (clk->chip.lines == 85 && clk->offset == 65)
		return -1;
	return clk->chip.lines == 86 && clk->offset == 64;
}

int box_check_numbering(const struct sketch *sketch, struct error *err)
{
	struct config *config = sketch_load(sketch, true, err);
	char wires[PIN_COUNT * (GPIO_NAME_SIZE + 8)] = "";
	struct hookup hookup;
	int shift = 0;

	if (config && hookup_from_wiring(&hookup, &config->panels[0].link.wiring, err) == 0 &&
	    hookup.line_count)
		shift = shift_needed(&hookup.lines[PIN_CLK], &hookup.lines[PIN_DIO]);
	config_free(config);
	if (!shift)
		return 0;
	for (const struct line *line = hookup.lines; line < hookup.lines + hookup.line_count;
	     line++)
		string_append(wires, sizeof(wires), "%s%s:%u", *wires ? " " : "", line->chip.label,
			      line->offset + (line_same_chip(line, hookup.lines) ? shift : 0));
	return fail(err, ERROR_CONFLICT, NULL,
		    "That file counts its pins as another kernel does, so here one of them may be "
		    "another device's. Run setup again with --wires '%s', which are the same pins "
		    "on this kernel",
		    wires);
}
