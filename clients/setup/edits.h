/* SPDX-License-Identifier: MIT */
#pragma once

#include "files.h"
#include "site.h"

#define EDITS_MAX 12

/* Files to write or remove, all or none. Nothing is touched until edits_write(). */
struct edits {
	struct site *site;
	struct edit {
		char *path;
		char *text;	/* NULL removes the file */
		char *ini_path; /* for a secret: the file that names it */
		char *old_text; /* NULL if there was no file */
		struct stat old_status;
	} list[EDITS_MAX];
	size_t count;

	struct config *config; /* what the files mean once they are written */
	bool makes_folder, starts_service;
	struct guard *guard;
};

/* Takes path. The text is sealed, and NULL removes the file. */
void edits_add_ini(struct edits *edits, char *path, const char *text);
/*
 * Adds a file beside paneld.ini that only root and the service can read, and returns its path. It
 * is called name, or something like it if a person's file has that name. Add its INI file next.
 */
const char *edits_add_secret(struct edits *edits, const char *ini_path, const char *name,
			     const char *secret);
/* Removes the secret that a key of that INI file names, unless a person has changed it. */
void edits_drop_secret(struct edits *edits, const char *ini_path, const struct ini_entry *entry);

/* These two give up, with all as it was, if the files are not valid or the daemon refuses them. */
void edits_write(struct edits *edits);
void edits_apply(struct edits *edits);
/* Puts the files back, but leaves the daemon with what it has read until edits_undo(). */
void edits_restore_files(const struct edits *edits);

/* One of these ends what edits_write() began. */
void edits_commit(struct edits *edits);
void edits_undo(struct edits *edits);
void edits_clear(struct edits *edits);
