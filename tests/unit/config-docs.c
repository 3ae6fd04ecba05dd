/* SPDX-License-Identifier: MIT */
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "config/vocabulary.h"
#include "runner.h"

/* What stands around a key where it is described, and not merely mentioned. */
static const struct {
	const char *path, *heading, *before, *after;
} manuals[] = {
	{ "docs/configuration.md", "\n## [", "\n\\| [^|\n]*`", "(NAME|N)?`" },
	{ "docs/man/paneld.ini.5", "\n.SS [", "\n\\.TP\n\\.B[^\n]* ", "[ \n]" },
};

static bool describes(unsigned manual, const char *text, enum section_kind kind, const char *key)
{
	char *heading = xasprintf("%s%s", manuals[manual].heading, section_words[kind]);
	char *pattern = xasprintf("%s%.*s%s", manuals[manual].before, (int)strcspn(key, "N"), key,
				  manuals[manual].after);
	const char *start = strstr(text, heading), *end;
	regmatch_t match;
	regex_t regex;
	bool found;

	ck_assert_ptr_nonnull(start);
	end = strstr(start + 1, manuals[manual].heading);
	ck_assert_int_eq(regcomp(&regex, pattern, REG_EXTENDED), 0);
	found = regexec(&regex, start, 1, &match, 0) == 0 && (!end || start + match.rm_so < end);
	regfree(&regex);
	free(pattern);
	free(heading);
	return found;
}

START_TEST(every_key_is_described_under_its_section)
{
	char *path =
		xasprintf("%s/%s", getenv("srcdir") ? getenv("srcdir") : ".", manuals[_i].path);
	size_t size;
	char *text = file_read(path, 1 << 20, &size);
	const char *key;

	ck_assert_msg(text, "cannot read %s", path);
	for (enum section_kind kind = 0; kind < SECTION_KINDS; kind++)
		for (size_t i = 0; (key = section_key(kind, i)); i++)
			ck_assert_msg(describes(_i, text, kind, key) ||
					      (kind == SECTION_PANEL &&
					       describes(_i, text, SECTION_BOARD, key)),
				      "%s lacks %s in [%s]", path, key, section_words[kind]);
	free(text);
	free(path);
}
END_TEST

SUITE(config_docs)
{
	add_table_test(tests, every_key_is_described_under_its_section, manuals);
}
