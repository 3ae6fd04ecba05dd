/* SPDX-License-Identifier: MIT */
#include "site.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>

#include "../local-daemon.h"
#include "base/alloc.h"
#include "base/file.h"
#include "config/reader.h"
#include "files.h"
#include "leave.h"

#define LOCK_TRIES 30
#define LOCK_POLL_US 100000

static void print_problem(UNUSED void *context, const char *problem)
{
	remark("%s", problem);
}

struct config *site_load(const struct site *site)
{
	struct config_request request = {
		.path = site->path,
		.listen = *site->running.listen ? site->running.listen : NULL,
		.report = print_problem,
	};

	return config_load(&request);
}

/* The guards inherit the lock, so the next run waits until a killed one has been undone. */
static void lock(const struct site *site)
{
	int fd = open(site->path, O_RDONLY | O_CLOEXEC);

	for (unsigned tries = 0; flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK;
	     tries++) {
		if (tries == LOCK_TRIES)
			give_up(FAILED, "setup is already running in another terminal");
		leave_if_interrupted();
		usleep(LOCK_POLL_US);
	}
}

static void check_access(const struct site *site)
{
	char *folder = path_beside(site->path, ".");

	if (access(site->path, F_OK) < 0 && errno == ENOENT)
		give_up(FAILED, "there is no %s; install paneld first, with ./run install",
			site->path);
	if (access(folder, W_OK) < 0)
		give_up(DENIED, "cannot write beside %s (%s)%s", site->path, strerror(errno),
			geteuid() ? "; run: sudo panelctl setup" : "");
	free(folder);
}

/* The files that setup writes name others, and the daemon runs in another folder. */
static char *full_path(const char *path)
{
	char folder[PATH_MAX];

	return *path != '/' && getcwd(folder, sizeof(folder)) ? xasprintf("%s/%s", folder, path)
							      : xstrdup(path);
}

void site_open(struct site *site)
{
	char *credentials, *loan;

	site->path = full_path(local_config_path());
	site->drop_ins = path_beside(site->path, "conf.d");
	check_access(site);
	lock(site);

	/* Only a power cut can have left this. */
	loan = site_loan_file(site);
	if (author_of_ini(loan) == AUTHOR_SETUP)
		remove_file(loan);
	free(loan);

	/* systemd hands these files to the service. */
	credentials = path_beside(site->path, "credentials");
	setenv("CREDENTIALS_DIRECTORY", credentials, true);
	free(credentials);

	site->running = running_find(site->path);
	site->config = site_load(site);
	if (!site->config)
		give_up(FAILED,
			"mend the configuration as the lines above say, then run setup again");
	site->document.problems = &site->problems;
	ini_read_files(&site->document, site->path);
}

void site_close(struct site *site)
{
	problems_flush(&site->problems, print_problem, NULL);
	document_clear(&site->document);
	config_free(site->config);
	free(site->drop_ins);
	free(site->path);
}

/* The zeros make it the first to be read, so that a person's own files win. */
char *site_own_file(const struct site *site, const char *kind, const char *name)
{
	return xasprintf("%s/00-setup-%s%s%s.ini", site->drop_ins, kind, name ? "-" : "",
			 name ? name : "");
}

char *site_wizard_file(const struct site *site, const char *name)
{
	return xasprintf("%s/setup-wizard-%s.ini", site->drop_ins, name);
}

/* The tilde makes it the last to be read. */
char *site_loan_file(const struct site *site)
{
	return xasprintf("%s/~setup-loan.ini", site->drop_ins);
}

const struct ini_entry *site_entry(const struct site *site, enum section_kind kind,
				   const char *name, const char *key)
{
	const struct section *section = document_find(&site->document, kind, name);

	return section ? section_find(section, key) : NULL;
}

bool is_by_hand(const struct ini_entry *entry)
{
	return entry && author_of_ini(entry->place.file) == AUTHOR_PERSON;
}
