/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdio.h>

#include "base/json.h"
#include "config/config.h"

/* A panel that is being described. Its INI lines are JSON objects, which keep their order. */
struct sketch {
	char name[NAME_SIZE];
	json_object *layout;	/* the lines that say what the module is */
	json_object *wires;	/* and those that say where it is */
	json_object *own_board; /* the [board] that layout names, unless that is built in */
	bool has_fixed_wires;	/* a TV box's, which nobody can have swapped */
	bool needs_wizard;
	bool is_seen; /* the user has seen it lit */
};

void sketch_init(struct sketch *sketch, const char *name);
void sketch_clear(struct sketch *sketch);

void ini_lines_set(json_object *lines, const char *key, const char *value);
/* NULL if there is no such line. */
const char *ini_lines_get(json_object *lines, const char *key);
/* Writes "key = value", in quotes if need be. */
void ini_line_print(FILE *out, const char *key, const char *value);

/*
 * Takes the layout from the one [panel] of an INI text, and the wires too if it names any. With
 * text NULL, it reads the file. found gets the panel's name, unless it is NULL.
 */
int sketch_read(struct sketch *sketch, const char *path, const char *text, char found[NAME_SIZE],
		struct error *err);
/* The same for the lines of a panel, without a heading. */
void sketch_set_layout(struct sketch *sketch, const char *lines);

/* As a commented INI file. To free(). */
char *sketch_text(const struct sketch *sketch);
/* A configuration with this one panel, or NULL. Unless it is wired, the wires do not count. */
struct config *sketch_load(const struct sketch *sketch, bool wired, struct error *err);
const struct chip *sketch_chip(const struct sketch *sketch);
