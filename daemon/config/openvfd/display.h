/* SPDX-License-Identifier: MIT */
#pragma once

#include "chip/picture.h"
#include "config/openvfd/file.h"

#define VFD_DIGITS 4
#define VFD_ICONS 7
#define VFD_COLON 4 /* its place among the icons */

/* What the numbers in a vfd.conf come to, in the datasheet's own numbering. */
struct vfd_display {
	const char *chip;
	bool has_strobe;
	unsigned clock_khz;
	struct led digits[VFD_DIGITS][7];
	struct picture icons[VFD_ICONS]; /* no two share an LED */
	const char *const *icon_names;	 /* NULL for one that the display lacks */
	bool shifted;			 /* the slots are taken as OpenVFD did until 2018 */
};

int vfd_display_work_out(struct vfd_display *display, const struct vfd_file *file,
			 struct error *err);
