/* SPDX-License-Identifier: MIT */
#include "machine/pin-group.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "machine/devicetree.h"
#include "machine/pin-name.h"
#include "machine/sysfs.h"

/* Each maker has its own way to list the pins of a group. */

#define CELLS_MAX 256
#define BROADCOM_OUTPUT 1 /* 0 is an input, and the rest are devices' functions */
#define ROCKCHIP_GPIO 0

struct pin {
	const char *label;
	unsigned offset;
	char name[PIN_NAME_SIZE];
};

/* There is a function for each pin, or one for all. */
static bool in_broadcom_list(const char *node, const struct pin *pin)
{
	uint32_t pins[CELLS_MAX], functions[CELLS_MAX];
	size_t count = devicetree_cells(node, "brcm,pins", pins, CELLS_MAX);
	size_t given = count ? devicetree_cells(node, "brcm,function", functions, CELLS_MAX) : 0;

	for (size_t i = 0; given && i < count; i++)
		if (pins[i] == pin->offset)
			return functions[MIN(i, given - 1)] > BROADCOM_OUTPUT;
	return false;
}

/* Each pin has four cells: bank, offset, function and settings. */
static bool in_rockchip_list(const char *node, const struct pin *pin)
{
	uint32_t cells[CELLS_MAX];
	size_t count = devicetree_cells(node, "rockchip,pins", cells, CELLS_MAX);

	for (size_t at = 0; at + 4 <= count; at += 4) {
		char label[PIN_NAME_SIZE];

		snprintf(label, sizeof(label), "gpio%u", (unsigned)cells[at]);
		if (strcmp(label, pin->label) == 0 && cells[at + 1] == pin->offset)
			return cells[at + 2] != ROCKCHIP_GPIO;
	}
	return false;
}

/* Allwinner and the later Raspberry Pis list names. */
static bool in_named_list(const char *node, const struct pin *pin)
{
	return devicetree_has(node, "pins", pin->name) && devicetree_has(node, "function", "*") &&
	       !devicetree_has(node, "function", "gpio*");
}

/* Amlogic's tree names signals, and only its driver knows their pins. The console's never move. */
static bool is_amlogic_console(const char *node, const struct pin *pin)
{
	return (strcmp(pin->name, "GPIOAO_0") == 0 || strcmp(pin->name, "GPIOAO_1") == 0) &&
	       devicetree_has(node, "function", "uart_ao*") &&
	       (devicetree_has(node, "groups", "uart_ao_a_tx") ||
		devicetree_has(node, "groups", "uart_tx_ao_a"));
}

static bool lists_pin(const char *node, const struct pin *pin)
{
	return in_broadcom_list(node, pin) || in_rockchip_list(node, pin) ||
	       in_named_list(node, pin) || is_amlogic_console(node, pin);
}

/* A group lists its pins itself, or in the nodes below it. */
static bool group_has_pin(const char *group, const struct pin *pin)
{
	glob_t parts = sysfs_find("%s/*/function", group);
	bool found = lists_pin(group, pin);

	for (size_t i = 0; i < parts.gl_pathc && !found; i++)
		found = sysfs_go_up(parts.gl_pathv[i]) && lists_pin(parts.gl_pathv[i], pin);
	globfree(&parts);
	return found;
}

/* A gpiochip is the pin controller, or else one of the banks below it. To free(). */
static char *find_controller(const char *gpiochip)
{
	char *parent = xstrdup(gpiochip);

	if (sysfs_go_up(parent) && devicetree_has(parent, "compatible", "*-pinctrl"))
		return parent;
	free(parent);
	return xstrdup(gpiochip);
}

size_t pin_groups_find(const char *node, const char *label, unsigned lines, unsigned offset,
		       uint32_t phandles[PIN_GROUPS_MAX])
{
	static const char *const depths[] = { "*", "*/*" };
	struct pin pin = { .label = label, .offset = offset };
	char *controller = find_controller(node);
	size_t count = 0;

	if (!pin_name(label, lines, offset, pin.name))
		snprintf(pin.name, sizeof(pin.name), "gpio%u", offset);
	for (size_t depth = 0; depth < ARRAY_SIZE(depths); depth++) {
		glob_t groups = sysfs_find("%s/%s/phandle", controller, depths[depth]);

		for (size_t i = 0; i < groups.gl_pathc && count < PIN_GROUPS_MAX; i++) {
			char *group = groups.gl_pathv[i];

			if (sysfs_go_up(group) && group_has_pin(group, &pin))
				count += devicetree_cells(group, "phandle", &phandles[count], 1);
		}
		globfree(&groups);
	}
	free(controller);
	return count;
}
