/* SPDX-License-Identifier: MIT */
#include "state/archive.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "state/entry.h"

#define FORMAT 1
#define JSON_DEPTH 8

struct archive {
	struct node *node;
	struct observer observer;
	struct retained *retained;
	json_object *absent; /* entries by name; the panel that has been gone longest is first */
};

/* Any other panel gets all that it has from the configuration. */
static void add_entry(json_object *panels, const struct panel *panel)
{
	if (panel_was_commanded(panel) || panel_config(panel)->schedule_count)
		json_object_object_add(panels, panel_config(panel)->name, entry_of_panel(panel));
}

static void on_added(void *context, struct panel *panel)
{
	struct archive *archive = context;
	json_object *entry = json_object_object_get(archive->absent, panel_config(panel)->name);

	if (entry) {
		entry_restore(entry, panel);
		json_object_object_del(archive->absent, panel_config(panel)->name);
	}
}

/* It may only be commented out for a while. */
static void on_removed(void *context, const struct panel *panel)
{
	struct archive *archive = context;

	add_entry(archive->absent, panel);
}

struct archive *archive_new(struct node *node)
{
	struct archive *archive = xcalloc(1, sizeof(*archive));

	archive->node = node;
	archive->retained = retained_new(node);
	archive->absent = json_object_new_object();
	archive->observer =
		(struct observer){ .added = on_added, .removed = on_removed, .context = archive };
	node_observe(node, &archive->observer);
	return archive;
}

void archive_free(struct archive *archive)
{
	if (!archive)
		return;
	node_unobserve(&archive->observer);
	json_object_put(archive->absent);
	retained_free(archive->retained);
	free(archive);
}

struct retained *archive_retained(const struct archive *archive)
{
	return archive->retained;
}

static int take_entries(struct archive *archive, json_object *file, struct error *err)
{
	json_object *panels = json_object_object_get(file, "panels");
	long format;
	int flaws = 0;

	if (json_to_long("format", json_object_object_get(file, "format"), 1, INT_MAX, &format,
			 err))
		return -1;
	if (format > FORMAT)
		return fail(err, ERROR_CONFLICT, NULL, "format %ld is from a newer paneld", format);
	if (json_expect("panels", panels, json_type_object, err) < 0)
		return -1;

	retained_load(archive->retained, file);
	json_object_object_foreach(panels, name, entry) {
		int dropped = entry_drop_flaws(entry, err);

		if (dropped)
			error_set(err, err->code, NULL, "panel %.32s: %s", name, err->message);
		if (dropped >= 0)
			json_object_object_add(archive->absent, name, json_object_get(entry));
		flaws += abs(dropped);
	}
	return flaws;
}

int archive_load(struct archive *archive, const char *text, size_t size, struct error *err)
{
	json_object *file = json_parse_object(text, size, JSON_DEPTH, err);
	int flaws = file ? take_entries(archive, file, err) : -1;

	json_object_put(file);
	return flaws;
}

char *archive_text(struct archive *archive, size_t limit)
{
	json_object *file = json_object_new_object(), *panels;
	size_t size;
	char *text;

	json_add_int(file, "format", FORMAT);
	panels = json_add(file, "panels", json_object_new_object());
	json_object_object_foreach(archive->absent, name, entry) {
		json_object_object_add(panels, name, json_object_get(entry));
	}
	for (size_t i = 0; i < node_panel_count(archive->node); i++)
		add_entry(panels, node_panel(archive->node, i));
	retained_save(archive->retained, file);

	size = strlen(json_text(file)) + 1;
	json_object_object_foreach(archive->absent, oldest, forgotten) {
		if (size <= limit)
			break;
		log_warning("the saved state is full: forgetting panel %s, which is not configured",
			    oldest);
		size -= strlen(json_text(forgotten)) + strlen(oldest);
		json_object_object_del(panels, oldest);
		json_object_object_del(archive->absent, oldest);
	}
	text = xasprintf("%s\n", json_text(file));
	json_object_put(file);
	return text;
}
