/* SPDX-License-Identifier: MIT */
#include "display/times.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/clock.h"

static bool has_room_for_seconds(const struct board *board)
{
	unsigned marks = 0;

	for (unsigned i = 0; i < board->digit_count; i++)
		marks += digit_has_dot(&board->digits[i]) || digit_has_colon(&board->digits[i]);
	return board->digit_count >= 6 && marks >= 2;
}

static char *format_clock(const char *format, int64_t wall)
{
	char text[2 * TEXT_MAX]; /* the format was checked on one date, and some are longer */

	format_local_time(text, sizeof(text), format, wall);
	return xstrdup(text);
}

static char *date_text(const struct layout *layout, int64_t wall)
{
	static const char *const formats[] = { "%d.%m.%y", "%d.%m" };

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		char *text = format_clock(formats[i], wall);

		if (layout_fits_text(layout, text))
			return text;
		free(text);
	}
	return format_clock("%d%m", wall);
}

char *clock_text(const char *format, const struct layout *layout, int64_t wall)
{
	bool seconds = has_room_for_seconds(layout->board);

	if (!format || strcasecmp(format, "24h") == 0)
		return format_clock(seconds ? "%H:%M:%S" : "%H:%M", wall);
	if (strcasecmp(format, "12h") == 0)
		return format_clock(seconds ? "%_I:%M:%S" : "%_I:%M", wall);
	return strcasecmp(format, "date") == 0 ? date_text(layout, wall)
					       : format_clock(format, wall);
}

/* Keeps the first text that fits in *chosen. Takes text. */
static void offer(char **chosen, const struct layout *layout, char *text)
{
	if (!*chosen && layout_fits_text(layout, text))
		*chosen = text;
	else
		free(text);
}

char *span_text(int64_t seconds, const struct layout *layout)
{
	long long minutes = seconds / 60, hours = minutes / 60, days = hours / 24;
	int second = (int)(seconds % 60), minute = (int)(minutes % 60);
	struct layout with_colons = *layout;
	char *text = NULL;

	/* Without its colons, 1:30:00 would read as 13000. */
	with_colons.needs_colons = true;
	if (seconds >= 3600) {
		offer(&text, &with_colons, xasprintf("%lld:%02d:%02d", hours, minute, second));
		offer(&text, layout, xasprintf("%lldh%02d", hours, minute));
		if (hours < 100) /* 30d is easier to read than 720h */
			offer(&text, layout, xasprintf("%lldh", hours));
		if (days)
			offer(&text, layout, xasprintf("%lldd", days));
		if (days >= 365)
			offer(&text, layout, xasprintf("%lldy", days / 365));
	} else if (seconds >= 0) {
		offer(&text, &with_colons, xasprintf("%d:%02d", minute, second));
		if (minute)
			offer(&text, layout, xasprintf("%dm%02d", minute, second));
		offer(&text, layout, minute ? xasprintf("%dm", minute) : xasprintf("%d", second));
	}
	return text ? text : memset(xcalloc(DIGITS_MAX + 1, 1), '-', layout->board->digit_count);
}
