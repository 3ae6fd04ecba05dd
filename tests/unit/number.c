/* SPDX-License-Identifier: MIT */
/* Random numbers and units on every built-in board, read back from the LEDs as a person would. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "config/board/builtin.h"
#include "display-fixture.h"
#include "runner.h"

#define SEED 1628
#ifndef CASES_PER_BOARD /* the arm suite asks for fewer, since emulation is slow */
#define CASES_PER_BOARD 2500
#endif
#define READING_SIZE 128

/* How each unit must read on 7 and on 14 segments. u is a shape that no one takes for a figure. */
static const struct unit {
	const char *text, *narrow, *wide;
	bool may_cost_all;
} units[] = {
	{ "", "", "", false },
	{ "°", "u", "u", true },
	{ "°C", "uu", "uu", true },
	{ "℉", "uu", "uu", true },
	{ "%", "u", "u", true },
	{ "%RH", "uuu", "uuu", true },
	{ "W", "u", "u", false },
	{ "€", "u", "u", false },
	{ "EUR", "uuu", "uuu", false },
	{ "bar", "uuu", "uuu", false },
	{ "m³", "u3", "u3", false },
	{ "g", " 9", "u", false },
	{ "s", " 5", "u", false },
	{ "Ohm", " 0uu", " 0uu", false },
	{ "-", " -", " -", false },
	{ "Ω", "u", "u", false },
	{ "kWh/a", "uuuuu", "uuuuu", false },
};

/* The number is mantissa / 10^scale, so that whole numbers can do its rounding. */
struct sample {
	const struct board *board;
	bool flip, negative;
	uint64_t mantissa;
	int scale;
	int decimals; /* that it has, or that were asked for */
	const struct unit *unit;
	char json[160];
};

static uint64_t random_below(uint64_t limit)
{
	static uint64_t state = SEED;

	state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (state >> 11) % limit;
}

static uint64_t power_of_ten(int exponent)
{
	uint64_t power = 1;

	while (exponent-- > 0)
		power *= 10;
	return power;
}

/* Nines, fives and zeros are where rounding goes wrong. */
static uint64_t random_mantissa(void)
{
	uint64_t mantissa = 0;

	for (uint64_t left = 1 + random_below(random_below(4) ? 5 : 15); left; left--)
		mantissa = mantissa * 10 + ("0123456789999500"[random_below(16)] - '0');
	return mantissa;
}

static struct sample random_sample(const struct board *board)
{
	static const char *const extras[] = { "", ",'scroll':'never'", ",'align':'left'",
					      ",'align':'center'" };
	struct sample sample = { .board = board };
	char decimals[32] = "";

	sample.flip = random_below(2);
	sample.negative = !random_below(3);
	sample.mantissa = random_mantissa();
	sample.scale = (int)random_below(random_below(4) ? 5 : 19);
	sample.unit = &units[random_below(ARRAY_SIZE(units))];
	sample.decimals = sample.scale;
	for (uint64_t rest = sample.mantissa; sample.decimals && rest % 10 == 0; rest /= 10)
		sample.decimals--;
	if (!random_below(3)) {
		sample.decimals = (int)random_below(DECIMALS_MAX + 1);
		snprintf(decimals, sizeof(decimals), ",'decimals':%d", sample.decimals);
	}
	snprintf(sample.json, sizeof(sample.json), "{'number':%s%" PRIu64 ".0e-%d,'unit':'%s'%s%s}",
		 sample.negative ? "-" : "", sample.mantissa, sample.scale, sample.unit->text,
		 decimals, extras[random_below(ARRAY_SIZE(extras))]);
	return sample;
}

/* Writes the number with so many decimals, and returns how many of its digits are significant. */
static int spell(const struct sample *sample, int decimals, const char *unit, char *text)
{
	int kept = MIN(decimals, sample->scale);
	uint64_t step = power_of_ten(sample->scale - kept), one = power_of_ten(kept);
	uint64_t rounded = (sample->mantissa + step / 2) / step;

	snprintf(text, READING_SIZE, "%s%" PRIu64 "%s%.*" PRIu64 "%.*d%s",
		 sample->negative && rounded ? "-" : "", rounded / one, decimals ? "." : "", kept,
		 rounded % one, decimals - kept, 0, unit);
	return rounded ? snprintf(NULL, 0, "%" PRIu64, rounded) + decimals - kept : 0;
}

/* Upside down, the dot between two digits belongs to the one at the reader's right. */
static int dot_owner(const struct sample *sample, int place)
{
	return sample->flip ? (int)sample->board->digit_count - 2 - place : place;
}

static bool fits(const struct sample *sample, const char *text)
{
	int digits = (int)sample->board->digit_count, length = (int)strlen(text);
	const char *point = strchr(text, '.');

	for (int start = 0; point && start + length - 1 <= digits; start++)
		if (digit_has_dot(&sample->board->digits[dot_owner(
			    sample, start + (int)(point - text) - 1)]))
			return true;
	return length <= digits;
}

/* The rule of docs/api.md. False if the number has to scroll. */
static bool promised(const struct sample *sample, char *text)
{
	const struct unit *unit = sample->unit;
	const char *ends[] = { sample->board->digits[0].segments == 7 ? unit->narrow : unit->wide,
			       "" };

	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		for (int decimals = sample->decimals; decimals >= 0; decimals--) {
			bool exact_enough = spell(sample, decimals, ends[i], text) >= 2 ||
					    decimals == sample->decimals ||
					    (i == 0 && unit->may_cost_all);

			if (exact_enough && fits(sample, text))
				return true;
		}
	}
	spell(sample, sample->decimals, ends[0], text);
	return false;
}

static char read_shape(unsigned mask, unsigned segments, bool flip)
{
	static const uint8_t shapes[] = { 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d,
					  0x07, 0x7f, 0x6f, 0x40, 0x08, 0x00, 0x30 };
	const uint8_t *shape;

	if (segments == 14) {
		/* Its zero has a slash, and both halves of its bar make segment g. */
		mask = (mask & 0x3fff) == 0x0c3f ? 0x3f : mask & 0x3fff;
		if (mask >> 6 != 0 && mask >> 6 != 3)
			return 'u';
	}
	if (flip)
		mask = (mask & 0x07) << 3 | (mask >> 3 & 0x07) | (mask & 0x40);
	shape = memchr(shapes, (int)(mask & 0x7f), sizeof(shapes));
	return (char)(shape ? "0123456789-. 1"[shape - shapes] : 'u');
}

/* Appends what the first places of the panel read at that step of a scroll. */
static struct rendering read_panel(const struct sample *sample, const struct content *content,
				   int step, int places, char *text)
{
	const struct board *board = sample->board;
	struct scene scene = { board, sample->flip,
			       .now.mono = step * content->scroll_ms * NS_PER_MS };
	struct rendering rendering = render(content, &scene);
	struct picture picture = { 0 };
	struct face face;

	board_paint(board, &rendering.face, &picture);
	face = board_read(board, &picture);
	text += strlen(text);
	for (int place = 0; place < places; place++) {
		int digit = sample->flip ? (int)board->digit_count - 1 - place : place;
		int owner = dot_owner(sample, place);

		*text++ = read_shape(face.segments[digit], board->digits[digit].segments,
				     sample->flip);
		if (owner >= 0 && face.segments[owner] >> board->digits[owner].segments)
			*text++ = '.';
		if (owner >= 0 && face.colons >> owner & 1)
			*text++ = ':';
	}
	*text = '\0';
	return rendering;
}

static void check_sample(const struct sample *sample, const char *board_name)
{
	struct content content = content_of(USE_PAGE, sample->json);
	char expected[READING_SIZE], read[READING_SIZE] = "";
	bool stands = promised(sample, expected);
	int64_t pass = read_panel(sample, &content, 0, (int)sample->board->digit_count, read).pass;

	/* What scrolls is read as it passes the first digit, once it has rested there. */
	if (pass)
		read[0] = '\0';
	for (int step = 2; step * content.scroll_ms * NS_PER_MS < pass; step++)
		read_panel(sample, &content, step, 1, read);
	content_clear(&content);
	if (strcmp(trim(read), expected) != 0 || stands != !pass)
		ck_abort_msg("%s%s: %s reads \"%s\"%s, not \"%s\"", board_name,
			     sample->flip ? ", flipped" : "", sample->json, read,
			     pass ? " scrolling" : "", expected);
}

START_TEST(any_number_with_any_unit_reads_back)
{
	size_t count;
	struct builtin_board *boards = builtin_boards(&count);

	ck_assert_uint_gt(count, 10);
	for (size_t i = 0; i < count; i++) {
		for (int n = 0; n < CASES_PER_BOARD; n++) {
			struct sample sample = random_sample(&boards[i].board);

			check_sample(&sample, boards[i].name);
		}
	}
	builtin_boards_free(boards, count);
}
END_TEST

SUITE(number)
{
	tcase_set_timeout(tests, 120);
	tcase_add_test(tests, any_number_with_any_unit_reads_back);
}
