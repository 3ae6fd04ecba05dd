/* SPDX-License-Identifier: MIT */
/*
 * The input is a script for a fresh node, with "\n--\n" between its steps:
 *
 *	PUT PANEL/RESOURCE BODY		also DELETE, and RETAINED for what a broker replays
 *	FEED TOPIC PAYLOAD		for a page or an icon that follows the topic
 *	RELOAD
 */
#include "panel/command.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "fuzz.h"

#define SEPARATOR "\n--\n"
#define STEPS_MAX 80 /* enough to fill the pages */

struct span {
	const char *data;
	size_t size;
};

struct script {
	struct node *node;
	unsigned edition;
	char *states; /* after the last step */
};

/* Takes from text what comes before the separator, or else all of it. */
static struct span cut(struct span *text, const char *separator)
{
	const char *found = memmem(text->data, text->size, separator, strlen(separator));
	struct span head = { text->data, found ? (size_t)(found - text->data) : text->size };
	size_t used = head.size + (found ? strlen(separator) : 0);

	*text = (struct span){ text->data + used, text->size - used };
	return head;
}

static char *cut_word(struct span *text)
{
	struct span word = cut(text, " ");

	return xmemdup0(word.data, word.size);
}

/* Returns whether it was refused. */
static bool run_command(struct node *node, const char *verb, char *path, struct span body)
{
	/* Of the exact size and without a NUL, so that reading past its end is caught. */
	char *copy = body.size ? memcpy(xcalloc(body.size, 1), body.data, body.size) : NULL;
	struct command command = {
		.body = copy,
		.size = body.size,
		.remove = strcmp(verb, "DELETE") == 0,
		.replayed = strcmp(verb, "RETAINED") == 0,
	};
	struct error err;
	bool refused;

	command.panel = strsep(&path, "/");
	command.resource = path ? path : "";
	refused = command_run(node, &command, &err) < 0;
	if (refused)
		check_error(&err);
	free(copy);
	return refused;
}

/* The loop never runs, so time alone changes no state. */
static void run_step(struct script *script, struct span step)
{
	char *verb = cut_word(&step), *path = cut_word(&step), *states;
	bool refused = false;

	if (strcmp(verb, "RELOAD") == 0) {
		node_configure(script->node, panels_config(++script->edition));
	} else if (strcmp(verb, "FEED") == 0) {
		char *payload = xmemdup0(step.data, step.size);

		node_feed(script->node, &(struct topic_message){ path, payload, step.size, false });
		free(payload);
	} else {
		refused = run_command(script->node, verb, path, step);
	}

	states = checked_states(script->node);
	assert(!refused || strcmp(states, script->states) == 0);
	free(script->states);
	script->states = states;
	free(path);
	free(verb);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct span text = { (const char *)data, size };
	struct script script = { .node = fresh_node() };
	struct archive *archive = archive_new(script.node);

	node_configure(script.node, panels_config(0));
	script.states = checked_states(script.node);
	for (unsigned i = 0; text.size && i < STEPS_MAX; i++)
		run_step(&script, cut(&text, SEPARATOR));
	check_archive(archive);
	archive_free(archive);
	free(script.states);
	node_free(script.node);
	return 0;
}
