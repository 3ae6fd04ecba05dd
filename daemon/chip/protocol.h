/* SPDX-License-Identifier: MIT */
#pragma once

#include "chip/chip.h"

/* All that crosses a bus in one go: under one strobe, from start to stop, or in one frame. */
struct transaction {
	uint8_t out[1 + RAM_MAX];
	uint8_t out_size;
	uint8_t in[KEY_BYTES_MAX]; /* read after the last byte out */
	uint8_t in_size;
};

/* A command that never changes, and that a chip needs after power-on. */
struct setup_command {
	uint8_t bytes[2];
	uint8_t size;
	const char *meaning; /* for the trace */
	unsigned pause_us;   /* before the next command */
};

#define SETUP_COMMANDS_MAX 3

enum opcode {
	OP_SETUP,
	OP_MODE,
	OP_WRITE_MODE, /* address auto-increment, and the end of read mode */
	OP_DATA,
	OP_LEVEL,
	OP_CONTROL,
	OP_READ_KEYS,
};

/* What a transaction means, whatever the chip. */
struct instruction {
	enum opcode op;
	const struct setup_command *setup; /* OP_SETUP */
	const struct chip_mode *mode;	   /* OP_MODE; OP_CONTROL where that sets it */

	const uint8_t *data; /* OP_DATA */
	uint8_t address, size;

	bool on; /* OP_CONTROL */
	uint8_t segment_current;
	uint8_t level; /* OP_LEVEL, or OP_CONTROL on a chip without that */
};

/* A command set. */
struct protocol {
	const struct setup_command *setup; /* ends with a size of 0; may be NULL */
	bool has_level;			   /* OP_LEVEL */
	bool has_mode;			   /* OP_MODE */
	bool has_write_mode;		   /* OP_WRITE_MODE */
	bool increments;		   /* OP_DATA takes more than one byte */
	bool loads_while_lit;		   /* RAM that is written while off may be lost */
	/* Takes all but OP_SETUP. */
	struct transaction (*encode)(const struct chip *chip,
				     const struct instruction *instruction);
	/* The reverse, for the model and the trace. The data points into the transaction. */
	struct instruction (*decode)(const struct chip *chip,
				     const struct transaction *transaction);
};

extern const struct protocol ht16k33_protocol;
extern const struct protocol max7219_protocol;
extern const struct protocol tm1628_protocol;
extern const struct protocol tm1638_protocol; /* the same without display modes */
extern const struct protocol tm1650_protocol;
extern const struct protocol tm1652_protocol;

/* For encoders: a command byte and what follows it. */
struct transaction transaction_write(uint8_t command, const uint8_t *data, unsigned size);
struct transaction transaction_read_keys(uint8_t command, const struct chip *chip);
/* For decoders: the bytes after the command, as data for this address. */
struct instruction instruction_data(unsigned address, const struct transaction *transaction);
/* For decoders: the one of these commands that the transaction must be. */
struct instruction instruction_setup(const struct setup_command *setup,
				     const struct transaction *transaction);

/* Mirrors the low bits of value, and drops the rest. */
unsigned reversed_bits(unsigned value, unsigned bits);
