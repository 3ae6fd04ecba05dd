/* SPDX-License-Identifier: MIT */
#include "chip/protocol.h"

#include <assert.h>

struct transaction transaction_write(uint8_t command, const uint8_t *data, unsigned size)
{
	struct transaction transaction = { .out = { command }, .out_size = 1 + size };

	assert(size <= RAM_MAX);
	for (unsigned i = 0; i < size; i++)
		transaction.out[1 + i] = data[i];
	return transaction;
}

struct transaction transaction_read_keys(uint8_t command, const struct chip *chip)
{
	return (struct transaction){
		.out = { command },
		.out_size = 1,
		.in_size = chip->key_layout.size,
	};
}

struct instruction instruction_data(unsigned address, const struct transaction *transaction)
{
	return (struct instruction){
		.op = OP_DATA,
		.address = address,
		.data = transaction->out + 1,
		.size = transaction->out_size - 1,
	};
}

struct instruction instruction_setup(const struct setup_command *setup,
				     const struct transaction *transaction)
{
	while (setup->size && setup->bytes[0] != transaction->out[0])
		setup++;
	assert(setup->size);
	return (struct instruction){ .op = OP_SETUP, .setup = setup };
}

unsigned reversed_bits(unsigned value, unsigned bits)
{
	unsigned result = 0;

	for (; bits; bits--, value >>= 1)
		result = result << 1 | (value & 1);
	return result;
}
