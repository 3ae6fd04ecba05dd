/* SPDX-License-Identifier: MIT */

/*
 * DIN, CLK and LOAD of the MAX7219. It shifts as CLK rises, whatever LOAD does, and acts on the
 * last sixteen bits as LOAD rises. Words that do nothing are not logged.
 */
#include "model.h"

enum {
	SETUP_NS = 25,
	LOAD_HIGH_NS = 50,
	WORD_BITS = 16,

	NO_OP = 0x0,
	LAST_DIGIT = 0x8,
	INTENSITY = 0xa,
	SCAN_LIMIT = 0xb,
	SHUTDOWN = 0xc,
	DISPLAY_TEST = 0xf,
};

void max7219_clk(struct model *chip, const struct wire *clk, const struct wire *din)
{
	if (chip->in_frame)
		model_time_clock(chip, clk, chip->sheet.period_ns);
	if (!clk->high) {
		chip->dout = (struct wire){ chip->word >> (WORD_BITS - 1), clk->since };
		return;
	}
	if (chip->in_frame)
		model_at_least(chip, "DIO setup too short", clk->since - din->since, SETUP_NS);
	chip->word = chip->word << 1 | din->high;
	chip->clocks++;
}

static void write_register(struct model *chip, uint8_t address, uint8_t value)
{
	struct model_state *state = &chip->state;

	if (address <= LAST_DIGIT) {
		model_write_ram(chip, address - 1, value);
	} else if (address <= SHUTDOWN || address == DISPLAY_TEST) {
		state->changes += state->registers[address] != value;
		state->registers[address] = value;
		state->grids = (state->registers[SCAN_LIMIT] & 7) + 1;
		model_set_control(chip, state->registers[INTENSITY],
				  state->registers[SHUTDOWN] & 1);
	} else {
		model_violate(chip, "no such register", address);
	}
}

bool max7219_load(struct model *chip, const struct wire *load)
{
	uint8_t address = chip->word >> 8 & 0x0f, value = chip->word;

	if (!load->high) {
		model_at_least(chip, "STB high too short", load->since - chip->frame.end,
			       LOAD_HIGH_NS);
		model_open_frame(chip, load->since);
		chip->clocks = 0;
		return false;
	}
	if (!chip->in_frame)
		return false;

	if (chip->clocks < WORD_BITS * (chip->chips_before + 1U))
		model_violate(chip, "LOAD rose before a word had reached this chip", chip->clocks);
	if (address != NO_OP) {
		model_log_byte(chip, address);
		model_log_byte(chip, value);
		write_register(chip, address, value);
	}
	model_close_frame(chip, load->since);
	return address != NO_OP;
}
