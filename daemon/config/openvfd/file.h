/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"

/* The lists of numbers in a vfd.conf that matter here. */
enum vfd_key {
	VFD_DISPLAY_TYPE, /* type, reserved, flags, controller */
	VFD_CHARS,	  /* the slot of the icons, then those of the digits from left to right */
	VFD_DOT_BITS,	  /* the bit of each icon */
	VFD_CLK,	  /* bank, offset, flags */
	VFD_DAT,
	VFD_STB,
	VFD_KEYS,
};

#define VFD_LIST_MAX 8

struct vfd_list {
	unsigned values[VFD_LIST_MAX];
	unsigned line; /* 0 if the file lacks it */
};

struct vfd_file {
	const char *path;
	struct vfd_list lists[VFD_KEYS];
	char gpiochip[32]; /* a label that stands for every bank; or empty */
};

/* The file is written as shell assignments, but it is only ever parsed. */
int vfd_file_read(struct vfd_file *file, const char *path, struct error *err);
/* NULL if the file lacks the key. */
const unsigned *vfd_file_get(const struct vfd_file *file, enum vfd_key key, struct error *err);
/* Sets err to "path:line: key cause", and returns -1. */
int vfd_file_blame(const struct vfd_file *file, enum vfd_key key, struct error *err,
		   const char *format, ...) PRINTF(4, 5);
