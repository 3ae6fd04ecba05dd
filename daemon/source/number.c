/* SPDX-License-Identifier: MIT */
#include "source/number.h"

#include <ctype.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/parse.h"
#include "base/utf8.h"

#define DIGITS "0123456789"
#define MINUS_SIGN "\u2212"
#define UNIT_LENGTH_MAX 10

static char *skip_sign(char *text)
{
	return text + (*text == '-' || *text == '+');
}

/* Returns the end of the number at text, or text itself. Makes a decimal comma a point. */
static char *scan_number(char *text, bool *may_be_thousands)
{
	char *digits = skip_sign(text), *end;
	size_t whole = strspn(digits, DIGITS), fraction = 0;

	end = digits + whole;
	if (*end == '.' || (*end == ',' && whole))
		fraction = strspn(end + 1, DIGITS);
	*may_be_thousands = *end == ',' && fraction == 3 && whole <= 3 && digits[0] != '0';
	if (fraction) {
		*end = '.';
		end += 1 + fraction;
	}
	if (end == digits)
		return text;
	if (tolower((unsigned char)*end) == 'e' && isdigit((unsigned char)*skip_sign(end + 1)))
		end = skip_sign(end + 1) + strspn(skip_sign(end + 1), DIGITS);
	return end;
}

/* The digits in m3, CO2 and O3 belong to the unit. That in 5m3s counts seconds. */
static bool holds_another_number(const char *rest)
{
	for (const char *c = rest; (c = strpbrk(c, DIGITS)); c++)
		if (c == rest || !strchr("msO", c[-1]) || !strchr("23", *c) || c[1] == 's')
			return true;
	return false;
}

int number_from_device(const char *text, double *number, struct error *err)
{
	char *copy = xstrdup(text), *start = unquote(copy), *end;
	bool may_be_thousands;
	int result;

	if (strncmp(start, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
		start += strlen(MINUS_SIGN) - 1;
		*start = '-';
	}
	end = scan_number(start, &may_be_thousands);
	if (end > start && holds_another_number(end)) {
		result = fail(err, ERROR_INVALID_VALUE, NULL,
			      "\"%.64s\" holds several numbers; pick one with match, as in "
			      "match = ^[-0-9.]+ for the first",
			      text);
	} else if (may_be_thousands) {
		result = fail(err, ERROR_INVALID_VALUE, NULL,
			      "the comma in \"%.64s\" could mark decimals or thousands; pick the "
			      "digits that you mean with match, as in match = ^-?[0-9]+,[0-9]{1,2} "
			      "for decimals",
			      text);
	} else if (end == start || tolower((unsigned char)*end) == 'x' ||
		   utf8_length(end, strlen(end)) > UNIT_LENGTH_MAX) {
		result = fail(err, ERROR_INVALID_VALUE, NULL,
			      "the value must be a number such as 21.5, not \"%.64s\"%s", text,
			      strpbrk(text, DIGITS) ? "; pick it out with field or match" : "");
	} else {
		*end = '\0';
		result = parse_double("the value", start, number, err);
	}
	free(copy);
	return result;
}

bool number_is_plain(const char *text)
{
	char *copy = xstrdup(text), *start = unquote(copy), *digits = start + (*start == '-');
	struct error err;
	double number;
	bool plain = parse_double("", start, &number, &err) == 0 && *start != '+' &&
		     !(digits[0] == '0' && isdigit((unsigned char)digits[1])) &&
		     strspn(digits, DIGITS) <= DBL_DIG;

	free(copy);
	return plain;
}
