/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdio.h>

#include "base/error.h"

/* Prints the [panel] section for an OpenVFD vfd.conf, or nothing if it fails. */
int openvfd_import(const char *path, FILE *out, struct error *err);
