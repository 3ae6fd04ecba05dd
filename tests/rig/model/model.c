/* SPDX-License-Identifier: MIT */

/* What the chips do with whole bytes. The other files turn edges into those. */
#include "model.h"

enum {
	COMMAND_KIND = 0xc0,
	MODE_COMMAND = 0x00,
	DATA_COMMAND = 0x40,
	CONTROL_COMMAND = 0x80,
	ADDRESS_COMMAND = 0xc0,

	DATA_READ = 0x02,
	DATA_FIXED_ADDRESS = 0x04,
	CONTROL_ON = 0x08,

	TM1650_CONTROL = 0x48,
	TM1650_READ = 0x4f,
	TM1650_ON = 0x01,
	TM1650_STANDBY = 0x04,
	TM1650_KEY_DOWN = 0x40,
};

void model_violate(struct model *chip, const char *rule, int64_t value)
{
	struct model_state *state = &chip->state;

	if (chip->excused)
		return;
	if (state->violation_count < MODEL_VIOLATIONS_MAX) {
		struct violation *violation = &state->violations[state->violation_count];
		unsigned i;

		for (i = 0; rule[i] && i < sizeof(violation->rule) - 1; i++)
			violation->rule[i] = rule[i];
		violation->rule[i] = '\0';
		violation->value = value;
	}
	state->violation_count++;
}

void model_at_least(struct model *chip, const char *rule, int64_t measured, int64_t minimum)
{
	if (measured < minimum)
		model_violate(chip, rule, measured);
}

static bool has_modes(const struct model *chip)
{
	return chip->sheet.mode_grids[0];
}

static void enter_mode(struct model *chip, uint8_t mode)
{
	struct model_state *state = &chip->state;

	state->mode = mode;
	state->grids = has_modes(chip) ? chip->sheet.mode_grids[mode]
				       : state->ram_size / state->bytes_per_grid;
}

static void load_registers(struct model *chip, const uint8_t *values)
{
	for (unsigned i = 0; i < MODEL_REGISTERS; i++)
		chip->state.registers[i] = values[i];
}

void model_power_cycle(struct model *chip)
{
	struct model_state *state = &chip->state;

	for (unsigned i = 0; i < state->ram_size; i++)
		state->ram[i] = 0xa5 + 29 * i;
	enter_mode(chip, chip->sheet.first_mode);
	load_registers(chip, chip->sheet.first_registers);
	state->control = 0;
	state->on = false;
	chip->data_command = DATA_COMMAND;
	chip->last_key_code = 0x2e;
	chip->unwritten = 0;
	chip->in_frame = chip->owns_dio = chip->pulls_dio = false;
}

bool model_init(struct model *chip, const char *name)
{
	const struct datasheet *sheet = datasheet_find(name);

	if (!sheet)
		return false;
	*chip = (struct model){ .sheet = *sheet };
	chip->state.ram_size = sheet->ram_size;
	chip->state.bytes_per_grid =
		sheet->family == FAMILY_THREE_WIRE || sheet->family == FAMILY_HT16K33 ? 2 : 1;
	chip->state.i2c_address = 0x70;
	model_power_cycle(chip);
	chip->unwritten = 0xffff;
	return true;
}

void model_scramble(struct model *chip)
{
	struct model_state *state = &chip->state;

	for (unsigned i = 0; i < state->ram_size; i++)
		state->ram[i] ^= 0x5a + i;
	if (has_modes(chip))
		enter_mode(chip, state->mode == 0);
	load_registers(chip, chip->sheet.upset_registers);
	state->control = 0;
	state->on = false;
	chip->data_command = DATA_COMMAND | DATA_FIXED_ADDRESS;
	chip->data_command_upset = true;
	chip->unwritten = 0;
}

void model_write_ram(struct model *chip, unsigned address, uint8_t byte)
{
	struct model_state *state = &chip->state;
	uint8_t pins = chip->sheet.segs >> 8 * (address % state->bytes_per_grid);

	if (address >= state->ram_size) {
		model_violate(chip, "write past the end of RAM", address);
		return;
	}
	if (byte & ~pins && !chip->data_command_upset)
		model_violate(chip, "RAM bit set that has no SEG pin", byte);
	state->changes += state->ram[address] != byte;
	state->ram[address] = byte;
	chip->unwritten &= ~(1U << address);
}

void model_set_control(struct model *chip, uint8_t control, bool on)
{
	struct model_state *state = &chip->state;
	unsigned shown = (1U << state->grids * state->bytes_per_grid) - 1;

	if (on && chip->unwritten & shown)
		model_violate(chip, "display on before RAM is written", chip->unwritten & shown);
	state->changes += state->control != control || state->on != on;
	state->control = control;
	state->on = on;
}

static void set_mode(struct model *chip, uint8_t command)
{
	if (command > 3 || !chip->sheet.mode_grids[command]) {
		model_violate(chip, "no such display mode", command);
	} else if (command != chip->state.mode) {
		enter_mode(chip, command);
		chip->state.on = false;
		chip->state.changes++;
	}
}

static void set_data_command(struct model *chip, uint8_t command)
{
	if (command & ~(DATA_COMMAND | DATA_READ | DATA_FIXED_ADDRESS))
		model_violate(chip, "test mode or a forbidden data command", command);
	if (command & DATA_FIXED_ADDRESS && chip->sheet.lacks_fixed_address)
		model_violate(chip, "this chip has no fixed address mode", command);
	if (command & DATA_READ && !chip->sheet.key_bytes)
		model_violate(chip, "this chip has no keys", command);
	chip->data_command = command;
	chip->data_command_upset = false;
}

static void take_command(struct model *chip, uint8_t command)
{
	if (command & 0x30)
		model_violate(chip, "unused command bits are not 0", command);

	switch (command & COMMAND_KIND) {
	case MODE_COMMAND:
		set_mode(chip, command);
		break;
	case DATA_COMMAND:
		set_data_command(chip, command);
		break;
	case CONTROL_COMMAND:
		model_set_control(chip, command, command & CONTROL_ON);
		break;
	default:
		chip->address = command & 0x0f;
		break;
	}
}

static void take_data(struct model *chip, uint8_t byte)
{
	if ((chip->frame.bytes[0] & COMMAND_KIND) != ADDRESS_COMMAND) {
		model_violate(chip, "data after a command that takes none", byte);
	} else if (chip->data_command & DATA_READ) {
		model_violate(chip, "write in read mode", byte);
	} else if (chip->data_command & DATA_FIXED_ADDRESS) {
		if (chip->frame.size > 2 && !chip->data_command_upset)
			model_violate(chip, "burst in fixed address mode", byte);
		model_write_ram(chip, chip->address, byte);
	} else {
		model_write_ram(chip, chip->address++, byte);
	}
}

static void take_tm1650_data(struct model *chip, uint8_t byte)
{
	uint8_t command = chip->frame.bytes[0];

	if (chip->frame.size > 2) {
		model_violate(chip, "more than one byte after a command", byte);
	} else if (command == TM1650_CONTROL) {
		bool standby = chip->sheet.key_bytes && byte & TM1650_STANDBY;

		if (byte & ~chip->sheet.control_bits)
			model_violate(chip, "unused control bits are not 0", byte);
		model_set_control(chip, byte, byte & TM1650_ON && !standby);
	} else if (command >= chip->sheet.first_digit && command % 2 == 0) {
		model_write_ram(chip, (command - chip->sheet.first_digit) / 2, byte);
	} else {
		model_violate(chip, "no such command", command);
	}
}

bool model_reading(const struct model *chip)
{
	uint8_t command = chip->frame.bytes[0];

	if (!chip->frame.size || !chip->sheet.key_bytes)
		return false;
	if (chip->sheet.family == FAMILY_TM1650)
		return command == TM1650_READ;
	return (command & (COMMAND_KIND | DATA_READ)) == (DATA_COMMAND | DATA_READ);
}

void model_log_byte(struct model *chip, uint8_t byte)
{
	chip->state.bytes++;
	if (chip->frame.size < sizeof(chip->frame.bytes))
		chip->frame.bytes[chip->frame.size++] = byte;
}

void model_take_byte(struct model *chip, uint8_t byte)
{
	struct transaction *frame = &chip->frame;
	bool key_byte = model_reading(chip);

	model_log_byte(chip, byte);
	if (key_byte) {
		if (frame->size > 1 + chip->sheet.key_bytes)
			model_violate(chip, "read past the last key byte", frame->size - 1);
	} else if (chip->sheet.family == FAMILY_TM1650) {
		if (frame->size > 1)
			take_tm1650_data(chip, byte);
	} else if (frame->size == 1) {
		take_command(chip, byte);
	} else {
		take_data(chip, byte);
	}
}

/* The two-wire chips report one key at a time. k and ks count from 1. */
static bool first_key(const struct model *chip, unsigned *k, unsigned *ks)
{
	for (*k = 1; *k < MODEL_K_LINES; ++*k)
		for (*ks = 1; *ks <= 8; ++*ks)
			if (chip->state.keys[*k] >> (*ks - 1) & 1)
				return true;
	return false;
}

static uint8_t matrix_byte(const struct model *chip, unsigned index)
{
	uint8_t byte = chip->state.stray_key_bits;

	for (unsigned k = 0; k < MODEL_K_LINES; k++) {
		unsigned pair = chip->state.keys[k] >> 2 * index;

		if (pair & 1)
			byte |= chip->sheet.odd_key_bit[k];
		if (pair & 2)
			byte |= chip->sheet.odd_key_bit[k] << chip->sheet.even_key_shift;
	}
	return byte;
}

uint8_t model_key_byte(struct model *chip, unsigned index)
{
	unsigned k, ks;

	if (index >= chip->sheet.key_bytes)
		return 0xff;
	if (chip->sheet.family == FAMILY_THREE_WIRE)
		return matrix_byte(chip, index);
	if (chip->sheet.family == FAMILY_TM1637)
		return first_key(chip, &k, &ks) ? (k == 1 ? 0xf8 : 0xf0) - ks : 0xff;

	/* K is the DIG pin and KS the KI pin. A dark TM1650 does not scan. */
	if (chip->state.on && first_key(chip, &k, &ks))
		chip->last_key_code = 0x44 + 8 * (ks - 1) + (k - 1);
	else
		chip->last_key_code &= ~TM1650_KEY_DOWN;
	return chip->last_key_code;
}

void model_time_clock(struct model *chip, const struct wire *clk, int64_t period)
{
	int64_t pulse = chip->sheet.pulse_ns;

	if (clk->high) {
		model_at_least(chip, "CLK low too short", clk->since - chip->clk_fell, pulse);
		model_at_least(chip, "CLK too fast", clk->since - chip->clk_rose, period);
		chip->clk_rose = chip->frame.last_clock = clk->since;
	} else {
		model_at_least(chip, "CLK high too short", clk->since - chip->clk_rose, pulse);
		chip->clk_fell = clk->since;
	}
}

void model_open_frame(struct model *chip, int64_t when)
{
	chip->frame = (struct transaction){ .start = when };
	chip->in_frame = true;
	chip->excused = false;
	chip->bits = 0;
	chip->clk_rose = chip->clk_fell = 0;
}

void model_close_frame(struct model *chip, int64_t when)
{
	if (model_reading(chip) && chip->frame.size <= chip->sheet.key_bytes)
		model_violate(chip, "key read cut short", chip->frame.size - 1);
	if (chip->sheet.family == FAMILY_TM1650 && chip->frame.size == 1)
		model_violate(chip, "command without its byte", chip->frame.bytes[0]);
	chip->frame.end = when;
	chip->state.busy_ns += when - chip->frame.start;
	chip->in_frame = chip->owns_dio = chip->pulls_dio = false;
}
