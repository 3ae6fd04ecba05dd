/* SPDX-License-Identifier: MIT */
#include "mqtt/settings.h"

#include <string.h>

#include "base/alloc.h"

void mqtt_config_copy(struct mqtt_config *copy, const struct mqtt_config *config)
{
	*copy = *config;
	for (const struct ini_key *key = mqtt_keys; key->name; key++) {
		char **string =
			key->size && ini_key_is_string(key) ? ini_key_member(key, copy) : NULL;

		if (string && *string)
			*string = xstrdup(*string);
	}
}

bool mqtt_config_equal(const struct mqtt_config *a, const struct mqtt_config *b)
{
	for (const struct ini_key *key = mqtt_keys; key->name; key++) {
		const void *x = ini_key_member(key, a), *y = ini_key_member(key, b);

		if (key->size && ini_key_is_string(key)
			    ? !same_string(*(char *const *)x, *(char *const *)y)
			    : memcmp(x, y, key->size) != 0)
			return false;
	}
	return true;
}
