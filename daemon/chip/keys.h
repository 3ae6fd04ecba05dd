/* SPDX-License-Identifier: MIT */
#pragma once

#include "chip/chip.h"

/* The HT16K33 numbers its lines K1-13 and KS0-2. */
#define HT16K33_K_LINES 13
#define HT16K33_KS_LINES 3

struct key_label {
	char text[16];
};

struct key_lines key_lines(const struct chip *chip, unsigned index);
/* "K1.KS3" */
struct key_label key_label(const struct chip *chip, unsigned index);
/* The reverse, in any case. Fails if the chip has no such key. */
int key_parse(const struct chip *chip, const char *field, const char *text, struct error *err);

/* The keys that a read shows as held. -1 if it cannot have come from a chip. */
int keys_decode(const struct chip *chip, const uint8_t *bytes, uint64_t *held);
/* What the chip answers while these keys are held, in chip->key_layout.size bytes. */
void keys_encode(const struct chip *chip, uint64_t held, uint8_t *bytes);
