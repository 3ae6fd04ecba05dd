// SPDX-License-Identifier: MIT
#include "wires.h"

#include <linux/ktime.h>
#include <linux/minmax.h>

#define RISE_NS 1200  /* 10 kOhm into 100 pF */
#define ANSWER_NS 100 /* from an edge to the output that it causes */

#define for_each_plugged(each)                                        \
	for (struct chip *each = chips; each < chips + CHIPS; each++) \
		if (!each->unplugged)

struct chip chips[CHIPS] = {
	{ "tm1638", "tm1638", CLK, DIO },
	{ "max7219-1", "max7219", CLK, DIO },
	{ "max7219-2", "max7219", CLK, DIO, .chips_before = 1 },
	{ "ht16k33-70", "ht16k33", SCL1, SDA1, .i2c_address = 0x70 },
	{ "ht16k33-71", "ht16k33", SCL1, SDA1, .i2c_address = 0x71 },
	{ "tm1650", "tm1650", SCL2, SDA2 },
};

static enum drive drives[LINES];
static struct wire wires[LINES];

void wires_init(void)
{
	for (unsigned line = 0; line < LINES; line++)
		wires[line].high = true;
	for_each_plugged(chip)
	{
		model_init(&chip->model, chip->type);
		chip->model.state.i2c_address = chip->i2c_address;
		chip->model.chips_before = chip->chips_before;
	}
}

static void tell_chip(struct chip *chip, enum line line)
{
	const struct wire *clk = &wires[chip->clk], *dio = &wires[chip->dio];
	struct model *model = &chip->model;

	switch (model->sheet.family) {
	case FAMILY_THREE_WIRE:
		if (line == STB)
			three_wire_stb(model, &wires[STB]);
		else if (line == chip->clk)
			three_wire_clk(model, clk, dio);
		else if (line == chip->dio)
			three_wire_dio(model, dio);
		break;
	case FAMILY_MAX7219:
		if (line == LOAD)
			max7219_load(model, &wires[LOAD]);
		else if (line == chip->clk)
			max7219_clk(model, clk, chip->chips_before ? &chip[-1].model.dout : dio);
		break;
	case FAMILY_HT16K33:
		if (line == chip->clk)
			ht16k33_clk(model, clk, dio);
		else if (line == chip->dio)
			ht16k33_dio(model, clk, dio);
		break;
	default:
		if (line == chip->clk)
			two_wire_clk(model, clk, dio);
		else if (line == chip->dio)
			two_wire_dio(model, clk, dio);
		break;
	}
}

/* Brings a wire into line with what drives and pulls it, and tells the chips of any edge. */
static void settle(enum line line, int64_t now)
{
	struct wire *wire = &wires[line];
	bool high = drives[line] != LOW;

	for_each_plugged(chip)
	{
		if (line != chip->dio)
			continue;
		high &= !chip->model.pulls_dio;
		if (chip->model.owns_dio && drives[line] == HIGH)
			model_violate(&chip->model, "contention on DIO", chip->model.bits);
	}
	if (high == wire->high) {
		if (drives[line] == HIGH)
			wire->since = min(wire->since, now);
		return;
	}
	wire->high = high;
	wire->since = high && drives[line] == RELEASED ? now + RISE_NS : now;
	for_each_plugged(chip) tell_chip(chip, line);
}

enum drive wires_drive_of(enum line line)
{
	return drives[line];
}

void wires_drive(enum line line, enum drive drive)
{
	int64_t now = ktime_get_ns();

	drives[line] = drive;
	settle(line, now);
	/* A chip may have answered the edge on its data line. */
	for_each_plugged(chip) if (line == chip->clk || (line == STB && chip->dio == DIO))
		settle(chip->dio, now + ANSWER_NS);
}

bool wires_read(enum line line)
{
	int64_t early_by = wires[line].since - ktime_get_ns();

	if (early_by <= 0)
		return wires[line].high;
	/* Outside a frame, a host may watch the line rise. */
	for_each_plugged(chip) if (line == chip->dio && chip->model.in_frame)
		model_violate(&chip->model, "DIO read before it settled", early_by);
	return false;
}

void wires_plug(struct chip *chip, bool plugged)
{
	chip->unplugged = !plugged;
	if (plugged)
		return;
	model_power_cycle(&chip->model);
	/* Letting go of the data line in mid-frame looks like a stop to the chip's neighbours. */
	for_each_plugged(other) other->model.excused |= other->dio == chip->dio;
	settle(chip->dio, ktime_get_ns());
}
