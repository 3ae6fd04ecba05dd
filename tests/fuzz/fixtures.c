/* SPDX-License-Identifier: MIT */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "fuzz.h"

/* The host is there for the topics' sake: nothing here starts MQTT. */
#define HALL                                                            \
	"[mqtt]\nhost = 127.0.0.1\n"                                    \
	"[panel hall]\nboard = led-and-key\nsimulated = yes\n"          \
	"[page hall.clock]\nclock = %H:%M\npriority = 10\n"             \
	"[page hall.power]\ntopic = meter\nfield = now.w\nscale = 10\n" \
	"[page hall.song]\ntopic = song\n"                              \
	"[icon hall.led8]\ntopic = door\n"

static void print_problem(UNUSED void *context, const char *problem)
{
	fprintf(stderr, "%s\n", problem);
}

struct config *load_fixture(const char *ini)
{
	struct config *config = config_load(&(struct config_request){
		.text = ini, .text_size = strlen(ini), .report = print_problem });

	assert(config);
	return config;
}

const struct config *panels_config(unsigned edition)
{
	static const char *const texts[] = {
		HALL "[panel tv]\nchip = tm1629c\nsegments = 14\nsimulated = yes\n",
		HALL "[panel tv]\nboard = x96-max\nsimulated = yes\n"
		     "brightness_schedule = 07:00 80, 22:30 0\n",
	};
	static struct config *configs[ARRAY_SIZE(texts)];

	edition %= ARRAY_SIZE(texts);
	if (!configs[edition])
		configs[edition] = load_fixture(texts[edition]);
	return configs[edition];
}

struct node *fresh_node(void)
{
	static struct loop *loop;

	if (!loop)
		loop = check_alloc(loop_new());
	return check_alloc(node_new(loop, "pi", false));
}
