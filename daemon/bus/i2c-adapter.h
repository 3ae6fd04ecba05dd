/* SPDX-License-Identifier: MIT */
#pragma once

#include "bus/wiring.h"

struct i2c_adapter {
	char path[DEVICE_PATH_SIZE];
	int number; /* the N of /dev/i2c-N */
};

/* Opens an adapter by path or by name, and returns the descriptor. The error says what there is. */
int i2c_adapter_open(const char *wanted, struct i2c_adapter *adapter, struct error *err);
