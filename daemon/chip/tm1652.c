/* SPDX-License-Identifier: MIT */
#include "chip/protocol.h"

/* The TM1652's command set. Its address, duty and current fields are each bit-reversed. */

#define ADDRESS 0x08
#define CONTROL 0x18

static struct transaction encode(const struct chip *chip, const struct instruction *in)
{
	uint8_t control;

	if (in->op == OP_DATA)
		return transaction_write(ADDRESS | reversed_bits(in->address, 3) << 5, in->data,
					 in->size);

	control = reversed_bits(in->on ? in->level : 0, 4) << 4 |
		  reversed_bits(in->segment_current - 1, 3) << 1 | (in->mode - chip->modes);
	return transaction_write(CONTROL, &control, 1);
}

static struct instruction decode(const struct chip *chip, const struct transaction *transaction)
{
	uint8_t control = transaction->out[1];

	if (transaction->out[0] != CONTROL)
		return instruction_data(reversed_bits(transaction->out[0] >> 5, 3), transaction);

	return (struct instruction){
		.op = OP_CONTROL,
		.mode = &chip->modes[control & 1],
		.on = control >> 4,
		.level = reversed_bits(control >> 4, 4),
		.segment_current = reversed_bits(control >> 1, 3) + 1,
	};
}

const struct protocol tm1652_protocol = {
	.increments = true,
	.encode = encode,
	.decode = decode,
};
