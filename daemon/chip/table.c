/* SPDX-License-Identifier: MIT */
#include "chip/chip.h"
#include "chip/keys.h"
#include "chip/protocol.h"

/* Every chip. docs/hardware.md says where each row's facts come from. */

#define ALIASES(...) .aliases = ((const char *const[]){ __VA_ARGS__, NULL })
#define MODES(...)                                            \
	.modes = ((const struct chip_mode[]){ __VA_ARGS__ }), \
	.mode_count = ARRAY_SIZE(((const struct chip_mode[]){ __VA_ARGS__ }))
#define LEVEL_CODES(...)                                   \
	.level_codes = ((const uint8_t[]){ __VA_ARGS__ }), \
	.levels = sizeof((const uint8_t[]){ __VA_ARGS__ })

/* The keys on line Kk, from KSfirst to KSlast. */
#define KEYS(k, first, last) (KEY_BIT(KEY_INDEX(k, last) + 1) - KEY_BIT(KEY_INDEX(k, first)))

#define THREE_WIRE(commands)                                                         \
	.protocol = &(commands), .levels = 8, .grid_size = 2, .bus = BUS_THREE_WIRE, \
	.clock_khz = 500, .clock_khz_max = 1000, .drives_common_anode = true
#define TM1628_FAMILY THREE_WIRE(tm1628_protocol)
#define TM1638_FAMILY THREE_WIRE(tm1638_protocol)
#define TM1637_FAMILY                                                                   \
	.protocol = &tm1638_protocol, .levels = 8, .grid_size = 1, .bus = BUS_TWO_WIRE, \
	.drives_common_anode = true
#define TM1650_FAMILY                                                                        \
	.protocol = &tm1650_protocol, .grid_size = 1, .bus = BUS_TWO_WIRE, .clock_khz = 100, \
	.clock_khz_max = 500, .acknowledges = true, .msb_first = true, .fits_i2c = true,     \
	.drives_common_anode = true

static const struct chip chips[] = {
	{
		.name = "tm1628",
		ALIASES("hm1628", "fd628", "aip1628", "pt6964", "tm1668"),
		TM1628_FAMILY,
		.ram_size = 14,
		/* There is no SEG11. SEG14, SEG13 and SEG12 become GRID5, GRID6 and GRID7. */
		MODES({ 4, 0x3bff }, { 5, 0x1bff }, { 6, 0x0bff }, { 7, 0x03ff }),
		.keys = KEYS(1, 1, 10) | KEYS(2, 1, 10),
		.key_layout = { .size = 5, .odd_bit = { [1] = 0, [2] = 1 }, .even_shift = 3 },
		.scan_quirk = SCANS_ONCE_LIT, /* the FD628, which is sold as any of these */
	},
	{
		.name = "tm1618",
		ALIASES("aip1618"),
		TM1628_FAMILY,
		.ram_size = 14,
		MODES({ 4, 0x381f }, { 5, 0x181f }, { 6, 0x081f }, { 7, 0x001f }),
		.keys = KEYS(2, 1, 5),
		.key_layout = { .size = 3, .odd_bit = { [2] = 1 }, .even_shift = 3 },
	},
	{
		.name = "tm1620",
		TM1628_FAMILY,
		.ram_size = 12,
		MODES({ 4, 0x30ff }, { 5, 0x10ff }, { 6, 0x00ff }),
	},
	{
		.name = "fd620",
		TM1628_FAMILY,
		.ram_size = 10,
		MODES({ 4, 0x00ff }, { 5, 0x007f }),
		.moved = { .seg = 8, .bit = 13 },
		.keys = KEYS(1, 1, 7),
		.key_layout = { .size = 4, .odd_bit = { [1] = 0 }, .even_shift = 3 },
		.scan_quirk = SCANS_ONCE_LIT,
	},
	{
		.name = "tm1630",
		TM1628_FAMILY,
		.ram_size = 10,
		MODES({ 4, 0x20fe }, { 5, 0x00fe }),
		.usual_digits = 4, /* a fifth costs every digit its dot */
		.keys = KEYS(2, 2, 8),
		.key_layout = { .size = 4, .odd_bit = { [2] = 1 }, .even_shift = 3 },
	},
	{
		.name = "tm1629a",
		TM1638_FAMILY,
		.ram_size = 16,
		MODES({ 8, 0xffff }),
	},
	{
		.name = "tm1629b", /* without its keys, whose bits are not known for sure */
		TM1638_FAMILY,
		.ram_size = 16,
		MODES({ 8, 0x3fff }),
	},
	{
		.name = "tm1629c",
		TM1638_FAMILY,
		.ram_size = 16,
		MODES({ 8, 0x7fff }),
		.keys = KEYS(0, 1, 8),
		.key_layout = { .size = 4, .odd_bit = { [0] = 3 }, .even_shift = 4 },
	},
	{
		.name = "tm1629d", /* likewise without its keys */
		TM1638_FAMILY,
		.ram_size = 16,
		MODES({ 8, 0x0fff }),
	},
	{
		.name = "tm1638",
		TM1638_FAMILY,
		.ram_size = 16,
		MODES({ 8, 0x03ff }),
		.keys = KEYS(1, 1, 8) | KEYS(2, 1, 8) | KEYS(3, 1, 8),
		.key_layout = { .size = 4,
				.odd_bit = { [1] = 2, [2] = 1, [3] = 0 },
				.even_shift = 4 },
	},
	{
		.name = "tm1637",
		TM1637_FAMILY,
		.ram_size = 6,
		MODES({ 6, 0xff }),
		.keys = KEYS(1, 1, 8) | KEYS(2, 1, 8),
		.key_layout = { .format = KEYS_AS_TM1637_CODE, .size = 1 },
		.clock_khz = 5, /* many modules have 10 nF on each line */
		.clock_khz_max = 500,
		.acknowledges = true,
	},
	{
		.name = "hbs658",
		TM1637_FAMILY,
		.ram_size = 5,
		MODES({ 5, 0xff }),
		.clock_khz = 100,
		.clock_khz_max = 500,
		.acknowledges = true,
	},
	{
		.name = "tm1640",
		TM1637_FAMILY,
		.ram_size = 16,
		MODES({ 16, 0xff }),
		.clock_khz = 500,
		.clock_khz_max = 1000,
	},
	{
		.name = "tm1650",
		ALIASES("fd650"),
		TM1650_FAMILY,
		.ram_size = 4,
		MODES({ 4, 0xff }),
		.first_register = 0x68,
		LEVEL_CODES(0x10, 0x20, 0x30, 0x40, 0x50, 0x60, 0x70, 0x00),
		.keys = KEYS(1, 1, 7) | KEYS(2, 1, 7) | KEYS(3, 1, 7) | KEYS(4, 1, 7),
		.key_layout = { .format = KEYS_AS_TM1650_CODE, .size = 1 },
		.scan_quirk = SCANS_WHILE_LIT,
	},
	{
		/* A relative of unknown make, which some TV boxes have and OpenVFD calls an FD650.
		 */
		.name = "fd650-5grid",
		TM1650_FAMILY,
		.ram_size = 5,
		MODES({ 5, 0xff }),
		.first_register = 0x66,
		LEVEL_CODES(0x10, 0x20, 0x30, 0x40, 0x50, 0x60, 0x70, 0x00),
	},
	{
		.name = "fd655",
		TM1650_FAMILY,
		.ram_size = 5,
		MODES({ 5, 0x7f }),
		.first_register = 0x66,
		LEVEL_CODES(0x20, 0x40, 0x00), /* 0x60 would lift the current limit */
	},
	{
		.name = "fd6551",
		TM1650_FAMILY,
		.ram_size = 5,
		MODES({ 5, 0x7f }),
		.first_register = 0x66,
		LEVEL_CODES(0x0e, 0x0c, 0x0a, 0x08, 0x06, 0x04, 0x02, 0x00),
	},
	{
		.name = "ht16k33",
		.protocol = &ht16k33_protocol,
		MODES({ 8, 0xffff }),
		.ram_size = 16,
		.grid_size = 2,
		.levels = 16,
		.drives_common_anode = true,
		.keys = KEY_BIT(HT16K33_K_LINES * HT16K33_KS_LINES) - 1,
		/* It needs two scans of about 10 ms, and its oscillator may be slow. */
		.key_layout = { .format = KEYS_AS_HT16K33_WORDS, .size = 6, .rescan_ms = 30 },
		.scan_quirk = SCANS_WHILE_LIT, /* no source promises more */
		.bus = BUS_TWO_WIRE,
		.clock_khz = 100,
		.clock_khz_max = 350, /* for a clock that is low for 1.3 us */
		.msb_first = true,
		.acknowledges = true,
		.fits_i2c = true,
		.has_address = true,
	},
	{
		.name = "max7219",
		.protocol = &max7219_protocol,
		MODES({ 8, 0xff }),
		.seg_order = (const uint8_t[]){ 7, 6, 5, 4, 3, 2, 1, 8 },
		.ram_size = 8,
		.grid_size = 1,
		.levels = 16,
		.drives_common_anode = true,
		.bus = BUS_THREE_WIRE,
		.clock_khz = 500,
		.clock_khz_max = 1000,
		.msb_first = true,
		.chains = true,
	},
	{
		.name = "tm1652",
		.protocol = &tm1652_protocol,
		.bus = BUS_SERIAL,
		MODES({ 5, 0xff }, { 6, 0x7f }),
		.ram_size = 6,
		.grid_size = 1,
		.levels = 15,
		.has_segment_current = true,
	},
};

const struct chip *chip_at(size_t index)
{
	return index < ARRAY_SIZE(chips) ? &chips[index] : NULL;
}
