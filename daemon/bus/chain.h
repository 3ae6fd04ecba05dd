/* SPDX-License-Identifier: MIT */
#pragma once

#include "chip/protocol.h"

/* MAX7219 modules in a row, each passing what it is sent on to the next. */

#define CHAIN_MAX 16
#define CHAIN_WORD_SIZE 2
#define CHAIN_BYTES_MAX (CHAIN_MAX * CHAIN_WORD_SIZE)

struct chain {
	unsigned place;	 /* 1 is the module nearest to the host */
	unsigned length; /* 0 for a chip that cannot be chained */
};

/* Reads "2 of 3" into a struct chain. */
int chain_parse(const char *key, const char *text, void *chain, struct error *err);
/* Fails unless both can be modules of one chain. other_name is for the message. */
int chain_check_pair(struct chain chain, struct chain other, const char *other_name,
		     struct error *err);
/*
 * Writes what goes on the wire into CHAIN_BYTES_MAX bytes: the transaction, and a word that does
 * nothing for each other module. Returns the count.
 */
unsigned chain_pad(struct chain chain, const struct transaction *transaction, uint8_t *bytes);
