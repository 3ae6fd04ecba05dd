/* SPDX-License-Identifier: MIT */
#include "display/date.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

#define FIRST_YEAR 1970
#define LAST_YEAR 2199 /* nanoseconds in 64 bits last until 2262 */
#define DATE_AND_TIME "9999-99-99T99:99:99"

/* In a pattern, 9 stands for a digit, and T also for the space that RFC 3339 allows there. */
static bool starts_like(const char *text, const char *pattern)
{
	for (; *pattern; text++, pattern++) {
		int character = toupper((unsigned char)*text);

		if (*pattern == '9' ? !isdigit(character)
				    : character != *pattern && !(*pattern == 'T' && *text == ' '))
			return false;
	}
	return true;
}

static int number_at(const char *text)
{
	return (int)strtol(text, NULL, 10);
}

static int days_in_month(int year, int month)
{
	static const int days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
	bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

	return days[month - 1] + (month == 2 && is_leap);
}

/* The seconds from 1970 to a DATE_AND_TIME, or -1. Not timegm(), which may end in 2038. */
static int64_t seconds_since_1970(const char *text)
{
	int year = number_at(text), month = number_at(text + 5), day = number_at(text + 8);
	int hour = number_at(text + 11), minute = number_at(text + 14),
	    second = number_at(text + 17);
	int64_t days = day - 1;

	if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12 || day < 1 ||
	    day > days_in_month(year, month) || hour > 23 || minute > 59 || second > 60)
		return -1;
	while (--month > 0)
		days += days_in_month(year, month);
	while (--year >= FIRST_YEAR)
		days += 365 - 28 + days_in_month(year, 2);
	return ((days * 24 + hour) * 60 + minute) * 60 + second;
}

/* Steps over a fraction of a second, if there is one. */
static int64_t read_fraction(const char **text)
{
	int64_t fraction = 0, worth = NS_PER_S;

	if (starts_like(*text, ".9"))
		while (isdigit((unsigned char)*++*text))
			fraction += (**text - '0') * (worth /= 10);
	return fraction;
}

static bool read_offset(const char *text, int64_t *seconds)
{
	*seconds = 0;
	if (starts_like(text, "Z"))
		return !text[1];
	if (!(starts_like(text, "+99:99") || starts_like(text, "-99:99")) || text[6] ||
	    number_at(text + 1) > 23 || number_at(text + 4) > 59)
		return false;
	*seconds = (int64_t)(number_at(text + 1) * 60 + number_at(text + 4)) *
		   (*text == '-' ? -60 : 60);
	return true;
}

int parse_date(const char *field, const char *text, int64_t *wall, struct error *err)
{
	int64_t seconds, fraction, offset;
	const char *rest;

	if (!starts_like(text, DATE_AND_TIME))
		return fail(err, ERROR_INVALID_VALUE, field,
			    "%s must be seconds, or a time such as 2030-12-24T18:00:00+01:00, not "
			    "\"%.64s\"",
			    field, text);
	rest = text + strlen(DATE_AND_TIME);
	fraction = read_fraction(&rest);
	if (!read_offset(rest, &offset))
		return fail(err, ERROR_INVALID_VALUE, field,
			    "%s must end in its time zone, as Z for UTC or as an offset with a "
			    "colon, such as +01:00",
			    field);
	seconds = seconds_since_1970(text);
	if (seconds < 0)
		return fail(err, ERROR_OUT_OF_RANGE, field,
			    "%s must be a time that exists, from %d to %d, not \"%.64s\"", field,
			    FIRST_YEAR, LAST_YEAR, text);
	*wall = (seconds - offset) * NS_PER_S + fraction;
	return 0;
}
