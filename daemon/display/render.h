/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "display/content.h"

/* Where and when content is shown. Times are monotonic, and none is after now. */
struct scene {
	const struct board *board;
	bool flip;
	struct moment now;
	int64_t created; /* a countdown of seconds and a stopwatch run from here */
	int64_t shown;	 /* scrolling runs from here */
	int64_t lit;	 /* blinking and a label's second alone run from here */
};

struct rendering {
	struct face face;
	int64_t next_change; /* NEVER for a still picture */
	int64_t pass;	/* from scene.shown until the text has scrolled off; 0 if it stands still */
	int64_t period; /* from one pass to the next */
};

struct rendering render(const struct content *content, const struct scene *scene);

/* When a countdown reaches zero, as a monotonic time. One to a date moves with the wall clock. */
int64_t countdown_end(const struct content *content, int64_t created, struct moment now);
