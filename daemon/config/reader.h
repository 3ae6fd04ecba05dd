/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/document.h"

/* Reads a file and the conf.d beside it. False if one of them could not be read at all. */
bool ini_read_files(struct document *document, const char *path);
/* Reads one file, or else this text under that name unless text is NULL. */
bool ini_read_one(struct document *document, const char *name, const char *text, size_t size);
