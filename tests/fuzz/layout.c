/* SPDX-License-Identifier: MIT */
/* The first three bytes choose the board, the flip and use, and the time; the rest is content. */
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/render.h"
#include "fuzz.h"

#define HEADER_SIZE 3
#define STEPS 12
#define WALL_START (INT64_C(1798761590) * NS_PER_S) /* ten seconds before a new year */

/* What the built-in boards lack. */
#define ODD_BOARDS                                                            \
	"[panel one]\nchip = tm1628\ndigits = 1\nsimulated = yes\n"           \
	"[panel wide]\nchip = tm1640\ndigits = 16\nsimulated = yes\n"         \
	"[panel starburst]\nchip = tm1629c\nsegments = 14\nsimulated = yes\n" \
	"[panel mixed]\nchip = tm1629c\nsimulated = yes\n"                    \
	"digit.1 = G1.S1-7\ndigit.2 = G2.S1-15\ndigit.3 = G3.S1-14\n"         \
	"digit.4 = G4.S1-8\ndigit.5 = - G5.S2-3 - - - -\ndigit.6 = G6.S1-8\n" \
	"colon.1 = G7.S1\ncolon.2 = G7.S2\ncolon.4 = G7.S3 G7.S4\n"

static const struct board *pick_board(size_t choice)
{
	static struct builtin_board *builtin;
	static struct config *odd;
	static size_t count;

	if (!odd) {
		odd = load_fixture(ODD_BOARDS);
		builtin = builtin_boards(&count);
	}
	if (choice % 2)
		return &builtin[choice / 2 % count].board;
	return &odd->panels[choice / 2 % odd->panel_count].board;
}

static int parse_content(struct content *content, enum content_use use, const char *body,
			 size_t size, struct error *err)
{
	json_object *object;
	int result;

	content_init(content, use);
	if (body[0] != '{')
		return content_set_text(content, "text", body, err);
	object = json_parse_object(body, size, 8, err);
	result = object ? content_from_json(content, use, object, err) : -1;
	json_object_put(object);
	return result;
}

/* Saved state is the content's JSON, so that must give the same content again. */
static void check_round_trip(const struct content *content)
{
	char *text = json_take_text(content_to_json(content));
	struct content again;
	struct error err;
	int result = parse_content(&again, content->use, text, strlen(text), &err);

	assert(result == 0 && content_equal(content, &again) &&
	       content->deadline == again.deadline);
	content_clear(&again);
	free(text);
}

static void check_face(const struct board *board, const struct face *face)
{
	for (unsigned i = 0; i < DIGITS_MAX; i++) {
		const struct board_digit *digit = i < board->digit_count ? &board->digits[i] : NULL;

		assert(face->segments[i] >> (digit ? digit->segments + 1 : 0) == 0);
		assert(!(face->colons >> i & 1) || (digit && digit_has_colon(digit)));
	}
}

static void advance(struct scene *scene, int64_t span)
{
	scene->now.mono += span;
	scene->now.wall += span;
}

/* The panel sleeps until next_change, so that must lie ahead and nothing may change before it. */
static void play(const struct content *content, struct scene scene)
{
	for (unsigned step = 0; step < STEPS; step++) {
		struct rendering first = render(content, &scene), last;
		int64_t lasts = MIN(first.next_change - scene.now.mono, 3600 * NS_PER_S);

		check_face(scene.board, &first.face);
		assert(lasts > 0 && first.pass <= first.period);
		advance(&scene, lasts - 1);
		last = render(content, &scene);
		assert(memcmp(&first.face, &last.face, sizeof(last.face)) == 0);
		if (first.next_change == NEVER)
			return;
		advance(&scene, 1);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct scene scene = { .now.wall = WALL_START };
	struct content content;
	struct error err;
	char *body;

	if (size < HEADER_SIZE)
		return 0;
	scene.board = pick_board(data[0]);
	scene.flip = data[1] % 2;
	advance(&scene, data[2] * data[2] * 7 * NS_PER_MS);

	body = xmemdup0(data + HEADER_SIZE, size - HEADER_SIZE);
	if (parse_content(&content, data[1] & 2 ? USE_NOTIFICATION : USE_PAGE, body,
			  size - HEADER_SIZE, &err) < 0 ||
	    content_check_board(&content, scene.board, &err) < 0) {
		check_error(&err);
	} else {
		check_round_trip(&content);
		play(&content, scene);
	}
	content_clear(&content);
	free(body);
	return 0;
}
