/* SPDX-License-Identifier: MIT */
#include "chip/keys.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define TM1637_NO_KEY 0xff
#define TM1650_NO_KEY 0x04
#define TM1650_HELD 0x40
#define TM1650_KS_PAIR 8 /* stands for KS1 and KS2 together */

static unsigned first_key(uint64_t keys)
{
	return ffsll(keys) - 1;
}

struct key_lines key_lines(const struct chip *chip, unsigned index)
{
	if (chip->key_layout.format == KEYS_AS_HT16K33_WORDS)
		return (struct key_lines){ index % HT16K33_K_LINES + 1, index / HT16K33_K_LINES };
	return (struct key_lines){ KEY_K(index), KEY_KS(index) };
}

struct key_label key_label(const struct chip *chip, unsigned index)
{
	struct key_lines lines = key_lines(chip, index);
	struct key_label label;

	snprintf(label.text, sizeof(label.text), "K%hhu.KS%hhu", (uint8_t)lines.k,
		 (uint8_t)lines.ks);
	return label;
}

int key_parse(const struct chip *chip, const char *field, const char *text, struct error *err)
{
	struct key_lines wanted = { 0 };

	if (key_lines_parse(field, text, &wanted, err) < 0)
		return -1;
	for (uint64_t left = chip->keys; left; left &= left - 1) {
		struct key_lines lines = key_lines(chip, first_key(left));

		if (lines.k == wanted.k && lines.ks == wanted.ks)
			return first_key(left);
	}
	if (!chip->keys)
		return fail(err, ERROR_OUT_OF_RANGE, field, "%s: the %s has no key K%d.KS%d", field,
			    chip->name, wanted.k, wanted.ks);
	return fail(err, ERROR_OUT_OF_RANGE, field,
		    "%s: the %s has no key K%d.KS%d; its keys go from %s to %s", field, chip->name,
		    wanted.k, wanted.ks, key_label(chip, first_key(chip->keys)).text,
		    key_label(chip, 63 - __builtin_clzll(chip->keys)).text);
}

static bool has_bit_for_each_key(const struct key_layout *layout)
{
	return layout->format == KEYS_AS_BITS || layout->format == KEYS_AS_HT16K33_WORDS;
}

static unsigned bit_of_key(const struct key_layout *layout, unsigned key)
{
	unsigned column = KEY_KS(key) - 1;

	if (layout->format == KEYS_AS_HT16K33_WORDS)
		return key / HT16K33_K_LINES * 16 + key % HT16K33_K_LINES;
	return column / 2 * 8 + column % 2 * layout->even_shift + layout->odd_bit[KEY_K(key)];
}

/* The two chips that report one key at a time, as a code. */
static uint8_t code_of_key(enum key_format format, unsigned k, unsigned ks)
{
	if (format == KEYS_AS_TM1637_CODE)
		return TM1637_NO_KEY - 8 * k - (ks - 1);
	return TM1650_NO_KEY + TM1650_HELD + 8 * (ks - 1) + (k - 1);
}

static bool shows_key(const struct key_layout *layout, const uint8_t *bytes, unsigned key)
{
	unsigned k = KEY_K(key), ks = KEY_KS(key), bit;

	if (has_bit_for_each_key(layout)) {
		bit = bit_of_key(layout, key);
		return bytes[bit / 8] >> bit % 8 & 1;
	}
	if (layout->format == KEYS_AS_TM1650_CODE && ks <= 2 &&
	    *bytes == code_of_key(layout->format, k, TM1650_KS_PAIR))
		return true;
	return *bytes == code_of_key(layout->format, k, ks);
}

static bool all_ones(const uint8_t *bytes, unsigned size)
{
	while (size && bytes[size - 1] == 0xff)
		size--;
	return size == 0;
}

int keys_decode(const struct chip *chip, const uint8_t *bytes, uint64_t *held)
{
	const struct key_layout *layout = &chip->key_layout;
	/* A weak pull-up is still raising the line during the first of several bytes. */
	unsigned rising = layout->size > 1;

	/* Only the pull-up answers like this. Single bits prove nothing: many are "don't care". */
	if (layout->format != KEYS_AS_TM1637_CODE &&
	    all_ones(bytes + rising, layout->size - rising))
		return -1;

	*held = 0;
	for (uint64_t left = chip->keys; left; left &= left - 1)
		if (shows_key(layout, bytes, first_key(left)))
			*held |= KEY_BIT(first_key(left));
	return 0;
}

void keys_encode(const struct chip *chip, uint64_t held, uint8_t *bytes)
{
	const struct key_layout *layout = &chip->key_layout;

	held &= chip->keys;
	if (has_bit_for_each_key(layout)) {
		memset(bytes, 0, layout->size);
		for (; held; held &= held - 1) {
			unsigned bit = bit_of_key(layout, first_key(held));

			bytes[bit / 8] |= 1U << bit % 8;
		}
	} else if (held) {
		*bytes = code_of_key(layout->format, KEY_K(first_key(held)),
				     KEY_KS(first_key(held)));
	} else {
		*bytes = layout->format == KEYS_AS_TM1637_CODE ? TM1637_NO_KEY : TM1650_NO_KEY;
	}
}
