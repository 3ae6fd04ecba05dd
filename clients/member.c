/* SPDX-License-Identifier: MIT */
#include "member.h"

#include <string.h>

#include "base/alloc.h"

json_object *member(json_object *object, const char *key)
{
	return json_object_object_get(object, key);
}

const char *spelling_of(json_object *value)
{
	if (json_object_is_type(value, json_type_string))
		return json_object_get_string(value);
	return value ? json_text(value) : "";
}

const char *member_string(json_object *object, const char *key)
{
	return spelling_of(member(object, key));
}

int member_int(json_object *object, const char *key)
{
	return json_object_get_int(member(object, key));
}

bool member_bool(json_object *object, const char *key)
{
	return json_object_get_boolean(member(object, key));
}

json_object *member_object(json_object *object, const char *key)
{
	static json_object *empty;

	if (json_object_is_type(member(object, key), json_type_object))
		return member(object, key);
	if (!empty)
		empty = check_alloc(json_object_new_object());
	return empty;
}

size_t member_count(json_object *object, const char *key)
{
	json_object *array = member(object, key);

	return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

json_object *member_item(json_object *object, const char *key, size_t index)
{
	if (index >= member_count(object, key))
		return NULL;
	return json_object_array_get_idx(member(object, key), index);
}

bool member_holds(json_object *object, const char *key, const char *spelling)
{
	for (size_t i = 0; i < member_count(object, key); i++)
		if (strcmp(spelling_of(member_item(object, key, i)), spelling) == 0)
			return true;
	return false;
}

json_object *state_at(json_object *answer, size_t index)
{
	if (member(answer, "panels"))
		return member_item(answer, "panels", index);
	return index == 0 ? answer : NULL;
}
