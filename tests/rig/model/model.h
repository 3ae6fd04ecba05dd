/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * LED driver chips as their pins see them, written from the datasheets and sharing nothing with
 * the daemon. Freestanding, with time passed in, so that a kernel module can use them too. They
 * hold no pointers, so they can live in shared memory.
 *
 * Every timing rule is a minimum. A host that is pre-empted only makes its intervals longer, and
 * so is never blamed for that.
 */
#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stdint.h>
#endif

#define MODEL_RAM_MAX 16
#define MODEL_K_LINES 5
#define MODEL_REGISTERS 16
#define MODEL_VIOLATIONS_MAX 8

enum family {
	FAMILY_THREE_WIRE,
	FAMILY_TM1637,
	FAMILY_TM1640,
	FAMILY_TM1650, /* and FD650, FD655, FD6551 */
	FAMILY_HT16K33,
	FAMILY_MAX7219,
};

struct datasheet {
	char name[12];
	enum family family;
	uint8_t ram_size;
	uint16_t segs;	       /* the bits of a grid's word that have a pin */
	uint8_t mode_grids[4]; /* by mode command; all 0 on a chip without one */
	uint8_t first_mode;
	uint8_t key_bytes;
	uint8_t odd_key_bit[MODEL_K_LINES]; /* by K line, as a mask, for KS1, KS3 ... */
	uint8_t even_key_shift;
	uint16_t pulse_ns;
	uint16_t period_ns;
	bool lacks_fixed_address;
	uint8_t first_digit;  /* TM1650 family: the command that writes RAM byte 0 */
	uint8_t control_bits; /* TM1650 family */
	uint8_t first_registers[MODEL_REGISTERS];
	uint8_t upset_registers[MODEL_REGISTERS]; /* the worst that noise can do */
};

/* A line that a resistor is still pulling up is high since a time in the future. */
struct wire {
	bool high;
	int64_t since;
};

/* From STB's fall to its rise, or from start to stop. Key bytes follow their command. */
struct transaction {
	int64_t start;
	int64_t last_clock;
	int64_t end;
	uint8_t size;
	uint8_t bytes[23];
};

struct violation {
	char rule[64];
	int64_t value; /* the nanoseconds measured, or the byte at fault */
};

/* What a test may look at. gpio.py mirrors this. */
struct model_state {
	uint8_t ram[MODEL_RAM_MAX];
	uint16_t keys[MODEL_K_LINES]; /* by K line, bit n-1 being KSn; on the HT16K33 the reverse */
	uint8_t stray_key_bits;	      /* set in every key byte */
	uint8_t ram_size;
	uint8_t bytes_per_grid;
	uint8_t mode;
	uint8_t grids; /* scanned in this mode */
	uint8_t control;
	bool on;
	uint32_t changes; /* to RAM, mode or control */
	uint32_t violation_count;
	uint64_t bytes;
	uint64_t busy_ns;
	struct violation violations[MODEL_VIOLATIONS_MAX];
	bool never_acknowledges;	    /* but takes every byte, as some TV boxes' chips do */
	uint8_t i2c_address;		    /* HT16K33 */
	uint8_t registers[MODEL_REGISTERS]; /* HT16K33 and MAX7219: all but RAM */
};

struct model {
	struct model_state state;
	struct datasheet sheet;

	bool owns_dio;	/* the host must not drive it high */
	bool pulls_dio; /* low */
	/* Set from outside when a fault is injected: nothing counts until the next frame. */
	bool excused;

	bool in_frame;
	struct transaction frame;
	uint8_t bits;
	uint8_t shifter;
	int64_t clk_rose;
	int64_t clk_fell;

	uint8_t data_command;
	bool data_command_upset; /* by noise, so the host cannot know it */
	uint8_t address;
	uint8_t last_key_code;
	uint16_t unwritten; /* RAM bytes that still hold their first garbage */

	/* HT16K33 */
	uint8_t phase;
	uint16_t keys_seen[3];
	int64_t scanned_at;

	/* MAX7219 */
	uint16_t word;
	uint32_t clocks;      /* since LOAD fell */
	uint8_t chips_before; /* between it and the host; for its owner to set */
	struct wire dout;
};

/* Powers up a chip, by its lower-case name, with garbage in RAM. False for an unknown name. */
bool model_init(struct model *chip, const char *name);
/* The power has been away. The host need not know, so garbage on show is not held against it. */
void model_power_cycle(struct model *chip);
/* Noise: every RAM byte and every register changes. */
void model_scramble(struct model *chip);
void model_violate(struct model *chip, const char *rule, int64_t value);

/*
 * Call one after each change of that wire, then look at pulls_dio. CLK and DIO may be left out
 * while STB is high. True means that chip->frame has just ended.
 */
bool three_wire_stb(struct model *chip, const struct wire *stb);
void three_wire_clk(struct model *chip, const struct wire *clk, const struct wire *dio);
void three_wire_dio(struct model *chip, const struct wire *dio);

void two_wire_clk(struct model *chip, const struct wire *clk, const struct wire *dio);
bool two_wire_dio(struct model *chip, const struct wire *clk, const struct wire *dio);

void ht16k33_clk(struct model *chip, const struct wire *clk, const struct wire *dio);
bool ht16k33_dio(struct model *chip, const struct wire *clk, const struct wire *dio);
/* Lets its key scan catch up. Call it before each change of state.keys. */
void ht16k33_scan(struct model *chip, int64_t now);

/* It needs every edge of CLK. In a chain, din is the dout of the chip before. */
void max7219_clk(struct model *chip, const struct wire *clk, const struct wire *din);
bool max7219_load(struct model *chip, const struct wire *load);

/* Between the files of this directory. */
const struct datasheet *datasheet_find(const char *name);
void model_at_least(struct model *chip, const char *rule, int64_t measured, int64_t minimum);
void model_time_clock(struct model *chip, const struct wire *clk, int64_t period);
void model_open_frame(struct model *chip, int64_t when);
void model_close_frame(struct model *chip, int64_t when);
void model_log_byte(struct model *chip, uint8_t byte);
void model_write_ram(struct model *chip, unsigned address, uint8_t byte);
void model_set_control(struct model *chip, uint8_t control, bool on);
/* The host has written this byte, or has read it. */
void model_take_byte(struct model *chip, uint8_t byte);
/* Whether the frame began with a key read. */
bool model_reading(const struct model *chip);
uint8_t model_key_byte(struct model *chip, unsigned index);
