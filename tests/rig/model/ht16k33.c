/* SPDX-License-Identifier: MIT */

/*
 * SCL and SDA of the HT16K33, a true I2C device. Its frames are logged without the address byte,
 * and a key read as 0x40 and the six bytes. Each command is kept in the register of its top nibble.
 */
#include "model.h"

enum {
	SETUP_NS = 100,
	LOW_NS = 1300,
	START_STOP_NS = 600,
	BUS_FREE_NS = 1300,
	SCAN_NS = 20000000, /* two scans, which is its debouncing */

	SYSTEM = 0x2,
	DISPLAY = 0x8,
	ROW_INT = 0xa,
	DIMMING = 0xe,
	KEY_RAM = 0x40,
	KEY_BYTES = 6,
};

/* chip->phase */
enum {
	ADDRESSING,
	TAKING,
	SENDING,
	DONE_SENDING,
	IGNORING,
};

void ht16k33_scan(struct model *chip, int64_t now)
{
	if (chip->state.on && now / SCAN_NS > chip->scanned_at / SCAN_NS)
		for (unsigned ks = 0; ks < KEY_BYTES / 2; ks++)
			chip->keys_seen[ks] |= chip->state.keys[ks];
	if (now > chip->scanned_at)
		chip->scanned_at = now;
}

static void take_command(struct model *chip, uint8_t command)
{
	uint8_t *registers = chip->state.registers, kind = command >> 4;

	if (kind == 0 || command == KEY_RAM) {
		chip->address = command;
		return;
	}
	if (kind != SYSTEM && kind != DISPLAY && kind != ROW_INT && kind != DIMMING) {
		model_violate(chip, "no such command", command);
		return;
	}
	chip->state.changes += registers[kind] != command;
	registers[kind] = command;
	model_set_control(chip, registers[DIMMING], registers[SYSTEM] & registers[DISPLAY] & 1);
}

static void take_byte(struct model *chip, uint8_t byte)
{
	model_log_byte(chip, byte);
	if (chip->frame.size == 1) {
		take_command(chip, byte);
	} else if (chip->frame.bytes[0] >> 4) {
		model_violate(chip, "data after a command that takes none", byte);
	} else {
		model_write_ram(chip, chip->address, byte);
		chip->address = (chip->address + 1) % MODEL_RAM_MAX;
	}
}

static void take_address(struct model *chip, uint8_t byte, int64_t when)
{
	if (byte >> 1 != chip->state.i2c_address) {
		chip->phase = IGNORING;
	} else if (byte & 1) {
		chip->phase = SENDING;
		if (chip->address != KEY_RAM)
			model_violate(chip, "read of something other than the keys", chip->address);
		model_log_byte(chip, chip->address);
		ht16k33_scan(chip, when);
	} else {
		chip->phase = TAKING;
	}
}

/* Reading a byte clears it. */
static uint8_t next_key_byte(struct model *chip)
{
	unsigned index = chip->frame.size - 1, shift = index % 2 * 8;
	uint8_t byte = 0xff;

	if (index < KEY_BYTES) {
		byte = chip->keys_seen[index / 2] >> shift;
		chip->keys_seen[index / 2] &= ~(0xffU << shift);
	}
	model_log_byte(chip, byte);
	return byte;
}

static void clock_rose(struct model *chip, const struct wire *dio, int64_t when)
{
	if (chip->bits < 8 && chip->phase != SENDING) {
		model_at_least(chip, "DIO setup too short", when - dio->since, SETUP_NS);
		chip->shifter = chip->shifter << 1 | dio->high;
	}
	if (chip->bits == 8 && chip->phase == SENDING && !chip->owns_dio && dio->high)
		chip->phase = DONE_SENDING;
	chip->bits++;
}

static void clock_fell(struct model *chip, int64_t when)
{
	bool was_sending = chip->phase == SENDING;

	model_at_least(chip, "CLK fell too soon after the start", when - chip->frame.start,
		       START_STOP_NS);
	if (chip->bits == 8) {
		if (chip->phase == ADDRESSING)
			take_address(chip, chip->shifter, when);
		else if (chip->phase == TAKING)
			take_byte(chip, chip->shifter);
		chip->owns_dio = chip->pulls_dio = !was_sending && chip->phase != IGNORING;
		return;
	}
	if (chip->bits == 9) {
		chip->bits = 0;
		if (was_sending)
			chip->shifter = next_key_byte(chip);
	}
	chip->owns_dio = was_sending;
	chip->pulls_dio = was_sending && !(chip->shifter >> (7 - chip->bits) & 1);
}

void ht16k33_clk(struct model *chip, const struct wire *clk, const struct wire *dio)
{
	if (!chip->in_frame || chip->phase == IGNORING)
		return;
	if (clk->high)
		model_at_least(chip, "CLK low too short", clk->since - chip->clk_fell, LOW_NS);
	model_time_clock(chip, clk, chip->sheet.period_ns);
	if (clk->high)
		clock_rose(chip, dio, clk->since);
	else
		clock_fell(chip, clk->since);
}

/* Returns whether the frame is worth logging. */
static bool end_frame(struct model *chip, int64_t when)
{
	bool read = chip->phase == SENDING || chip->phase == DONE_SENDING;

	/* The clock pulse that carries a stop or a repeated start looks like a first bit. */
	if (chip->phase != IGNORING && chip->bits > 1)
		model_violate(chip, "frame ended in mid-byte", chip->bits);
	if (read && (chip->phase == SENDING || chip->frame.size != 1 + KEY_BYTES))
		model_violate(chip, "key read is not six bytes and a NACK", chip->frame.size - 1);
	model_close_frame(chip, when);
	return read || (chip->frame.size && chip->frame.bytes[0] != KEY_RAM);
}

bool ht16k33_dio(struct model *chip, const struct wire *clk, const struct wire *dio)
{
	if (!clk->high || (dio->high && !chip->in_frame))
		return false;
	model_at_least(chip, "start or stop too soon after CLK", dio->since - clk->since,
		       START_STOP_NS);
	if (dio->high)
		return end_frame(chip, dio->since);

	if (chip->in_frame)
		end_frame(chip, dio->since);
	else
		model_at_least(chip, "start too soon after the stop", dio->since - chip->frame.end,
			       BUS_FREE_NS);
	model_open_frame(chip, dio->since);
	chip->phase = ADDRESSING;
	return false;
}
