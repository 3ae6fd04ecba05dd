/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#define PIN_NAME_SIZE 24

/*
 * What the maker of a processor calls a line of a gpiochip: GPIO4 on a Raspberry Pi, PA7 on an
 * Allwinner, GPIO3_B4 on a Rockchip and GPIOX_3 on an Amlogic. Device trees often give the line
 * another name, or none. False for a gpiochip that is not known by its label and number of lines.
 */
bool pin_name(const char *label, unsigned lines, unsigned offset, char name[PIN_NAME_SIZE]);
