/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "config/section.h"

extern const struct ini_key page_source_keys[], icon_source_keys[];

/* Reads what a [page] or an [icon] follows. The kind is SOURCE_NONE if it names nothing. */
void source_config_read(struct source_config *source, struct section *section, bool has_broker);
/* Sets how a page shows its source's value. The kind stays CONTENT_NONE for "as it comes". */
void source_config_read_form(struct source_config *source, struct section *section,
			     struct content *content);
void source_config_clear(struct source_config *source);
