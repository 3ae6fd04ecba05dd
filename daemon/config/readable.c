/* SPDX-License-Identifier: MIT */
#include "config/readable.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"

/* As in paneld.service. Its group has the same name. */
#define SERVICE_USER "paneld"

enum obstacle {
	OBSTACLE_NONE,
	OBSTACLE_MODE,
	OBSTACLE_FOLDER,
};

static enum {
	SERVICE_IGNORED,
	SERVICE_WARNS,
	SERVICE_FAILS
} service_check;

static enum obstacle own_obstacle(const char *path)
{
	struct stat status;

	if (stat(path, &status) < 0)
		return errno == EACCES ? OBSTACLE_FOLDER : OBSTACLE_NONE;
	return eaccess(path, R_OK) < 0 && errno == EACCES ? OBSTACLE_MODE : OBSTACLE_NONE;
}

/* A child takes on the user's identity, so that the kernel judges groups and ACLs. */
static enum obstacle service_obstacle(const char *path)
{
	const struct passwd *user = getpwnam(SERVICE_USER);
	pid_t child = user ? fork() : -1;
	int status;

	if (child == 0) {
		bool switched = initgroups(SERVICE_USER, user->pw_gid) == 0 &&
				setgid(user->pw_gid) == 0 && setuid(user->pw_uid) == 0;

		_exit(switched ? (int)own_obstacle(path) : OBSTACLE_NONE);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
		return OBSTACLE_NONE;
	return WEXITSTATUS(status);
}

void readable_check_for_service(const char *config_path)
{
	if (geteuid() == 0)
		service_check = service_obstacle(config_path) ? SERVICE_WARNS : SERVICE_FAILS;
}

/* The path as one word for a shell. To free(). */
static char *shell_word(const char *path)
{
	char *word = xcalloc(4 * strlen(path) + 3, 1), *end = word;
	bool plain = !strpbrk(path, " \t\"'\\$`!&|;<>()[]{}*?#~");

	end = stpcpy(end, plain ? "" : "'");
	for (; *path; path++)
		end = *path == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, path, 1);
	stpcpy(end, plain ? "" : "'");
	return word;
}

/* To free(). path is NULL if it must not be shown. */
static char *cure_for(enum obstacle obstacle, const char *path, const char *user, const char *group)
{
	char *file = shell_word(path ? path : "FILE"), *cure;

	if (obstacle == OBSTACLE_MODE)
		cure = xasprintf("Permission denied for the user %s; run: sudo chgrp %s %s && sudo "
				 "chmod g+r %s",
				 user, group, file, file);
	else
		cure = xasprintf("Permission denied, as the user %s may not enter its folder; name "
				 "a copy instead: sudo install -m 640 -g %s %s " SYSCONFDIR
				 "/paneld/",
				 user, group, file);
	free(file);
	return cure;
}

static char *own_cure(enum obstacle obstacle, const char *path)
{
	const struct passwd *user = getpwuid(geteuid());
	const struct group *group = getgrgid(getegid());

	/* The service can read what is meant for it, so a person who checks needs no more rights.
	 */
	if (user && strcmp(user->pw_name, SERVICE_USER) != 0 && getpwnam(SERVICE_USER))
		return xstrdup("Permission denied; to check the service's configuration, run: sudo "
			       "paneld --check");
	user = getpwuid(geteuid());
	return cure_for(obstacle, path, user ? user->pw_name : SERVICE_USER,
			group ? group->gr_name : SERVICE_USER);
}

bool check_readable(struct section *section, const char *key, const char *path)
{
	struct ini_entry *entry = section_find(section, key);
	enum obstacle obstacle;
	struct stat status;
	const char *shown;
	char *cause;
	int error;

	if (!path)
		return false;
	error = stat(path, &status) < 0 ? errno : 0;
	/* A value that is no full path and names no file may be the secret, under the wrong key. */
	shown = entry->value[0] == '/' || !error ? path : NULL;

	if ((obstacle = own_obstacle(path))) {
		cause = own_cure(obstacle, shown);
	} else if (error || !S_ISREG(status.st_mode)) {
		cause = xstrdup(error ? strerror(error) : "it is not a regular file");
	} else if (!service_check || !(obstacle = service_obstacle(path))) {
		return true;
	} else {
		cause = cure_for(obstacle, path, SERVICE_USER, SERVICE_USER);
		if (service_check == SERVICE_WARNS) {
			log_warning("%s:%u: the service could not read %s %s: %s",
				    entry->place.file, entry->place.line, key, path, cause);
			free(cause);
			return true;
		}
	}
	entry_reject(section, entry, "cannot read %s%s%.512s: %s", key, shown ? " " : "",
		     shown ? shown : "", cause);
	free(cause);
	return false;
}
