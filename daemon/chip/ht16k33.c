/* SPDX-License-Identifier: MIT */
#include "chip/protocol.h"

/* The HT16K33's command set. The port puts the chip's address in front. */

#define KIND_MASK 0xf0
#define ADDRESS 0x00
#define READ_KEYS 0x40
#define CONTROL 0x80
#define LEVEL 0xe0

#define CONTROL_ON 0x01

static const struct setup_command setup[] = {
	{ { 0x21 }, 1, "oscillator on", .pause_us = 1000 },
	{ { 0xa0 }, 1, "ROW15 drives LEDs", .pause_us = 0 },
	{ .size = 0 },
};

static struct transaction encode(const struct chip *chip, const struct instruction *in)
{
	switch (in->op) {
	case OP_DATA:
		return transaction_write(ADDRESS | in->address, in->data, in->size);
	case OP_LEVEL:
		return transaction_write(LEVEL | (in->level - 1), NULL, 0);
	case OP_CONTROL:
		return transaction_write(CONTROL | (in->on ? CONTROL_ON : 0), NULL, 0);
	default:
		return transaction_read_keys(READ_KEYS, chip);
	}
}

static struct instruction decode(UNUSED const struct chip *chip,
				 const struct transaction *transaction)
{
	uint8_t command = transaction->out[0];

	switch (command & KIND_MASK) {
	case ADDRESS:
		return instruction_data(command, transaction);
	case LEVEL:
		return (struct instruction){ .op = OP_LEVEL, .level = (command & ~KIND_MASK) + 1 };
	case CONTROL:
		return (struct instruction){ .op = OP_CONTROL, .on = command & CONTROL_ON };
	case READ_KEYS:
		return (struct instruction){ .op = OP_READ_KEYS };
	default:
		return instruction_setup(setup, transaction);
	}
}

const struct protocol ht16k33_protocol = {
	.setup = setup,
	.has_level = true,
	.increments = true,
	.encode = encode,
	.decode = decode,
};
