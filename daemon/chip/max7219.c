/* SPDX-License-Identifier: MIT */
#include "chip/protocol.h"

/* The MAX7219's command set: a register, then one byte. */

#define FIRST_DIGIT 0x01
#define LAST_DIGIT 0x08
#define INTENSITY 0x0a
#define SHUTDOWN 0x0c

/* All eight digits are always scanned, since three or fewer would overload their drivers. */
static const struct setup_command setup[] = {
	{ { 0x0f, 0x00 }, 2, "display test off", .pause_us = 0 },
	{ { 0x09, 0x00 }, 2, "no decoding", .pause_us = 0 },
	{ { 0x0b, 0x07 }, 2, "scan 8 digits", .pause_us = 0 },
	{ .size = 0 },
};

static struct transaction write_register(uint8_t address, uint8_t value)
{
	return transaction_write(address, &value, 1);
}

static struct transaction encode(UNUSED const struct chip *chip, const struct instruction *in)
{
	if (in->op == OP_DATA)
		return write_register(FIRST_DIGIT + in->address, *in->data);
	if (in->op == OP_LEVEL)
		return write_register(INTENSITY, in->level - 1);
	return write_register(SHUTDOWN, in->on);
}

static struct instruction decode(UNUSED const struct chip *chip,
				 const struct transaction *transaction)
{
	uint8_t address = transaction->out[0], value = transaction->out[1];

	if (address <= LAST_DIGIT)
		return instruction_data(address - FIRST_DIGIT, transaction);
	if (address == INTENSITY)
		return (struct instruction){ .op = OP_LEVEL, .level = value + 1 };
	if (address == SHUTDOWN)
		return (struct instruction){ .op = OP_CONTROL, .on = value };
	return instruction_setup(setup, transaction);
}

const struct protocol max7219_protocol = {
	.setup = setup,
	.has_level = true,
	.encode = encode,
	.decode = decode,
};
