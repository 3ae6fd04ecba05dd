/* SPDX-License-Identifier: MIT */
#include "source/number.h"

#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/parse.h"

#define DIGITS "0123456789"
#define MINUS_SIGN "\u2212"

static char *skip_sign(char *text)
{
	return text + (*text == '-' || *text == '+');
}

/* Returns the end of the groups of three digits at text, which each have mark before them. */
static const char *skip_groups(const char *text, const char *mark)
{
	size_t length = strlen(mark);

	while (strncmp(text, mark, length) == 0 && strspn(text + length, DIGITS) == 3)
		text += length + 3;
	return text;
}

/*
 * Takes out the marks between thousands, where they can mean nothing else. A comma, a point or a
 * space may also part several numbers, so the first two count only before decimals.
 */
static void ungroup(char *digits)
{
	static const struct {
		const char *mark;
		char before; /* the decimal mark that must follow, if any */
	} styles[] = { { ",", '.' },	{ ".", ',' },	 { "'", 0 },	 { "\u2019", 0 },
		       { "\u00a0", 0 }, { "\u2009", 0 }, { "\u202f", 0 } };
	size_t whole = strspn(digits, DIGITS);
	char *out = digits + whole;

	for (size_t i = 0; whole && whole <= 3 && *digits != '0' && i < ARRAY_SIZE(styles); i++) {
		const char *in = out, *end = skip_groups(in, styles[i].mark);

		if (end == in || (styles[i].before &&
				  (*end != styles[i].before || !isdigit((unsigned char)end[1]))))
			continue;
		for (; in < end; in++)
			if (isdigit((unsigned char)*in))
				*out++ = *in;
		memmove(out, end, strlen(end) + 1);
		return;
	}
}

/* Returns the end of the number at text, or text itself. Makes a decimal comma a point. */
static char *scan_number(char *text, bool *may_be_thousands)
{
	char *digits = skip_sign(text), *end;
	size_t whole, fraction = 0;

	ungroup(digits);
	whole = strspn(digits, DIGITS);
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

/* A number's text, cut in two. */
struct parts {
	char *copy; /* to free() */
	char *start, *end;
	bool may_be_thousands;
};

static struct parts take_apart(const char *text)
{
	struct parts parts = { .copy = xstrdup(text) };

	parts.start = unquote(parts.copy);
	if (strncmp(parts.start, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
		parts.start += strlen(MINUS_SIGN) - 1;
		*parts.start = '-';
	}
	parts.end = scan_number(parts.start, &parts.may_be_thousands);
	return parts;
}

/* Picking the first number would be wrong for 1 234, so that advice comes with a caution. */
static int refuse_several(const char *text, const struct parts *parts, struct error *err)
{
	bool may_be_one = parts->may_be_thousands || skip_groups(parts->end, " ") > parts->end ||
			  skip_groups(parts->end, ".") > parts->end;

	return fail(err, ERROR_INVALID_VALUE, NULL,
		    "\"%.64s\" holds several numbers; pick one with match, as in "
		    "match = ^[-0-9.]+ for the first%s",
		    text,
		    may_be_one ? ". But if it is one number, have the sender leave out the marks "
				 "between its thousands"
			       : "");
}

int number_from_device(const char *text, struct quantity *quantity, struct error *err)
{
	struct parts parts = take_apart(text);
	char *end = parts.end, *unit = end + strspn(end, ".,; \t");
	int result;

	if (end > parts.start && holds_another_number(end)) {
		result = refuse_several(text, &parts, err);
	} else if (parts.may_be_thousands) {
		result = fail(err, ERROR_INVALID_VALUE, NULL,
			      "the comma in \"%.64s\" could mark decimals or thousands; pick the "
			      "digits that you mean with match, as in match = ^-?[0-9]+,[0-9]{1,2} "
			      "for decimals, or have the sender leave the comma out of thousands. "
			      "With show = text, it shows as it came",
			      text);
	} else if (end == parts.start || tolower((unsigned char)*end) == 'x' ||
		   !unit_is_plausible(unit)) {
		result = fail(err, ERROR_INVALID_VALUE, NULL,
			      "the value must be a number such as 21.5, not \"%.64s\"%s", text,
			      strpbrk(text, DIGITS) ? "; pick it out with field or match" : "");
	} else {
		snprintf(quantity->unit, sizeof(quantity->unit), "%s", unit);
		*end = '\0';
		result = parse_double("the value", parts.start, &quantity->number, err);
	}
	free(parts.copy);
	return result;
}

bool number_has_doubtful_comma(const char *text)
{
	struct parts parts = take_apart(text);
	bool doubtful = parts.may_be_thousands && !holds_another_number(parts.end) &&
			unit_is_plausible(parts.end + strspn(parts.end, " "));

	free(parts.copy);
	return doubtful;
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
