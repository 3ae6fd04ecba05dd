/* SPDX-License-Identifier: MIT */
#include "edits.h"

#include <assert.h>
#include <errno.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/alloc.h"
#include "base/file.h"
#include "config/textfile.h"
#include "dialog.h"
#include "guard.h"
#include "leave.h"

/* Takes path and text. A second edit of one file replaces the first. */
static struct edit *add(struct edits *edits, char *path, char *text, const char *ini_path)
{
	struct edit *edit = edits->list;

	while (edit < edits->list + edits->count && strcmp(edit->path, path) != 0)
		edit++;
	assert(edit < edits->list + EDITS_MAX);
	edits->count += !edit->path;
	free(edit->path);
	free(edit->text);
	free(edit->ini_path);
	*edit = (struct edit){ .path = path, .text = text, .ini_path = xstrdup_or_null(ini_path) };
	return edit;
}

void edits_add_ini(struct edits *edits, char *path, const char *text)
{
	add(edits, path, text ? seal_ini(text) : NULL, NULL);
}

const char *edits_add_secret(struct edits *edits, const char *ini_path, const char *name,
			     const char *secret)
{
	char *usual = path_beside(edits->site->path, name), *path = xstrdup(usual);

	for (unsigned number = 2; author_of_secret(path, ini_path) == AUTHOR_PERSON; number++) {
		free(path);
		path = xasprintf("%s-%u", usual, number);
	}
	free(usual);
	return add(edits, path, xasprintf("%s\n", secret), ini_path)->path;
}

void edits_drop_secret(struct edits *edits, const char *ini_path, const struct ini_entry *entry)
{
	if (entry && strcmp(entry->place.file, ini_path) == 0 &&
	    author_of_secret(entry->value, ini_path) == AUTHOR_SETUP)
		add(edits, xstrdup(entry->value), NULL, ini_path);
}

/* Asked again here, since a person may have edited a file while setup waited for an answer. */
static void remember(struct edit *edit)
{
	enum author author = edit->ini_path ? author_of_secret(edit->path, edit->ini_path)
					    : author_of_ini(edit->path);
	size_t size;

	if (author == AUTHOR_PERSON)
		give_up(FAILED, "%s was written or edited by hand, so setup leaves it alone",
			edit->path);
	if (author == AUTHOR_SETUP &&
	    (stat(edit->path, &edit->old_status) < 0 ||
	     !(edit->old_text = file_read(edit->path, TEXTFILE_MAX, &size))))
		give_up(FAILED, "cannot read %s: %s", edit->path, strerror(errno));
}

/* The package's service has the group paneld. A daemon of another user gets the file itself. */
static void keep_secret(struct stat *status, const struct running *running)
{
	const struct group *group = getgrnam("paneld");

	status->st_mode = 0600;
	if (geteuid() != 0)
		return;
	if (group && (!running->uid || running->gid == group->gr_gid)) {
		status->st_gid = group->gr_gid;
		status->st_mode = 0640;
	} else {
		status->st_uid = running->uid;
	}
}

static void carry_out(const struct edit *edit, const struct site *site, struct timespec now)
{
	struct stat status = {
		.st_uid = geteuid(), .st_gid = getegid(), .st_mode = 0644, .st_mtim = now
	};

	if (edit->ini_path)
		keep_secret(&status, &site->running);
	if ((edit->text ? put_file(edit->path, edit->text, &status) : remove_file(edit->path)) < 0)
		give_up(FAILED, "cannot write %s: %s", edit->path, strerror(errno));
}

void edits_restore_files(const struct edits *edits)
{
	for (size_t i = edits->count; i--;) {
		const struct edit *edit = &edits->list[i];

		if ((edit->old_text ? put_file(edit->path, edit->old_text, &edit->old_status)
				    : remove_file(edit->path)) < 0)
			remark("cannot put %s back as it was: %s", edit->path, strerror(errno));
	}
	if (edits->makes_folder)
		rmdir(edits->site->drop_ins);
}

static void undo(void *context)
{
	const struct edits *edits = context;
	const struct site *site = edits->site;
	struct error err;

	edits_restore_files(edits);
	if (edits->starts_service)
		service_control("stop");
	else if (site->running.pid &&
		 running_reload(&site->running, &site->config->http, &site->config->http, &err) < 0)
		remark("the files are as they were, but %s", err.message);
}

void edits_write(struct edits *edits)
{
	const struct site *site = edits->site;
	struct timespec now;

	for (size_t i = 0; i < edits->count; i++)
		remember(&edits->list[i]);
	edits->makes_folder = access(site->drop_ins, F_OK) < 0;
	edits->starts_service = !site->running.pid && service_exists(site->path);
	leave_if_interrupted();

	edits->guard = guard_start(undo, edits);
	umask(022);
	mkdir(site->drop_ins, 0755);
	clock_gettime(CLOCK_REALTIME, &now);
	/* After a power cut, no INI file may name a secret that is not there. */
	for (size_t i = 0; i < edits->count; i++)
		if (edits->list[i].text || !edits->list[i].ini_path)
			carry_out(&edits->list[i], site, now);
	for (size_t i = 0; i < edits->count; i++)
		if (!edits->list[i].text && edits->list[i].ini_path)
			carry_out(&edits->list[i], site, now);

	edits->config = site_load(site);
	if (!edits->config)
		give_up(FAILED, "the change does not fit the rest of the configuration; mend the "
				"lines named above, then run setup again");
}

void edits_apply(struct edits *edits)
{
	const struct site *site = edits->site;
	struct error err = { .message = "paneld did not start" };
	int result = 0;

	leave_if_interrupted();
	if (edits->starts_service)
		result = service_control("start");
	else if (site->running.pid)
		result = running_reload(&site->running, &site->config->http, &edits->config->http,
					&err);
	leave_if_interrupted();
	if (result < 0)
		give_up(FAILED, "%s; its log says why: %sjournalctl -u paneld -n 20", err.message,
			sudo_prefix());
}

void edits_commit(struct edits *edits)
{
	guard_dismiss(edits->guard);
	edits->guard = NULL;
	leave_note_commit();
}

void edits_undo(struct edits *edits)
{
	guard_undo(edits->guard);
	edits->guard = NULL;
}

void edits_clear(struct edits *edits)
{
	for (size_t i = 0; i < edits->count; i++) {
		free(edits->list[i].path);
		free(edits->list[i].text);
		free(edits->list[i].ini_path);
		free(edits->list[i].old_text);
	}
	config_free(edits->config);
}
