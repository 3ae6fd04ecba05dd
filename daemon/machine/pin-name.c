/* SPDX-License-Identifier: MIT */
#include "machine/pin-name.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "base/macros.h"

#define PORT_SIZE 32 /* lines to an Allwinner port or a Rockchip bank */
#define BANKS_MAX 8

/* These gpiochips are banks of numbered pins, one after the other. */
static const struct banked_chip {
	const char *label;
	unsigned lines;
	struct {
		const char *prefix;
		unsigned count;
	} banks[BANKS_MAX];
} banked_chips[] = {
	/* clang-format off */
	{ "pinctrl-bcm2835", 54, { { "GPIO", 54 } } },
	{ "pinctrl-bcm2711", 58, { { "GPIO", 58 } } },
	{ "pinctrl-rp1", 54, { { "GPIO", 54 } } },
	/* Amlogic's all have the same labels. Its own kernels have other sizes, and other offsets. */
	{ "periphs-banks", 119, /* S905 */
	  { { "GPIOZ_", 16 }, { "GPIOH_", 4 }, { "BOOT_", 18 }, { "CARD_", 7 }, { "GPIODV_", 30 },
	    { "GPIOY_", 17 }, { "GPIOX_", 23 }, { "GPIOCLK_", 4 } } },
	{ "periphs-banks", 100, /* S905X, S905W and S912 */
	  { { "GPIOZ_", 16 }, { "GPIOH_", 10 }, { "BOOT_", 16 }, { "CARD_", 7 }, { "GPIODV_", 30 },
	    { "GPIOX_", 19 }, { "GPIOCLK_", 2 } } },
	{ "periphs-banks", 85, /* S905X2, S905X3 and S922X */
	  { { "GPIOZ_", 16 }, { "GPIOH_", 9 }, { "BOOT_", 16 }, { "GPIOC_", 8 }, { "GPIOA_", 16 },
	    { "GPIOX_", 20 } } },
	{ "aobus-banks", 11, { { "GPIOAO_", 10 } } },
	{ "aobus-banks", 15, { { "GPIOAO_", 12 } } }, /* the last three differ between processors */
	/* clang-format on */
};

/* An Allwinner gpiochip is labelled with its address. A second one has the ports from L on. */
static const struct {
	const char *label;
	char first_port;
} allwinner_chips[] = {
	{ "1c20800.pinctrl", 'A' }, { "300b000.pinctrl", 'A' }, { "2000000.pinctrl", 'A' },
	{ "1f02c00.pinctrl", 'L' }, { "7022000.pinctrl", 'L' },
};

static bool name_in_banks(const struct banked_chip *chip, unsigned offset, char *name)
{
	for (size_t i = 0; i < BANKS_MAX; offset -= chip->banks[i++].count) {
		if (offset < chip->banks[i].count) {
			snprintf(name, PIN_NAME_SIZE, "%s%u", chip->banks[i].prefix, offset);
			return true;
		}
	}
	return false;
}

bool pin_name(const char *label, unsigned lines, unsigned offset, char name[PIN_NAME_SIZE])
{
	for (size_t i = 0; i < ARRAY_SIZE(banked_chips); i++)
		if (strcmp(label, banked_chips[i].label) == 0 && lines == banked_chips[i].lines)
			return name_in_banks(&banked_chips[i], offset, name);

	for (size_t i = 0; i < ARRAY_SIZE(allwinner_chips); i++) {
		if (strcmp(label, allwinner_chips[i].label) == 0 && lines % PORT_SIZE == 0) {
			snprintf(name, PIN_NAME_SIZE, "P%c%u",
				 allwinner_chips[i].first_port + (int)(offset / PORT_SIZE),
				 offset % PORT_SIZE);
			return true;
		}
	}

	if (fnmatch("gpio[0-9]", label, 0) != 0 || lines != PORT_SIZE)
		return false;
	snprintf(name, PIN_NAME_SIZE, "GPIO%c_%c%u", label[strlen("gpio")], 'A' + (int)(offset / 8),
		 offset % 8);
	return true;
}
