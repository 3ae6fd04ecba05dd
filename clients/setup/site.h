/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "running.h"

/* This machine's paneld, as setup found it: its files, what they mean, and its process. */
struct site {
	char *path;	/* of paneld.ini */
	char *drop_ins; /* the conf.d beside it */
	struct config *config;
	struct running running;
	struct problems problems;
	struct document document;
};

/* Gives up unless the files are valid and may be written, and no other setup is at work. */
void site_open(struct site *site);
void site_close(struct site *site);
/* The files as they are now. NULL if they have problems, which it prints. */
struct config *site_load(const struct site *site);

/* "conf.d/00-setup-KIND.ini", or with a name "conf.d/00-setup-KIND-NAME.ini". To free(). */
char *site_own_file(const struct site *site, const char *kind, const char *name);
/* The file that gives the wizard's board to a panel that a person wrote. To free(). */
char *site_wizard_file(const struct site *site, const char *name);
/* The file that makes the daemon let go of some panels for a while. To free(). */
char *site_loan_file(const struct site *site);

/* Where a key is set, or NULL. name is empty for [http] and [mqtt]. */
const struct ini_entry *site_entry(const struct site *site, enum section_kind kind,
				   const char *name, const char *key);
/* Whether a person wrote that entry's file, or has edited it. Accepts NULL. */
bool is_by_hand(const struct ini_entry *entry);
