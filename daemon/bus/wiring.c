/* SPDX-License-Identifier: MIT */
#include "bus/wiring.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/parse.h"
#include "bus/wiring-keys.h"

#define GPIO_OPTIONS (BIT(GPIOCHIP) | BIT(CLOCK_KHZ) | BIT(DIO_MODE))

static const struct {
	const char *summary;
	unsigned required, optional;
} buses[] = {
	[BUS_THREE_WIRE] = { "clk, dio and stb", BIT(CLK) | BIT(DIO) | BIT(STB), GPIO_OPTIONS },
	[BUS_TWO_WIRE] = { "clk and dio", BIT(CLK) | BIT(DIO), GPIO_OPTIONS | BIT(ACK) },
	[BUS_SERIAL] = { "a serial device", BIT(DEVICE), BIT(FRAME_GAP_MS) },
	[BUS_I2C] = { "i2c", BIT(I2C), BIT(ACK) },
	[BUS_SPI] = { "spi", BIT(SPI), BIT(CLOCK_KHZ) },
};

unsigned bus_line_count(enum bus_kind bus)
{
	return __builtin_popcount(buses[bus].required & (BIT(CLK) | BIT(DIO) | BIT(STB)));
}

/* As far as the text shows. One line under two names is only found out when it is opened. */
static bool same_line(const struct wiring *a, unsigned a_pin, const struct wiring *b,
		      unsigned b_pin)
{
	const struct line_spec *x = &a->lines[a_pin], *y = &b->lines[b_pin];

	return a->valid & BIT(a_pin) && b->valid & BIT(b_pin) && x->offset == y->offset &&
	       strcasecmp(x->name, y->name) == 0 && strcasecmp(x->chip, y->chip) == 0;
}

static int check_line(const struct wiring *wiring, unsigned pin, struct error *err)
{
	const struct line_spec *line = &wiring->lines[pin];
	const char *key = wiring_keys[pin].name;

	if (!*line->name && !*line->chip && !(wiring->given & BIT(GPIOCHIP)))
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s = %u is an offset, but on which chip? On a Raspberry Pi write "
			    "GPIO%u, if that is the line's number and not the header pin's. "
			    "Elsewhere set gpiochip, or give the line's name or CHIP:OFFSET",
			    key, line->offset, line->offset);
	for (unsigned earlier = 0; earlier < pin; earlier++)
		if (same_line(wiring, pin, wiring, earlier))
			return fail(err, ERROR_CONFLICT, key, "%s is the same line as %s", key,
				    wiring_keys[earlier].name);
	return 0;
}

/* The kernel's bus that can stand in for the chip's own, or else its own. */
static enum bus_kind kernel_bus(const struct chip *chip)
{
	if (chip->fits_i2c)
		return BUS_I2C;
	return chip->bus == BUS_THREE_WIRE ? BUS_SPI : chip->bus;
}

/* With no key to go by, a chip that has an address is most likely meant for an adapter. */
static enum bus_kind choose_bus(const struct wiring *wiring, const struct chip *chip)
{
	if (wiring->given & buses[kernel_bus(chip)].required ||
	    (chip->has_address && !(wiring->given & buses[chip->bus].required)))
		return kernel_bus(chip);
	return chip->bus;
}

static int explain_missing(const struct wiring *wiring, const struct chip *chip, const char *key,
			   struct error *err)
{
	enum bus_kind other = wiring->bus == chip->bus ? kernel_bus(chip) : chip->bus;
	bool has_other = other != wiring->bus;

	return fail(err, ERROR_INVALID_VALUE, NULL,
		    "%s is missing: the %s needs %s%s%s, or simulated = yes", key, chip->name,
		    buses[wiring->bus].summary, has_other ? ", or " : "",
		    has_other ? buses[other].summary : "");
}

static int check_setting(const struct wiring *wiring, const struct chip *chip, unsigned setting,
			 struct error *err)
{
	const char *key = wiring_keys[setting].name, *summary = buses[wiring->bus].summary;
	bool required = buses[wiring->bus].required & BIT(setting);

	if (!(wiring->given & BIT(setting)) && required)
		return explain_missing(wiring, chip, key, err);
	if (!(wiring->valid & BIT(setting)))
		return 0;
	if (setting == ADDRESS || setting == CHAIN) {
		if (setting == ADDRESS ? chip->has_address : chip->chains)
			return 0;
		return fail(err, ERROR_INVALID_VALUE, key, "%s does not apply to the %s, which %s",
			    key, chip->name, setting == ADDRESS ? "has none" : "cannot be chained");
	}
	if (!required && !(buses[wiring->bus].optional & BIT(setting)))
		return fail(err, ERROR_INVALID_VALUE, key,
			    "%s does not apply to the %s, which is wired by %s", key, chip->name,
			    summary);
	if (setting == CLOCK_KHZ && wiring->clock_khz > chip->clock_khz_max)
		return fail(err, ERROR_OUT_OF_RANGE, key,
			    "%s must be from 1 to %u for the %s, not %u", key, chip->clock_khz_max,
			    chip->name, wiring->clock_khz);
	return setting < PIN_COUNT ? check_line(wiring, setting, err) : 0;
}

static void fill_defaults(struct wiring *wiring, const struct chip *chip)
{
	for (unsigned pin = 0; pin < PIN_COUNT; pin++)
		if (!*wiring->lines[pin].chip)
			memcpy(wiring->lines[pin].chip, wiring->gpiochip, DEVICE_PATH_SIZE);
	wiring->measures = !(wiring->valid & BIT(CLOCK_KHZ));
	if (wiring->measures)
		wiring->clock_khz = chip->clock_khz;
	if (!(wiring->valid & BIT(DIO_MODE)))
		wiring->open_drain = chip->acknowledges;
	for (const struct ini_key *key = wiring_keys; key->name; key++)
		if (!(wiring->valid & BIT(key - wiring_keys)))
			ini_key_default(key, ini_key_member(key, wiring));
	if (!chip->has_address)
		wiring->address = 0;
	if (!chip->chains)
		wiring->chain = (struct chain){ 0 };
}

int wiring_finish(struct wiring *wiring, const struct chip *chip,
		  void (*report)(void *context, const struct error *err), void *context)
{
	struct error err;
	int result = 0;

	assert(chip->bus < ARRAY_SIZE(buses));
	if (wiring->simulated) {
		*wiring = (struct wiring){ .simulated = true };
		return 0;
	}
	wiring->bus = choose_bus(wiring, chip);
	fill_defaults(wiring, chip);
	for (unsigned setting = 0; setting < SIMULATED; setting++) {
		if (check_setting(wiring, chip, setting, &err) < 0) {
			report(context, &err);
			wiring->valid &= ~BIT(setting);
			result = -1;
		}
	}
	return result;
}

static bool on_one_bus(const struct wiring *a, const struct wiring *b)
{
	return a->given & b->given & BIT(STB) && same_line(a, CLK, b, CLK) &&
	       same_line(a, DIO, b, DIO);
}

/* Whether two lines that differ in their text may yet be one. */
static bool may_be_same_line(const struct wiring *a, const struct wiring *b, unsigned pin)
{
	const struct line_spec *x = &a->lines[pin], *y = &b->lines[pin];

	if (*x->name && *y->name)
		return strcasecmp(x->name, y->name) == 0;
	return *x->name || *y->name || x->offset == y->offset;
}

static bool may_be_chained(const struct wiring *a, const struct wiring *b)
{
	return a->chain.length && b->chain.length;
}

static bool may_share(const struct wiring *a, const struct wiring *b, unsigned pin)
{
	if (!((a->given | b->given) & BIT(STB)))
		return pin == CLK;
	return (pin != STB || may_be_chained(a, b)) && a->given & b->given & BIT(STB) &&
	       may_be_same_line(a, b, CLK) && may_be_same_line(a, b, DIO);
}

static int check_i2c_pair(const struct wiring *wiring, const struct wiring *other,
			  const char *other_name, struct error *err)
{
	if (!(wiring->valid & other->valid & BIT(I2C)) ||
	    strcasecmp(wiring->i2c, other->i2c) != 0 || wiring->address != other->address)
		return 0;
	if (!wiring->address)
		return fail(
			err, ERROR_CONFLICT, "i2c",
			"i2c is also that of panel %s; these chips have no address, so each needs "
			"an adapter of its own",
			other_name);
	return fail(err, ERROR_CONFLICT, wiring->given & BIT(ADDRESS) ? "address" : "i2c",
		    "address 0x%x on this adapter is also that of panel %s; bridge one of the "
		    "module's pads A0-A2, and set address to match",
		    wiring->address, other_name);
}

/* Two panels may only name the same chip select if they are modules of one chain. */
static int check_select_pair(const struct wiring *wiring, const struct wiring *other,
			     const char *other_name, struct error *err)
{
	bool same_spi =
		wiring->valid & other->valid & BIT(SPI) && strcmp(wiring->spi, other->spi) == 0;
	char panel[NAME_SIZE + sizeof("panel ")];

	if (same_spi && !may_be_chained(wiring, other))
		return fail(
			err, ERROR_CONFLICT, "spi",
			"spi is also that of panel %s; each chip needs a chip select of its own",
			other_name);
	if (!same_spi && !same_line(wiring, STB, other, STB))
		return 0;
	/* A chain that could not be read has been reported already. */
	if ((wiring->given ^ wiring->valid) & BIT(CHAIN) ||
	    (other->given ^ other->valid) & BIT(CHAIN))
		return 0;
	snprintf(panel, sizeof(panel), "panel %s", other_name);
	return chain_check_pair(wiring->chain, other->chain, panel, err);
}

int wiring_check_pair(const struct wiring *wiring, const struct wiring *other,
		      const char *other_name, struct error *err)
{
	if (wiring->valid & other->valid & BIT(DEVICE) &&
	    strcmp(wiring->device, other->device) == 0)
		return fail(err, ERROR_CONFLICT, "device",
			    "device is also that of panel %s; each chip needs a port of its own",
			    other_name);

	for (unsigned pin = 0; pin < PIN_COUNT; pin++)
		for (unsigned theirs = 0; theirs < PIN_COUNT; theirs++)
			if (same_line(wiring, pin, other, theirs) &&
			    !(pin == theirs && may_share(wiring, other, pin)))
				return fail(
					err, ERROR_CONFLICT, wiring_keys[pin].name,
					"%s is already the %s of panel %s; three-wire panels can "
					"share both clk and dio, with an stb each, and two-wire "
					"panels can share clk, with a dio each",
					wiring_keys[pin].name, wiring_keys[theirs].name,
					other_name);

	if (on_one_bus(wiring, other) && wiring->open_drain != other->open_drain)
		return fail(err, ERROR_CONFLICT, "dio_mode",
			    "dio_mode differs from that of panel %s, which has the same dio",
			    other_name);
	if (check_i2c_pair(wiring, other, other_name, err) < 0)
		return -1;
	return check_select_pair(wiring, other, other_name, err);
}

bool wiring_equal(const struct wiring *a, const struct wiring *b)
{
	for (unsigned pin = 0; pin < PIN_COUNT; pin++)
		if ((a->valid | b->valid) & BIT(pin) && !same_line(a, pin, b, pin))
			return false;
	return a->simulated == b->simulated && a->box == b->box && a->clock_khz == b->clock_khz &&
	       a->measures == b->measures && a->ack == b->ack && a->open_drain == b->open_drain &&
	       a->frame_gap_ms == b->frame_gap_ms && strcmp(a->device, b->device) == 0 &&
	       strcmp(a->i2c, b->i2c) == 0 && a->address == b->address &&
	       strcmp(a->spi, b->spi) == 0 && a->chain.place == b->chain.place &&
	       a->chain.length == b->chain.length;
}
