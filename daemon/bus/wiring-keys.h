/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/wiring.h"

/* The rows of wiring_keys, which are also the bits of a wiring's given and valid. */
enum setting {
	CLK = PIN_CLK,
	DIO = PIN_DIO,
	STB = PIN_STB,
	GPIOCHIP,
	CLOCK_KHZ,
	DIO_MODE,
	ACK,
	I2C,
	ADDRESS,
	SPI,
	CHAIN,
	DEVICE,
	FRAME_GAP_MS,
	SIMULATED,
};

#define BIT(setting) (1U << (setting))
