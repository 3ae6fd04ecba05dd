/* SPDX-License-Identifier: MIT */
#include "config/daemon.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "config/textfile.h"

#define INI_STRUCT struct config
const struct ini_key daemon_keys[] = {
	/* clang-format off */
	{ "name", INI_STRING(name), .otherwise = "The short host name",
	  .help = "This machine's name in MQTT topics" },
	{ "state_dir", INI_PATH(state_dir), .otherwise = "`$STATE_DIRECTORY`",
	  .help = "Where brightness, power, flip, icons and pages are saved. Without one, nothing is" },
	{ 0 },
	/* clang-format on */
};

/* The short host name, made fit for a topic. */
static char *default_node_name(void)
{
	char host[HOST_NAME_MAX + 1] = "";
	struct error err;

	gethostname(host, sizeof(host) - 1);
	host[MIN(strcspn(host, "."), NAME_SIZE - 1)] = '\0';
	lower_case(host);
	for (char *c = host; *c; c++)
		if (check_name("node", (char[]){ *c, '\0' }, &err) < 0)
			*c = '-';
	return xstrdup(check_name("node", host, &err) == 0 ? host : "paneld");
}

void daemon_config_read(struct config *config, struct section *section)
{
	const char *directories = getenv("STATE_DIRECTORY");
	struct error err;

	section_read(section, daemon_keys, config);
	if (!config->name)
		config->name = default_node_name();
	lower_case(config->name);
	if (check_name("node", config->name, &err) < 0)
		entry_reject(section, section_find(section, "name"), "%s", err.message);
	if (!config->state_dir && directories && *directories)
		config->state_dir = xmemdup0(directories, strcspn(directories, ":"));
}
