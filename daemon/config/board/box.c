/* SPDX-License-Identifier: MIT */
#include "config/board/box.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "machine/box.h"
#include "machine/devicetree.h"

static bool names_wires(const struct section *panel)
{
	static const char *const keys[] = {
		"clk", "dio", "stb", "gpiochip", "i2c", "spi", "device"
	};

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (section_find(panel, keys[i]))
			return true;
	return false;
}

static void refuse(struct section *panel, const char *board, const struct box *box)
{
	char *model = devicetree_model(), cause[160] = "this machine shows no device tree";

	if (box)
		snprintf(cause, sizeof(cause), "this one is \"board = %s\"", box->board);
	else if (model)
		snprintf(cause, sizeof(cause), "the device tree calls this machine \"%.80s\"",
			 model);
	entry_reject(
		panel, section_find(panel, "board"),
		"board %s knows its pins only on its own TV box, and %s; give the pins (paneld "
		"--import-openvfd reads them from a vfd.conf), or simulated = yes",
		board, cause);
	free(model);
}

bool box_wire_panel(struct link_config *link, struct section *panel, const char *board)
{
	struct wiring *wiring = &link->wiring;
	const struct box *box;
	struct error unused;

	if (wiring->simulated || !box_has_board(board))
		return true;
	if (link->chip->bus == BUS_TWO_WIRE && !section_find(panel, "ack"))
		wiring_set(wiring, "ack", "no", &unused);
	if (names_wires(panel))
		return true;

	box = box_detect();
	if (!box || strcmp(box->board, board) != 0) {
		refuse(panel, board, box);
		return false;
	}
	for (unsigned pin = 0; pin < BOX_PINS && box->pins[pin].label; pin++) {
		char line[DEVICE_PATH_SIZE];

		snprintf(line, sizeof(line), "%s:%u", box->pins[pin].label, box->pins[pin].offset);
		wiring_set(wiring, wiring_keys[pin].name, line, &unused);
	}
	wiring->box = box;
	return true;
}
