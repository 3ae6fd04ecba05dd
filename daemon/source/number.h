/* SPDX-License-Identifier: MIT */
#pragma once

#include "source/unit.h"

struct quantity {
	double number;
	char unit[UNIT_SIZE]; /* may be empty */
};

/*
 * Allows for quotes, a decimal comma, grouped thousands and a unit. Refuses what could be read in
 * two ways.
 */
int number_from_device(const char *text, struct quantity *quantity, struct error *err);
/* Whether text is a number and nothing else: not 07.30, 0042 or +4930, which are codes. */
bool number_is_plain(const char *text);
/* Whether text is a number such as 2,500. On the digits, its comma would become a point. */
bool number_has_doubtful_comma(const char *text);
