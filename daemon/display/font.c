/* SPDX-License-Identifier: MIT */
#include "display/font.h"

#include <string.h>
#include <utf8proc.h>

#include "base/macros.h"

#define MICRO 0xb5

#define PARTS_MAX 8   /* of a decomposed character, with its accents */
#define WIDE_BAR 0xc0 /* g1 and g2 */

/*
 *    aaa        aaaaa
 *   f   b      fh j kb
 *    ggg        11 22      g is both halves of the bar
 *   e   c      el m nc
 *    ddd        ddddd
 */
struct shape {
	const char *narrow;
	const char *wide; /* NULL: as narrow */
};

static const struct shape shapes[MICRO + 1] = {
	/* clang-format off */
	[' '] = { "", NULL },
	['0'] = { "abcdef", "abcdefkl" },	['1'] = { "bc", NULL },
	['2'] = { "abdeg", NULL },		['3'] = { "abcdg", NULL },
	['4'] = { "bcfg", NULL },		['5'] = { "acdfg", NULL },
	['6'] = { "acdefg", NULL },		['7'] = { "abc", NULL },
	['8'] = { "abcdefg", NULL },		['9'] = { "abcdfg", NULL },

	['A'] = { "abcefg", NULL },		['a'] = { "abcdeg", "de1m" },
	['B'] = { "cdefg", "abcd2jm" },		['b'] = { "cdefg", NULL },
	['C'] = { "adef", NULL },		['c'] = { "deg", NULL },
	['D'] = { "bcdeg", "abcdjm" },		['d'] = { "bcdeg", NULL },
	['E'] = { "adefg", NULL },		['e'] = { "abdefg", "de1l" },
	['F'] = { "aefg", "aef1" },		['f'] = { "aefg", "gkm" },
	['G'] = { "acdef", "acdef2" },		['g'] = { "abcdfg", "abcd2h" },
	['H'] = { "bcefg", NULL },		['h'] = { "cefg", NULL },
	['I'] = { "ef", "adjm" },		['i'] = { "e", "m" },
	['J'] = { "bcde", NULL },		['j'] = { "cd", "bcd" },
	['K'] = { "acefg", "ef1kn" },		['k'] = { "acefg", "jkmn" },
	['L'] = { "def", NULL },		['l'] = { "ef", "jm" },
	['M'] = { "ace", "bcefhk" },		['m'] = { "aceg", "cegm" },
	['N'] = { "abcef", "bcefhn" },		['n'] = { "ceg", NULL },
	['O'] = { "abcdef", NULL },		['o'] = { "cdeg", NULL },
	['P'] = { "abefg", NULL },		['p'] = { "abefg", "aef1k" },
	['Q'] = { "abcfg", "abcdefn" },		['q'] = { "abcfg", NULL },
	['R'] = { "eg", "abefgn" },		['r'] = { "eg", "e1" },
	['S'] = { "acdfg", "acd2h" },		['s'] = { "acdfg", "d2n" },
	['T'] = { "defg", "ajm" },		['t'] = { "defg", "def1" },
	['U'] = { "bcdef", NULL },		['u'] = { "cde", NULL },
	['V'] = { "bcdef", "efkl" },		['v'] = { "cde", "el" },
	['W'] = { "bdf", "bcefln" },		['w'] = { "bdf", "celn" },
	['X'] = { "bcefg", "hkln" },		['x'] = { "bcefg", "hkln" },
	['Y'] = { "bcdfg", "hkm" },		['y'] = { "bcdfg", "bcd2j" },
	['Z'] = { "abdeg", "adkl" },		['z'] = { "abdeg", "d1l" },

	['!'] = { "b", "j" },			['"'] = { "bf", "bj" },
	['#'] = { "bcdefg", "bcdgjm" },		['$'] = { "acdfg", "acdfgjm" },
	['%'] = { "beg", "cfkl" },		['&'] = { "abcdeg", "ade1hkn" },
	['\''] = { "f", "k" },			['`'] = { "f", "h" },
	['('] = { "adef", "kn" },		[')'] = { "abcd", "hl" },
	['*'] = { "abfg", "ghjklmn" },		['+'] = { "bcg", "gjm" },
	['-'] = { "g", NULL },			['_'] = { "d", NULL },
	['/'] = { "beg", "kl" },		['\\'] = { "cfg", "hn" },
	['<'] = { "afg", "kn" },		['>'] = { "abg", "hl" },
	['='] = { "dg", NULL },			['?'] = { "abeg", "ab2m" },
	['@'] = { "abcdeg", "abdef2j" },	['^'] = { "abf", "ln" },
	['['] = { "adef", NULL },		[']'] = { "abcd", NULL },
	['{'] = { "adef", "ad1hl" },		['}'] = { "abcd", "ad2kn" },
	['|'] = { "ef", "jm" },			['~'] = { "a", NULL },
	[';'] = { "cd", "jl" },
	[DEGREE] = { "abfg", NULL },		[MICRO] = { "befg", NULL },
	/* clang-format on */
};

/* The Cyrillic and Greek capitals that look like no Latin letter. Small letters use them too. */
static const struct {
	int32_t character;
	struct shape shape;
} capitals[] = {
	/* clang-format off */
	{ U'Б', { "acdefg", "adef1n" } },	{ U'Г', { "aef", NULL } },
	{ U'Д', { "bcdeg", "bcdkl" } },		{ U'Ж', { "bcefg", "hjklmn" } },
	{ U'И', { "bcdef", "bcefkl" } },	{ U'Й', { "acde", "abcefkl" } },
	{ U'Л', { "abce", "bckl" } },		{ U'П', { "abcef", NULL } },
	{ U'У', { "bcdfg", NULL } },		{ U'Ф', { "abcfg", "abfgjm" } },
	{ U'Ц', { "cdef", "bcdefn" } },		{ U'Ч', { "bcfg", NULL } },
	{ U'Ш', { "bdf", "bcdefm" } },		{ U'Щ', { "bdf", "bcdefjm" } },
	{ U'Ы', { "bcdefg", "bcdef1m" } },	{ U'Э', { "abcdg", "abcd2" } },
	{ U'Ю', { "bcefg", "bcef1kn" } },	{ U'Я', { "abcfg", "abcfgl" } },
	{ U'Θ', { "abcdefg", NULL } },		{ U'Ξ', { "adg", NULL } },
	{ U'Σ', { "adefg", "adhl" } },		{ U'Ψ', { "bdfg", "bfgjm" } },
	{ U'Ω', { "abdfg", NULL } },
	/* clang-format on */
};

/* Each character of the first string looks like the one at its place in the second. */
static const uint_least32_t *const twins[][2] = {
	/* clang-format off */
	/* Cyrillic */
	{ U"АВЕЗКМНОРСТХЪЬаеорсух", U"ABE3KMHOPCTXbbaeopcyx" },
	{ U"ЄІЈЅҐЂЋЉЊЏіјѕ", U"EIJSГhhЛHЦijs" },
	{ U"ӘҒҚҢӨҮҰҺ", U"ЭFKHΘYYh" },
	/* Greek */
	{ U"ΑΒΓΔΕΖΗΙΚΛΜΝΟΠΡΤΥΦΧ", U"ABГДEZHIKЛMNOПPTYФX" },
	{ U"αγηικ\u03bcνορςτυχω", U"aynik\u00b5vopctuxw" },
	/* Latin letters with a stroke */
	{ U"ØøĐđıŁł", U"OoDdiLl" },
	/* Small rings, which people type for want of a degree sign */
	{ U"º˚⁰ᵒ∘◦", U"°°°°°°" },
	{ U"«»“”„‟″", U"\"\"\"\"\"\"\"" },
	{ U"´‘’‚‛′‹›", U"''''''''" },
	{ U"‐‑‒–—―−", U"-------" },
	{ U"€∕", U"E/" },
	{ U"\t\n\v\f\r\x85\u2028\u2029", U"        " },
	/* clang-format on */
};

/* Those that Unicode does not decompose. */
static const struct {
	int32_t character;
	char letters[3];
} ligatures[] = {
	{ U'Æ', "AE" }, { U'æ', "ae" }, { U'Œ', "OE" }, { U'œ', "oe" }, { U'ß', "ss" },
};

static const struct shape *find_shape(int32_t character)
{
	if (character < (int32_t)ARRAY_SIZE(shapes))
		return shapes[character].narrow ? &shapes[character] : NULL;
	for (size_t i = 0; i < ARRAY_SIZE(capitals); i++)
		if (capitals[i].character == character)
			return &capitals[i].shape;
	return NULL;
}

/* The character itself if the font has it, else its twin, else 0. */
static int32_t find_likeness(int32_t character)
{
	if ((character >= ' ' && character <= '~') || find_shape(character))
		return character;
	for (size_t i = 0; i < ARRAY_SIZE(twins); i++)
		for (size_t j = 0; twins[i][0][j]; j++)
			if ((int32_t)twins[i][0][j] == character)
				return (int32_t)twins[i][1][j];
	return 0;
}

static int32_t nearest(int32_t character)
{
	int32_t likeness = find_likeness(character);

	return likeness ? likeness : find_likeness(utf8proc_toupper(character));
}

static bool has_no_width(int32_t character)
{
	utf8proc_category_t category = utf8proc_category(character);

	return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME ||
	       category == UTF8PROC_CATEGORY_CF;
}

static bool is_letter(int32_t character)
{
	return utf8proc_category_string(character)[0] == 'L';
}

/* Unicode knows that é is e with an accent, ³ is 3, ℃ is °C and a full-width Ａ is A. */
static int fold_parts(int32_t character, int32_t folded[FOLDED_MAX])
{
	int32_t parts[PARTS_MAX];
	ssize_t part_count = utf8proc_decompose_char(character, parts, PARTS_MAX,
						     UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
	int count = 0;

	if (part_count < 1 || part_count > PARTS_MAX)
		return -1;
	for (ssize_t i = 0; i < part_count; i++) {
		/* Only a letter may lose its marks: ≠ is = with a mark, and must not show as that.
		 */
		if (has_no_width(parts[i]) && is_letter(character))
			continue;
		if (count == FOLDED_MAX || !(folded[count++] = nearest(parts[i])))
			return -1;
	}
	return count;
}

int font_fold(int32_t character, int32_t folded[FOLDED_MAX])
{
	folded[0] = nearest(character);
	if (folded[0])
		return 1;
	for (size_t i = 0; i < ARRAY_SIZE(ligatures); i++) {
		if (ligatures[i].character == character) {
			folded[0] = (unsigned char)ligatures[i].letters[0];
			folded[1] = (unsigned char)ligatures[i].letters[1];
			return 2;
		}
	}
	return has_no_width(character) ? 0 : fold_parts(character, folded);
}

/* order names the segments from bit 0 up. */
static uint16_t shape_mask(const char *shape, const char *order)
{
	uint16_t mask = 0;

	for (; *shape; shape++) {
		const char *place = strchr(order, *shape);

		mask |= place ? 1 << (place - order) : WIDE_BAR;
	}
	return mask;
}

struct glyph font_glyph(int32_t character)
{
	const struct shape *shape = find_shape(character);
	const char *narrow = shape ? shape->narrow : "", *wide = shape ? shape->wide : NULL;

	return (struct glyph){
		.narrow = shape_mask(narrow, "abcdefg"),
		.wide = shape_mask(wide ? wide : narrow, "abcdef12hjklmn"),
	};
}

uint16_t font_turn(uint16_t mask, unsigned segments)
{
	static const uint8_t narrow[] = { 3, 4, 5, 0, 1, 2, 6 };
	static const uint8_t wide[] = { 3, 4, 5, 0, 1, 2, 7, 6, 13, 12, 11, 10, 9, 8 };
	uint16_t turned = 0;

	for (unsigned bit = 0; bit < (segments == 7 ? sizeof(narrow) : sizeof(wide)); bit++)
		if (mask >> bit & 1)
			turned |= 1 << (segments == 7 ? narrow : wide)[bit];
	return turned;
}
