/* SPDX-License-Identifier: MIT */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "chips.h"
#include "config/config.h"
#include "runner.h"

/* The tables in docs/hardware.md, up to their last column, are what the code says. */

static char *read_section(const char *heading)
{
	const char *srcdir = getenv("srcdir");
	char *path = xasprintf("%s/docs/hardware.md", srcdir ? srcdir : ".");
	size_t size;
	char *page = check_alloc(file_read(path, 1 << 20, &size));
	char *start = check_alloc(strstr(page, heading));
	char *section = xmemdup0(start, (char *)check_alloc(strstr(start, "\n## ")) - start);

	free(page);
	free(path);
	return section;
}

static size_t count_rows(const char *section)
{
	size_t rows = 0;

	while ((section = strstr(section + 1, "\n| `")))
		rows++;
	return rows;
}

static void print_chip_row(FILE *out, const struct chip *chip)
{
	static const char *const buses[] = {
		[BUS_THREE_WIRE] = "3-wire",
		[BUS_TWO_WIRE] = "2-wire",
		[BUS_SERIAL] = "serial",
	};

	fprintf(out, "\n| `%s`", chip->name);
	for (const char *const *alias = chip->aliases; alias && *alias; alias++)
		fprintf(out, ", `%s`", *alias);
	fprintf(out, " | %s%s%s |", buses[chip->bus], chip->fits_i2c ? " or I²C" : "",
		chip->bus == BUS_THREE_WIRE ? " or SPI" : "");
	for (unsigned i = 0; i < chip->mode_count; i++)
		fprintf(out, "%s %u×%d", i ? "," : "", chip->modes[i].grids,
			__builtin_popcount(chip->modes[i].segs));
	fprintf(out, " | %d | %u | ", __builtin_popcountll(chip->keys), chip->levels);
}

static void assert_row(const char *section, const char *row)
{
	ck_assert_msg(strstr(section, row), "docs/hardware.md lacks this row:%s", row);
}

START_TEST(the_chip_table_is_in_step)
{
	char *section = read_section("## Chips\n");

	for (size_t i = 0; chip_at(i); i++) {
		char row[256] = "";
		FILE *out = check_alloc(fmemopen(row, sizeof(row), "w"));

		print_chip_row(out, chip_at(i));
		fclose(out);
		assert_row(section, row);
	}
	ck_assert_uint_eq(count_rows(section), chip_count());
	free(section);
}
END_TEST

START_TEST(the_board_table_is_in_step)
{
	char *section = read_section("## Boards\n");
	size_t count;
	struct builtin_board *boards = builtin_boards(&count);

	for (size_t i = 0; i < count; i++) {
		const struct board *board = &boards[i].board;
		char *row = xasprintf("\n| `%s` | %s | %u | %u | %u | ", boards[i].name,
				      board->chip->name, board->digit_count, board->icon_count,
				      board->key_count);

		assert_row(section, row);
		free(row);
	}
	ck_assert_uint_eq(count_rows(section), count);
	builtin_boards_free(boards, count);
	free(section);
}
END_TEST

SUITE(hardware_docs)
{
	tcase_add_test(tests, the_chip_table_is_in_step);
	tcase_add_test(tests, the_board_table_is_in_step);
}
