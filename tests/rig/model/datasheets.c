/* SPDX-License-Identifier: MIT */
#include "model.h"

#define TITAN_TIMING .pulse_ns = 400, .period_ns = 1000
#define TM1628_PINS                                                                    \
	.ram_size = 14, .segs = 0x3bff, .mode_grids = { 4, 5, 6, 7 }, .first_mode = 3, \
	.key_bytes = 5, .odd_key_bit = { [1] = 0x01, [2] = 0x02 }, .even_key_shift = 3
#define TM1618_PINS                                                                    \
	.ram_size = 14, .segs = 0x381f, .mode_grids = { 4, 5, 6, 7 }, .first_mode = 3, \
	.key_bytes = 3, .odd_key_bit = { [2] = 0x02 }, .even_key_shift = 3
#define EIGHT_GRIDS .ram_size = 16, .even_key_shift = 4, TITAN_TIMING
#define FOUR_K_LINES .key_bytes = 4, .odd_key_bit = { 0x08, 0x04, 0x02, 0x01 }
#define TM1650_BUS .family = FAMILY_TM1650, .pulse_ns = 100, .period_ns = 250
#define TM1650_PINS \
	.ram_size = 4, .segs = 0xff, .key_bytes = 1, .first_digit = 0x68, .control_bits = 0x7d
#define FD655_PINS .ram_size = 5, .segs = 0x7f, .first_digit = 0x66

static const struct datasheet datasheets[] = {
	{ .name = "tm1628", TM1628_PINS, TITAN_TIMING },
	{ .name = "hm1628", TM1628_PINS, TITAN_TIMING },
	{ .name = "aip1628", TM1628_PINS, TITAN_TIMING },
	{ .name = "pt6964", TM1628_PINS, TITAN_TIMING },
	{ .name = "tm1668", TM1628_PINS, TITAN_TIMING },
	{ .name = "fd628",
	  TM1628_PINS,
	  .pulse_ns = 500,
	  .period_ns = 1000,
	  .lacks_fixed_address = true },
	{ .name = "tm1618", TM1618_PINS, TITAN_TIMING },
	{ .name = "aip1618", TM1618_PINS, TITAN_TIMING },
	{ .name = "tm1620",
	  .ram_size = 12,
	  .segs = 0x30ff,
	  .mode_grids = { 4, 5, 6 },
	  .first_mode = 2,
	  TITAN_TIMING },
	/* Five grids are mode 1 in the V1.0 sheet and three drivers. Only the V1.1 sheet says 3. */
	{ .name = "tm1630",
	  .ram_size = 10,
	  .segs = 0x20fe,
	  .mode_grids = { 4, 5 },
	  .first_mode = 1,
	  .key_bytes = 4,
	  .odd_key_bit = { [2] = 0x02 },
	  .even_key_shift = 3,
	  TITAN_TIMING },
	{ .name = "fd620",
	  .ram_size = 10,
	  .segs = 0x207f,
	  .mode_grids = { 4, 5 },
	  .key_bytes = 4,
	  .odd_key_bit = { [1] = 0x01 },
	  .even_key_shift = 3,
	  TITAN_TIMING },
	{ .name = "tm1629", EIGHT_GRIDS, .segs = 0xffff, FOUR_K_LINES },
	{ .name = "tm1629a", EIGHT_GRIDS, .segs = 0xffff },
	{ .name = "tm1629b",
	  EIGHT_GRIDS,
	  .segs = 0x3fff,
	  .key_bytes = 4,
	  .odd_key_bit = { 0x08, 0x04 } },
	{ .name = "tm1629c", EIGHT_GRIDS, .segs = 0x7fff, .key_bytes = 4, .odd_key_bit = { 0x08 } },
	{ .name = "tm1629d", EIGHT_GRIDS, .segs = 0x0fff, FOUR_K_LINES },
	{ .name = "tm1638",
	  EIGHT_GRIDS,
	  .segs = 0x03ff,
	  .key_bytes = 4,
	  .odd_key_bit = { [1] = 0x04, [2] = 0x02, [3] = 0x01 } },
	{ .name = "tm1637",
	  .family = FAMILY_TM1637,
	  .ram_size = 6,
	  .segs = 0xff,
	  .key_bytes = 1,
	  .pulse_ns = 400,
	  .period_ns = 2000 },
	{ .name = "hbs658",
	  .family = FAMILY_TM1637,
	  .ram_size = 5,
	  .segs = 0xff,
	  .pulse_ns = 400,
	  .period_ns = 2000 },
	{ .name = "tm1640", .family = FAMILY_TM1640, .ram_size = 16, .segs = 0xff, TITAN_TIMING },
	{ .name = "tm1650", TM1650_BUS, TM1650_PINS },
	{ .name = "fd650", TM1650_BUS, TM1650_PINS },
	/* No datasheet is known. This is an FD650 with the registers that OpenVFD writes. */
	{ .name = "fd650-5grid",
	  TM1650_BUS,
	  .ram_size = 5,
	  .segs = 0xff,
	  .first_digit = 0x66,
	  .control_bits = 0x79 },
	{ .name = "fd655",
	  .family = FAMILY_TM1650,
	  .pulse_ns = 100,
	  .period_ns = 500,
	  FD655_PINS,
	  .control_bits = 0x61 },
	{ .name = "fd6551",
	  .family = FAMILY_TM1650,
	  .pulse_ns = 400,
	  .period_ns = 1000,
	  FD655_PINS,
	  .control_bits = 0x0f },
	{ .name = "ht16k33",
	  .family = FAMILY_HT16K33,
	  .ram_size = 16,
	  .segs = 0xffff,
	  .pulse_ns = 600,
	  .period_ns = 2500,
	  .first_registers = { [0x2] = 0x20, [0x8] = 0x80, [0xa] = 0xa0, [0xe] = 0xef },
	  .upset_registers = { [0x2] = 0x20, [0x8] = 0x86, [0xa] = 0xa3, [0xe] = 0xe0 } },
	{ .name = "max7219",
	  .family = FAMILY_MAX7219,
	  .ram_size = 8,
	  .segs = 0xff,
	  .pulse_ns = 50,
	  .period_ns = 100,
	  .upset_registers = { [0x9] = 0xff, [0xa] = 0x0f, [0xb] = 0x02, [0xf] = 0x01 } },
};

static bool same(const char *a, const char *b)
{
	for (; *a && *a == *b; a++)
		b++;
	return *a == *b;
}

const struct datasheet *datasheet_find(const char *name)
{
	for (unsigned i = 0; i < sizeof(datasheets) / sizeof(datasheets[0]); i++)
		if (same(datasheets[i].name, name))
			return &datasheets[i];
	return (void *)0;
}
