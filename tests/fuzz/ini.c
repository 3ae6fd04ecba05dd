/* SPDX-License-Identifier: MIT */
/* The input is a configuration file. It is loaded but never run, so no device is opened. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "display/board-json.h"
#include "display/render.h"
#include "fuzz.h"

/*
 * The linker puts these in place of the real ones. The first moves every path that a file names
 * into the scratch folder; the second stops the run should the loader ever find another way out.
 */
char *real_path_beside(const char *file, const char *name) __asm__("__real_path_beside");
char *moved_path_beside(const char *file, const char *name) __asm__("__wrap_path_beside");
char *real_file_read(const char *path, size_t limit, size_t *size) __asm__("__real_file_read");
char *fenced_file_read(const char *path, size_t limit, size_t *size) __asm__("__wrap_file_read");

char *moved_path_beside(const char *file, const char *name)
{
	char *path = real_path_beside(file, name), *moved = scratch_path(path);

	free(path);
	return moved;
}

char *fenced_file_read(const char *path, size_t limit, size_t *size)
{
	char *folder;

	/* A TV box's board looks at the device tree. This machine has none, wherever it runs. */
	if (strncmp(path, "/sys/", strlen("/sys/")) == 0) {
		errno = ENOENT;
		return NULL;
	}
	folder = scratch_path("");
	assert(strncmp(path, folder, strlen(folder)) == 0);
	free(folder);
	return real_file_read(path, limit, size);
}

static void set_up(void)
{
	static const char *const files[][2] = {
		{ "secret", "0123456789abcdef\n" },
		{ "empty", "" },
		{ "lines", "one\ntwo\n" },
		{ "accents", " pa\xdfwort \r\n" },
	};

	unsetenv("CREDENTIALS_DIRECTORY");
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		free(scratch_write(files[i][0], files[i][1], strlen(files[i][1])));
}

static void count_problem(void *context, const char *problem)
{
	unsigned *count = context;

	check_text(problem);
	assert(!strchr(problem, '\n'));
	++*count;
}

/* Whatever the loader lets through must be fit to show, on LEDs that the chip has. */
static void check_panel(const struct panel_config *panel)
{
	const struct board *board = &panel->board;
	struct scene scene = { .board = board, .flip = panel->flip };
	struct picture picture = { 0 };
	struct face all_lit;

	assert(board->digit_count >= 1 && board->digit_count <= DIGITS_MAX);
	assert(board->key_count <= KEYS_MAX && panel->brightness <= 100);
	check_text(panel->label);
	free(checked_json(json_take_text(board_layout(board))));

	memset(&all_lit, 0xff, sizeof(all_lit));
	board_paint(board, &all_lit, &picture);
	for (unsigned i = 0; i < board->icon_count; i++)
		picture_merge(&picture, &board->icons[i].leds);
	for (unsigned grid = 0; grid < GRIDS_MAX; grid++)
		assert(!(picture.grid[grid] &
			 ~(grid < board->mode->grids ? board->mode->segs : 0)));

	render(&panel->idle, &scene);
	if (panel->shutdown == SHUTDOWN_TEXT)
		render(&panel->shutdown_text, &scene);
	for (size_t i = 0; i < panel->page_count; i++)
		if (panel->pages[i].source.kind == SOURCE_NONE)
			render(&panel->pages[i].content, &scene);
	for (size_t i = 0; i < panel->icon_count; i++)
		assert(panel->icons[i].icon < board->icon_count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static bool ready;
	unsigned problems = 0;
	struct config *config;

	if (!ready)
		set_up();
	ready = true;

	config = config_load(&(struct config_request){ .text = (const char *)data,
						       .text_size = size,
						       .report = count_problem,
						       .context = &problems });
	assert(config ? problems == 0 : problems > 0);
	if (!config)
		return 0;

	assert(address_is_loopback(&config->http.address) || config->http.token ||
	       config->http.allow_anonymous);
	for (size_t i = 0; i < config->panel_count; i++)
		check_panel(&config->panels[i]);
	config_free(config);
	return 0;
}
