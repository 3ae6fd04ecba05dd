/* SPDX-License-Identifier: MIT */
#include "bus/chain.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t"

static_assert(CHAIN_BYTES_MAX >= 1 + RAM_MAX, "a transaction that is not chained must fit too");

int chain_parse(const char *key, const char *text, void *chain, struct error *err)
{
	char *rest;
	long place = strtol(text, &rest, 10), length = 0;

	rest += strspn(rest, SPACES);
	if (strncasecmp(rest, "of", 2) == 0)
		length = strtol(rest + 2, &rest, 10);
	if (*rest || place < 1 || place > length || length > CHAIN_MAX)
		return fail(
			err, ERROR_INVALID_VALUE, key,
			"%s must be a place such as \"2 of 3\", counted from the host, in a chain "
			"of up to %d modules, not \"%.64s\"",
			key, CHAIN_MAX, text);
	*(struct chain *)chain = (struct chain){ place, length };
	return 0;
}

int chain_check_pair(struct chain chain, struct chain other, const char *other_name,
		     struct error *err)
{
	if (chain.length != other.length)
		return fail(
			err, ERROR_CONFLICT, "chain",
			"chain has a length of %u, but %s is on the same wires and says %u; make "
			"them agree",
			chain.length, other_name, other.length);
	if (chain.place == other.place)
		return fail(err, ERROR_CONFLICT, "chain",
			    "%s is on the same wires and is also module %u of %u; give each module "
			    "its own place, as in chain = 1 of 2 and chain = 2 of 2",
			    other_name, other.place, other.length);
	return 0;
}

/* The first word that is sent ends up in the farthest module. A word of zeros does nothing. */
unsigned chain_pad(struct chain chain, const struct transaction *transaction, uint8_t *bytes)
{
	unsigned before = (chain.length - chain.place) * CHAIN_WORD_SIZE;

	memset(bytes, 0, CHAIN_BYTES_MAX);
	memcpy(bytes + before, transaction->out, transaction->out_size);
	return chain.length ? chain.length * CHAIN_WORD_SIZE : transaction->out_size;
}
