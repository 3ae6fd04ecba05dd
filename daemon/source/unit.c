/* SPDX-License-Identifier: MIT */
#include "source/unit.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/utf8.h"

#define UNIT_LENGTH_MAX 10

struct multiple {
	const char *name;
	double factor;
};

static const struct multiple prefixes[] = {
	{ "", 1 },     { "k", 1e3 },  { "K", 1e3 },	  { "M", 1e6 },
	{ "G", 1e9 },  { "T", 1e12 }, { "h", 1e2 },	  { "c", 1e-2 },
	{ "m", 1e-3 }, { "u", 1e-6 }, { "\u00b5", 1e-6 }, { "\u03bc", 1e-6 },
};

/* Only these take a prefix. The m of mph is none, and that of mm3 counts three times. */
static const char *const bases[] = { "W",  "Wh", "VA",	"V",   "A",	"Ah",	"J",
				     "Hz", "Pa", "bar", "g",   "g/m3",	"g/m³", "l",
				     "m",  "s",	 "B",	"B/s", "bit/s", "bps",	NULL };

static const struct multiple times[] = {
	{ "ms", 0.001 }, { "s", 1 },	   { "sec", 1 },     { "second", 1 },
	{ "m", 60 },	 { "min", 60 },	   { "minute", 60 }, { "h", 3600 },
	{ "hr", 3600 },	 { "hour", 3600 }, { "d", 86400 },   { "day", 86400 },
};

/* A fraction or a power, as in 5½ and 10³, is part of the number. */
static bool starts_with_numeral(const char *text)
{
	utf8proc_int32_t first;

	return utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &first) > 0 &&
	       utf8proc_category(first) == UTF8PROC_CATEGORY_NO;
}

bool unit_is_plausible(const char *text)
{
	const char *second_word = text + strcspn(text, " ");
	long length = utf8_length(text, strlen(text));

	if (length < 0 || length > UNIT_LENGTH_MAX || starts_with_numeral(text))
		return false;
	/* Any other mark changes the number, as in 12.5- and Windows' 1.#INF. */
	if (ispunct((unsigned char)*text) && !strchr("%$/*(['\"", *text) &&
	    strncmp(text, "#/", 2) != 0)
		return false;
	/* A second word is short, as in "mm Hg", or a formula, as in "ppm CO2". */
	return strlen(second_word) <= strlen(" Hg") || strchr(text, '/') ||
	       !strpbrk(second_word, "abcdefghijklmnopqrstuvwxyz");
}

/* The index of a unit's base, or -1. Its prefix goes to *factor. */
static int find_base(const char *unit, double *factor)
{
	for (const struct multiple *prefix = prefixes; prefix < prefixes + ARRAY_SIZE(prefixes);
	     prefix++) {
		size_t length = strlen(prefix->name);

		*factor = prefix->factor;
		if (strncmp(unit, prefix->name, length) != 0)
			continue;
		for (int base = 0; bases[base]; base++)
			if (strcasecmp(unit + length, bases[base]) == 0)
				return base;
	}
	return -1;
}

/* How many of one unit make the other, if they differ only in their prefixes. Otherwise 1. */
static double prefix_factor(const char *from, const char *to)
{
	double from_factor, to_factor;
	int base = find_base(from, &from_factor);

	/* People choose the case of a unit for its looks on seven segments. */
	if (base < 0 || strcasecmp(from, to) == 0 || base != find_base(to, &to_factor))
		return 1;
	return from_factor / to_factor;
}

static double unless_scaled(double factor, const char *unit, double scale, struct error *err)
{
	if (fabs(scale) == 1)
		return factor;
	if (factor == 1 || fabs(fabs(scale) / factor - 1) < 1e-9)
		return 1;
	error_set(err, ERROR_INVALID_VALUE, NULL,
		  "scale does not suit a value in %s; without scale, paneld converts it", unit);
	return 0;
}

double unit_factor(const char *unit, const char *shown, double scale, struct error *err)
{
	shown = shown ? shown : "";
	/* Such a letter may stand for zeros, for bytes or for something else. A K is a kelvin. */
	if (strlen(unit) == 1 && strchr("kMG", *unit) &&
	    tolower(*unit) != tolower((unsigned char)*shown) && fabs(scale) == 1) {
		error_set(err, ERROR_INVALID_VALUE, NULL,
			  "the value ends in %s, and would mislead without it; set unit = %s, or "
			  "show = text in place of decimals and unit",
			  unit, unit);
		return 0;
	}
	return unless_scaled(prefix_factor(unit, shown), unit, scale, err);
}

/* The seconds in a unit of time, which may be in the plural. 0 if it is not known. */
static double seconds_in(const char *unit)
{
	for (const struct multiple *time = times; time < times + ARRAY_SIZE(times); time++) {
		size_t length = strlen(time->name);

		if (strncasecmp(unit, time->name, length) == 0 &&
		    (!unit[length] || strcasecmp(unit + length, "s") == 0))
			return time->factor;
	}
	return 0;
}

double unit_factor_to_seconds(const char *unit, double scale, struct error *err)
{
	if (seconds_in(unit))
		return unless_scaled(seconds_in(unit), unit, scale, err);
	if (!*unit || fabs(scale) != 1)
		return 1;
	error_set(
		err, ERROR_INVALID_VALUE, NULL,
		"the value comes in %s, and a duration needs seconds; set scale to the seconds in "
		"that unit, or if it is seconds, set match = ^[0-9.]+",
		unit);
	return 0;
}
