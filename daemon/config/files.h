/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/document.h"

/* Reads a file and the conf.d beside it. False if one of them could not be read at all. */
bool files_read(struct document *document, const char *path);
bool files_read_text(struct document *document, const char *name, const char *text, size_t size);
