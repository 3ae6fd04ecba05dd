/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* A request's body, in UTF-8 if content_type names another charset. Updates size. To free(). */
char *body_decode(const char *content_type, const char *data, size_t *size, struct error *err);
