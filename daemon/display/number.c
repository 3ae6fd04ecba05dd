/* SPDX-License-Identifier: MIT */
#include "display/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define SIGNIFICANT_MIN 2
#define SIGNIFICANT_BESIDE_LABEL 3

/*
 * A number as its sender wrote it. Rounding works on these digits, because printf() would round
 * 22.5 to even, and 1.005 down since the nearest double falls just short of it.
 */
struct decimal {
	bool negative;
	char digits[32]; /* without zeros at the end */
	int point;	 /* how many digits stand before the point; -1 for 0.05 */
	int decimals;	 /* how many to show when there is room */
};

static struct decimal decimal_of(const struct content *content)
{
	struct decimal number = { .negative = content->value < 0 };
	double size = fabs(content->value);
	int count = DBL_DIG;
	char text[32];

	/* Further decimals are the noise of binary arithmetic, but further whole digits are real.
	 */
	do
		snprintf(text, sizeof(text), "%.*e", count - 1, size);
	while (size >= 1e15 && strtod(text, NULL) != size && ++count <= DBL_DECIMAL_DIG);

	number.digits[0] = text[0];
	memcpy(number.digits + 1, text + 2, count - 1);
	number.point = (int)strtol(strchr(text, 'e') + 1, NULL, 10) + 1;
	while (count > 0 && number.digits[count - 1] == '0')
		number.digits[--count] = '\0';
	number.decimals =
		content->decimals < 0 ? MAX(count - number.point, 0) : (int)content->decimals;
	return number;
}

static char digit_at(const struct decimal *number, int index)
{
	return (char)(index >= 0 && index < (int)strlen(number->digits) ? number->digits[index]
									: '0');
}

/* The digits up to so many decimals, with halves rounded up. A spare 0 in front takes a carry. */
static char *rounded_digits(const struct decimal *number, int decimals)
{
	int count = MAX(number->point, 0) + 1 + decimals, end = number->point + decimals;
	char *digits = xcalloc(count + 1, 1);
	bool carry = digit_at(number, end) >= '5';

	while (count--) {
		char digit = (char)(digit_at(number, --end) + carry);

		carry = digit > '9';
		digits[count] = (char)(carry ? '0' : digit);
	}
	return digits;
}

/* Returns how many significant digits the text has. */
static int format(const struct decimal *number, int decimals, const char *unit, char **text)
{
	char *digits = rounded_digits(number, decimals);
	int significant = (int)strlen(digits + strspn(digits, "0"));
	int whole = (int)strlen(digits) - decimals, spare = whole > 1 && digits[0] == '0';

	*text = xasprintf("%s%.*s%s%s%s", number->negative && significant ? "-" : "", whole - spare,
			  digits + spare, decimals ? "." : "", digits + whole, unit);
	free(digits);
	return significant;
}

/* Gives up decimals while so many significant digits are left. NULL if it never fits. */
static char *fit(const struct decimal *number, const char *unit, int significant_min,
		 const struct layout *layout)
{
	for (int decimals = MIN(number->decimals, DIGITS_MAX); decimals >= 0; decimals--) {
		char *text;
		int significant = format(number, decimals, unit, &text);

		if ((decimals == number->decimals || significant >= significant_min) &&
		    layout_fits_text(layout, text))
			return text;
		free(text);
	}
	return NULL;
}

/* A blank keeps the unit apart where it could pass for a digit: 5 g must not read as 59. */
static char *unit_text(const struct content *content, const struct layout *layout)
{
	const char *unit = content->unit ? content->unit : "";
	struct strip strip = strip_from_text(unit);
	bool apart = strip.length && layout_looks_numeric(layout, &strip.tokens[0]);

	free(strip.tokens);
	return xasprintf("%s%s", apart ? " " : "", unit);
}

/* Whole degrees and whole percents are what people expect, also below ten. */
static bool may_cost_all_decimals(const char *unit)
{
	int32_t first = first_folded_character(unit + strspn(unit, " "));

	return first == DEGREE || first == '%';
}

char *number_text(const struct content *content, const struct layout *layout)
{
	struct decimal number = decimal_of(content);
	char *unit = unit_text(content, layout), *text = NULL;

	if (content->scroll != SCROLL_ALWAYS) {
		text = fit(&number, unit, may_cost_all_decimals(unit) ? 0 : SIGNIFICANT_MIN,
			   layout);
		if (!text && *unit)
			text = fit(&number, "", SIGNIFICANT_MIN, layout);
	}
	if (!text)
		format(&number, number.decimals, unit, &text);
	free(unit);
	return text;
}

char *number_text_beside_label(const struct content *content, const struct layout *layout)
{
	struct decimal number = decimal_of(content);
	char *unit, *text;

	if (content->decimals >= 0)
		return NULL;
	unit = unit_text(content, layout);
	text = fit(&number, unit, SIGNIFICANT_BESIDE_LABEL, layout);
	free(unit);
	return text;
}
