/* SPDX-License-Identifier: MIT */
#include "bus/wiring-keys.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/parse.h"

#define OFFSET_MAX 65535

static int set_text(const char *key, const char *value, size_t length, char *text, size_t size,
		    struct error *err)
{
	if (length == 0 || length >= size)
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s must have a name of 1 to %zu characters, not \"%.64s\"", key,
			    size - 1, value);
	if (strpbrk(value, ";#"))
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s has a ; or # in it; a comment needs a space before it", key);
	snprintf(text, size, "%.*s", (int)length, value);
	return 0;
}

/* Some lines have names such as "7J1 Header Pin3", so a leading digit is not enough. */
static bool is_number(const char *text)
{
	return strncasecmp(text, "0x", 2) == 0 || !text[strspn(text, "+-.0123456789")];
}

static int parse_line(const char *key, const char *value, void *member, struct error *err)
{
	const char *colon = strrchr(value, ':'); /* a label may have one too: INT34C5:00 */
	struct line_spec *line = member;
	long offset;

	*line = (struct line_spec){ 0 };
	if (!*value)
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s must be a line's offset, its name, or CHIP:OFFSET", key);
	if (colon && is_number(colon + 1)) {
		if (set_text(key, value, colon - value, line->chip, sizeof(line->chip), err) < 0)
			return -1;
		value = colon + 1;
	}
	if (!is_number(value))
		return set_text(key, value, strlen(value), line->name, sizeof(line->name), err);
	if (parse_long(key, value, 0, OFFSET_MAX, &offset, err) < 0)
		return -1;
	line->offset = offset;
	return 0;
}

static int parse_gpiochip(const char *key, const char *value, void *name, struct error *err)
{
	return set_text(key, value, strlen(value), name, DEVICE_PATH_SIZE, err);
}

static int parse_device(const char *key, const char *value, void *path, struct error *err)
{
	if (*value != '/')
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s must be a full path such as %s, not \"%.64s\"", key,
			    strcmp(key, "spi") == 0 ? "/dev/spidev0.0" : "/dev/ttyUSB0", value);
	return set_text(key, value, strlen(value), path, DEVICE_PATH_SIZE, err);
}

/* "1" and "i2c-1" both become "/dev/i2c-1". */
static int parse_adapter(const char *key, const char *value, void *adapter, struct error *err)
{
	const char *digits = strncasecmp(value, "i2c-", 4) == 0 ? value + 4 : value;
	long number;

	if (!*digits || !is_number(digits))
		return set_text(key, value, strlen(value), adapter, DEVICE_PATH_SIZE, err);
	if (parse_long(key, digits, 0, OFFSET_MAX, &number, err) < 0)
		return -1;
	snprintf(adapter, DEVICE_PATH_SIZE, "/dev/i2c-%ld", number);
	return 0;
}

static int parse_address(const char *key, const char *value, void *address, struct error *err)
{
	long number;

	if (parse_long(key, value, ADDRESS_MIN, ADDRESS_MAX, &number, err) < 0)
		return fail(err, ERROR_OUT_OF_RANGE, key,
			    "%s must be from 0x%x to 0x%x, with the 0x, not \"%.64s\"", key,
			    ADDRESS_MIN, ADDRESS_MAX, value);
	*(unsigned *)address = number;
	return 0;
}

static const char *const dio_modes[] = { "push-pull", "open-drain", NULL };

static int parse_dio_mode(const char *key, const char *value, void *open_drain, struct error *err)
{
	int mode = parse_word(key, value, dio_modes, err);

	*(bool *)open_drain = mode == 1;
	return MIN(mode, 0);
}

/* A struct wiring owns no memory, so no row can be an INI_STRING or an INI_PATH. */
#define INI_STRUCT struct wiring
const struct ini_key wiring_keys[] = {
	/* clang-format off */
	[CLK] = { "clk", INI_PARSED(lines[PIN_CLK], parse_line),
	  .help = "The clock's GPIO line, as a name (`GPIO27`), an offset (`27`) or `GPIOCHIP:OFFSET`" },
	[DIO] = { "dio", INI_PARSED(lines[PIN_DIO], parse_line),
	  .help = "The data line, likewise. Three-wire panels that name the same `clk` and `dio` "
		  "share a bus. Two-wire panels may share `clk`, with a `dio` each" },
	[STB] = { "stb", INI_PARSED(lines[PIN_STB], parse_line),
	  .help = "The strobe of a three-wire chip, likewise. Two-wire chips have none" },
	[GPIOCHIP] = { "gpiochip", INI_PARSED(gpiochip, parse_gpiochip),
	  .help = "The label, name or path of the gpiochip that plain offsets are on" },
	[CLOCK_KHZ] = { "clock_khz", INI_UNSIGNED(clock_khz, 1, 1000),
	  .otherwise = "Chosen by measuring how fast `dio` rises",
	  .help = "The highest clock rate to use. Setting it turns the measuring off" },
	[DIO_MODE] = { "dio_mode", INI_PARSED(open_drain, parse_dio_mode), .words = dio_modes,
	  .otherwise = "`push-pull`; `open-drain` for chips that acknowledge",
	  .help = "Whether the data line is driven both ways, or only pulled low" },
	[ACK] = { "ack", INI_BOOL(ack), .initial = "yes",
	  .help = "`no` writes to a two-wire chip without waiting for its acknowledge" },
	[I2C] = { "i2c", INI_PARSED(i2c, parse_adapter),
	  .help = "HT16K33 and the TM1650 family: an I2C adapter by path, number or name, in place "
		  "of `clk` and `dio`" },
	[ADDRESS] = { "address", INI_PARSED(address, parse_address), .initial = "0x70",
	  .help = "HT16K33: its address, from `0x70` to `0x77`" },
	[SPI] = { "spi", INI_PARSED(spi, parse_device),
	  .help = "Three-wire chips: an SPI device such as `/dev/spidev0.0`, in place of `clk`, "
		  "`dio` and `stb`" },
	[CHAIN] = { "chain", INI_PARSED(chain, chain_parse), .initial = "1 of 1",
	  .help = "MAX7219: `2 of 3` is the second of three modules, counted from the computer. Each "
		  "module is a panel, and they name the same wires" },
	[DEVICE] = { "device", INI_PARSED(device, parse_device),
	  .help = "TM1652: the serial port, such as `/dev/ttyAMA0`" },
	[FRAME_GAP_MS] = { "frame_gap_ms", INI_UNSIGNED(frame_gap_ms, 0, 100), .initial = "2",
	  .help = "TM1652: the pause after each message, beyond what the chip needs. Raise it for a "
		  "slow USB adapter" },
	[SIMULATED] = { "simulated", INI_BOOL(simulated), .initial = "no",
	  .help = "Uses a software model in place of the chip. Any wires that are named are left alone" },
	{ 0 },
	/* clang-format on */
};

int wiring_set(struct wiring *wiring, const char *name, const char *value, struct error *err)
{
	const struct ini_key *key = ini_key_find(wiring_keys, name);
	unsigned setting;

	assert(key);
	setting = key - wiring_keys;
	/* A bad value counts as given, so that it is not reported again as missing. */
	wiring->given |= BIT(setting);
	wiring->valid &= ~BIT(setting);
	if (ini_key_parse(key, name, value, ini_key_member(key, wiring), err) < 0)
		return -1;
	wiring->valid |= BIT(setting);
	return 0;
}
