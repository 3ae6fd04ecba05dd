/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/section.h"

/* The word that starts each kind of heading. */
extern const char *const section_words[SECTION_KINDS];
extern const struct ini_key board_only_keys[];

/* The keys of a kind of section; NULL past the last. */
const char *section_key(enum section_kind kind, size_t index);

/*
 * Reports the keys that the section does not take. A mistyped key then stands in for the one
 * that was meant, as a faulty entry, so that nobody goes on to report that one as missing.
 */
void section_check_keys(struct section *section);
