/* SPDX-License-Identifier: MIT */
#include "machine/box.h"

#include <string.h>

#include "base/macros.h"
#include "machine/devicetree.h"

/*
 * A wrong pin can take a line from another device. So a box is only listed if a tree names it
 * alone, and its offsets are known to be those of the mainline kernel. docs/hardware.md has the
 * sources.
 */

/* clang-format off */
#define G12(offset) { "periphs-banks", 85, offset } /* S905X2 and S905X3 */
#define G12_AO(offset) { "aobus-banks", 15, offset }
#define GXL(offset) { "periphs-banks", 100, offset } /* S905W */
#define GXL_AO(offset) { "aobus-banks", 11, offset }
#define H6(offset) { "300b000.pinctrl", 256, offset }
/* clang-format on */

static const struct box boxes[] = {
	{ "x96-max", "amediatech,x96-max", { G12(64), G12(63), G12_AO(10) } },
	{ "x96-max", "amediatech,x96-air", { G12(64), G12(63), G12_AO(10) } },
	{ "x96-max", "amediatech,x96-air-gbit", { G12(64), G12(63), G12_AO(10) } },
	{ "h96-max", "haochuangyi,h96-max", { G12(64), G12(63) } },
	{ "a95x-f2", "cyx,a95xf3-air", { G12_AO(7), G12_AO(8), G12_AO(6) } },
	{ "a95x-f2", "cyx,a95xf3-air-gbit", { G12_AO(7), G12_AO(8), G12_AO(6) } },
	{ "tanix-tx3-mini", "oranth,tx3-mini", { GXL(76), GXL(75), GXL_AO(4) } },
	{ "tanix-tx6", "oranth,tanix-tx6", { H6(229), H6(230) } },
	{ "tanix-tx6", "oranth,tanix-tx6-mini", { H6(229), H6(230) } },
};

const struct box *box_detect(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(boxes); i++)
		if (devicetree_has(DEVICETREE_ROOT, "compatible", boxes[i].compatible))
			return &boxes[i];
	return NULL;
}

bool box_has_board(const char *board)
{
	for (size_t i = 0; i < ARRAY_SIZE(boxes); i++)
		if (strcmp(board, boxes[i].board) == 0)
			return true;
	return false;
}
