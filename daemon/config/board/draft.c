/* SPDX-License-Identifier: MIT */
#include "config/board/draft.h"

#include <stdio.h>
#include <string.h>

struct ini_entry *draft_find(const struct draft *draft, const char *key)
{
	struct ini_entry *entry = section_find(draft->own, key);

	return entry || !draft->base ? entry : section_find(draft->base, key);
}

bool draft_owns(const struct draft *draft, const struct ini_entry *entry)
{
	return entry && section_find(draft->own, entry->key) == entry;
}

void draft_reject(struct draft *draft, struct ini_entry *entry, const char *format, ...)
{
	struct section *own = draft->own;
	char cause[768];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);

	draft->failed = true;
	if (!entry)
		problem_add(own->problems, own->place, "%s", cause);
	else if (draft_owns(draft, entry))
		entry_reject(own, entry, "%s", cause);
	else /* The base is sound by itself, and one misfit tends to bring many: tell the first. */
		entry_reject(own, section_find(own, "board"), "board %s does not fit here: %s",
			     draft->base->name, cause);
}

bool draft_removes(struct draft *draft, struct ini_entry *entry)
{
	if (strcmp(entry->value, "-") != 0)
		return false;
	if (!entry->overrides && !(draft->base && section_find(draft->base, entry->key)))
		draft_reject(draft, entry, "%s = - has no effect: there is no %s to take away",
			     entry->key, entry->key);
	return true;
}
