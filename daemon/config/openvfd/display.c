/* SPDX-License-Identifier: MIT */
#include "config/openvfd/display.h"

#include <string.h>

/*
 * OpenVFD paints into "slots" of eight bits, one for each digit and one for the icons. The facts
 * here follow what its driver does, which in places is not what its files' comments say.
 */

#define FLAG_TRANSPOSED 0x01
#define FLAG_SLOW 0x40
#define CONTROLLER_FD628 0
#define CONTROLLER_TM1618 2
#define CONTROLLER_FD650 3
#define CONTROLLER_HBS658 4
#define TYPE_DOTS_AS_COLON 4
#define TYPE_COLON_ONLY 5
#define TYPE_FREESAT 8

static const struct controller {
	unsigned code;
	const char *chip;  /* NULL if paneld cannot drive it */
	const char *alien; /* what it is, in that case */
	bool has_strobe;
} controllers[] = {
	{ CONTROLLER_FD628, "fd628", .has_strobe = true },
	{ 1, "fd620", .has_strobe = true },
	{ CONTROLLER_TM1618, "tm1618", .has_strobe = true },
	{ CONTROLLER_FD650, .chip = "fd650" },
	{ CONTROLLER_HBS658, .chip = "hbs658" },
	{ 5, .chip = "fd655" },
	{ 6, .chip = "fd6551" },
	{ 0xfa, .alien = "an IL3829 e-paper display" },
	{ 0xfb, .alien = "a PCD8544 LCD" },
	{ 0xfc, .alien = "an SH1106 OLED" },
	{ 0xfd, .alien = "an SSD1306 OLED" },
	{ 0xfe, .alien = "an HD44780 LCD" },
};

/* The bits of segments a to g, and of the dot. */
static const uint8_t plain_bits[8] = { 0, 1, 2, 3, 4, 5, 6, 7 };

static const struct type {
	const char *icons[VFD_ICONS];		/* two of one name light together */
	const uint8_t *fd628_bits, *fd650_bits; /* in OpenVFD's code for each family */
} types[] = {
#define BITS(...) ((const uint8_t[8]){ __VA_ARGS__ })
	{ .icons = { "alarm", "usb", "play", "pause", NULL, "eth", "wifi" } },
	{ { "alarm", "usb", "play", "pause", NULL, "eth", "wifi" },
	  BITS(3, 4, 5, 0, 1, 2, 6, 7),
	  BITS(3, 4, 5, 0, 1, 2, 6, 7) },
	{ .icons = { "apps", "setup", "usb", "sd", NULL, "hdmi", "cvbs" } },
	{ .icons = { NULL, NULL, "power", "lan", NULL, "wifi", "wifi" } },
	{ .icons = { NULL } },
	{ .icons = { NULL } },
	{ .icons = { "bluetooth", "eth", "wifi", "spdif", NULL, "hdmi", "cvbs" } },
	{ { "alarm", "usb", "play", "pause", NULL, "eth", "wifi" },
	  .fd628_bits = BITS(1, 4, 2, 0, 3, 5, 6, 7) },
	{ .fd650_bits = BITS(0, 6, 4, 2, 1, 7, 5, 3) },
	{ .fd628_bits = BITS(0, 1, 2, 6, 5, 4, 3, 7) },
	{ .icons = { "apps", "eth", "usb", "sd", NULL, "wifi", "wifi" } },
};

struct mapping {
	struct vfd_display *display;
	unsigned controller, type;
	bool as_fd628; /* OpenVFD drives it with its FD628 code, and not its FD650 code */
	bool transposed;
	bool five_grids;     /* an FD650 that is also sent slot 0 */
	unsigned first_slot; /* the one that is GRID1 */
	const uint8_t *bits;
	unsigned icon_slot;
	const unsigned *digit_slots, *icon_bits;
	struct picture used;
};

static struct led led_at(const struct mapping *map, unsigned slot, unsigned bit)
{
	struct led led = { .grid = slot + 1 - map->first_slot, .seg = bit + 1 };

	if (map->transposed)
		led = (struct led){ .grid = bit + 1, .seg = 8 - slot };
	if (map->controller == CONTROLLER_TM1618 && led.seg > 5)
		led.seg += 6; /* its SEG5 is followed by SEG12 */
	return led;
}

static struct led dot_at(const struct mapping *map, unsigned slot)
{
	return led_at(map, slot, map->bits[7]);
}

/* Files put the icons that a display lacks all on one bit, so the first to ask gets it. */
static void add_icon_led(struct mapping *map, unsigned icon, struct led led)
{
	const char *const *names = map->display->icon_names;

	if (picture_has(&map->used, led) || (icon != VFD_COLON && !names[icon]))
		return;
	if (icon && names[icon] && names[icon - 1] && strcmp(names[icon], names[icon - 1]) == 0)
		icon--;
	picture_add(&map->display->icons[icon], led);
	picture_add(&map->used, led);
}

static void add_icon_in_slot(struct mapping *map, unsigned icon)
{
	unsigned bit = map->icon_bits[icon];

	add_icon_led(map, icon, led_at(map, map->icon_slot, bit));
	if (map->transposed && map->icon_slot == 0 && map->controller == CONTROLLER_FD628)
		add_icon_led(map, icon, led_at(map, 7, bit)); /* the driver lights both */
}

/*
 * An FD650's icons are on the digits' dots, which the driver finds by a double look-up. That also
 * lights a stray dot with the colon. It is left out where the colon's own LED is certain.
 */
static void add_fd650_icon(struct mapping *map, unsigned icon)
{
	const unsigned *bits = map->icon_bits;

	if (icon == VFD_COLON) {
		add_icon_led(map, icon, dot_at(map, map->icon_slot));
		if (!map->five_grids)
			return;
	}
	if (map->five_grids)
		add_icon_in_slot(map, icon);
	for (unsigned i = 0; i < VFD_DIGITS; i++)
		if (bits[bits[i + 1]] == bits[icon])
			add_icon_led(map, icon, dot_at(map, map->digit_slots[i]));
}

static void add_icon(struct mapping *map, unsigned icon)
{
	bool colon_on_dots = map->type == TYPE_DOTS_AS_COLON || map->type == TYPE_FREESAT;

	if (map->controller == CONTROLLER_FD650)
		add_fd650_icon(map, icon);
	else if (!colon_on_dots || !map->as_fd628)
		add_icon_in_slot(map, icon);
	else
		for (unsigned i = 0; i < VFD_DIGITS; i++)
			add_icon_led(map, icon, dot_at(map, map->digit_slots[i]));
}

static void map_leds(struct mapping *map)
{
	for (unsigned i = 0; i < VFD_DIGITS; i++) {
		for (unsigned segment = 0; segment < 7; segment++) {
			struct led led = led_at(map, map->digit_slots[i], map->bits[segment]);

			map->display->digits[i][segment] = led;
			picture_add(&map->used, led);
		}
	}
	add_icon(map, VFD_COLON);
	for (unsigned icon = 0; icon < VFD_ICONS; icon++)
		add_icon(map, icon);
}

/*
 * OpenVFD sends slot n to command 0x66 + 2n, and an FD650's GRID1 is at 0x68. So a file that uses
 * slot 0 is for a relative with five grids. Only the files of type 5 are older than that rule: in
 * their day, slot 0 went to 0x68.
 */
static void place_fd650(struct mapping *map)
{
	bool digit_in_slot_0 = false;

	for (unsigned i = 0; i < VFD_DIGITS; i++)
		digit_in_slot_0 |= map->digit_slots[i] == 0;
	map->display->shifted = digit_in_slot_0 && map->type == TYPE_COLON_ONLY;
	map->five_grids = !map->display->shifted && (digit_in_slot_0 || map->icon_slot == 0);
	map->first_slot = map->display->shifted || map->five_grids ? 0 : 1;
	if (map->five_grids)
		map->display->chip = "fd650-5grid";
}

static const struct controller *find_controller(const struct vfd_file *file, unsigned code,
						struct error *err)
{
	for (size_t i = 0; i < ARRAY_SIZE(controllers); i++) {
		if (controllers[i].code == code && controllers[i].chip)
			return &controllers[i];
		if (controllers[i].code == code) {
			vfd_file_blame(file, VFD_DISPLAY_TYPE, err,
				       "describes %s, which paneld cannot drive",
				       controllers[i].alien);
			return NULL;
		}
	}
	vfd_file_blame(file, VFD_DISPLAY_TYPE, err, "has the unknown controller 0x%02X", code);
	return NULL;
}

int vfd_display_work_out(struct vfd_display *display, const struct vfd_file *file,
			 struct error *err)
{
	const unsigned *kind = vfd_file_get(file, VFD_DISPLAY_TYPE, err), *slots;
	const struct controller *controller = kind ? find_controller(file, kind[3], err) : NULL;
	struct mapping map = { .display = display };
	const struct type *type;

	if (!controller)
		return -1;
	if (kind[0] >= ARRAY_SIZE(types))
		return vfd_file_blame(file, VFD_DISPLAY_TYPE, err, "has the unknown type %u",
				      kind[0]);
	slots = vfd_file_get(file, VFD_CHARS, err);
	if (!slots || !(map.icon_bits = vfd_file_get(file, VFD_DOT_BITS, err)))
		return -1;

	type = &types[kind[0]];
	*display = (struct vfd_display){
		.chip = controller->chip,
		.has_strobe = controller->has_strobe,
		.clock_khz = kind[2] & FLAG_SLOW ? 20 : 100,
		.icon_names = type->icons,
	};
	map.controller = controller->code;
	map.type = kind[0];
	map.as_fd628 = controller->has_strobe || controller->code == CONTROLLER_HBS658;
	map.transposed = map.as_fd628 && kind[2] & FLAG_TRANSPOSED;
	map.bits = map.as_fd628 ? type->fd628_bits : type->fd650_bits;
	if (!map.bits)
		map.bits = plain_bits;
	map.icon_slot = slots[0];
	map.digit_slots = slots + 1;
	if (map.controller == CONTROLLER_FD650)
		place_fd650(&map);
	map_leds(&map);
	return 0;
}
