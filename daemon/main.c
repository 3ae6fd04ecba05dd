/* SPDX-License-Identifier: MIT */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "bus/claim.h"
#include "bus/port.h"
#include "config/openvfd/import.h"
#include "config/readable.h"
#include "service.h"

static const char usage[] =
	"Usage: paneld [OPTION...]\n"
	"Serves LED panels over HTTP and MQTT.\n"
	"\n"
	"  -c, --config FILE          read FILE, then conf.d/*.ini beside it\n"
	"                             (default: " DEFAULT_CONFIG ")\n"
	"      --check                validate the configuration and exit\n"
	"      --demo                 run simulated panels, with no configuration\n"
	"      --listen ADDRESS:PORT  serve HTTP there (default: 127.0.0.1:1628)\n"
	"      --mqtt [USER@]HOST[:PORT]\n"
	"                             connect to that broker; the user's password is in\n"
	"                             $PANELD_MQTT_PASSWORD, or else --demo asks for it\n"
	"      --trace                log every bus transaction, decoded\n"
	"      --import-openvfd FILE  print the [panel] section for an OpenVFD vfd.conf\n"
	"  -v, --verbose              log debugging messages\n"
	"  -V, --version              print the version\n"
	"  -h, --help                 print this help\n";

static const struct option long_options[] = {
	{ "config", required_argument, NULL, 'c' },
	{ "check", no_argument, NULL, 'k' },
	{ "demo", no_argument, NULL, 'd' },
	{ "listen", required_argument, NULL, 'l' },
	{ "mqtt", required_argument, NULL, 'm' },
	{ "trace", no_argument, NULL, 't' },
	{ "import-openvfd", required_argument, NULL, 'i' },
	{ "verbose", no_argument, NULL, 'v' },
	{ "version", no_argument, NULL, 'V' },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

struct arguments {
	struct service_options service;
	const char *openvfd_path;
	bool check;
	bool verbose;
};

static _Noreturn void refuse(const char *cause)
{
	if (cause)
		fprintf(stderr, "paneld: %s\n", cause);
	fputs("Try \"paneld --help\".\n", stderr);
	exit(EXIT_USAGE);
}

static struct arguments parse_arguments(int argc, char **argv)
{
	struct arguments arguments = { 0 };
	int option;

	while ((option = getopt_long(argc, argv, "c:vVh", long_options, NULL)) != -1) {
		switch (option) {
		case 'c':
			arguments.service.path = optarg;
			break;
		case 'k':
			arguments.check = true;
			break;
		case 'd':
			arguments.service.demo = true;
			break;
		case 'l':
			arguments.service.listen = optarg;
			break;
		case 'm':
			arguments.service.broker = optarg;
			break;
		case 't':
			arguments.service.trace = true;
			break;
		case 'i':
			arguments.openvfd_path = optarg;
			break;
		case 'v':
			arguments.verbose = true;
			break;
		case 'V':
			puts("paneld " PACKAGE_VERSION);
			exit(EXIT_SUCCESS);
		case 'h':
			fputs(usage, stdout);
			exit(EXIT_SUCCESS);
		default:
			refuse(NULL);
		}
	}
	if (optind < argc)
		refuse("unexpected argument; a configuration file goes after -c");
	if (arguments.service.demo && arguments.service.path)
		refuse("--demo reads no configuration file; give either it or -c");
	if (!arguments.service.path)
		arguments.service.path = DEFAULT_CONFIG;
	return arguments;
}

static int import_openvfd(const char *path)
{
	struct error err;

	if (openvfd_import(path, stdout, &err) < 0) {
		log_bare_error(err.message);
		return EXIT_USAGE;
	}
	if (fflush(stdout) != 0) {
		log_error("cannot write the result: %m");
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

/* What --check can tell from this machine, without taking a line. */
static void warn_of_pins(const struct config *config)
{
	for (size_t i = 0; i < config->panel_count; i++) {
		const struct link_config *link = &config->panels[i].link;
		char warning[PORT_TEXT_SIZE];

		claim_foresee(link->chip, &link->wiring, warning, sizeof(warning));
		if (*warning)
			log_warning("%s: %s", config->panels[i].name, warning);
	}
}

int main(int argc, char **argv)
{
	struct arguments arguments = parse_arguments(argc, argv);
	struct config *config;

	log_init(arguments.verbose);
	if (arguments.openvfd_path)
		return import_openvfd(arguments.openvfd_path);

	if (arguments.check)
		readable_check_for_service(arguments.service.path);
	config = service_load_config(&arguments.service);
	if (!config)
		return EXIT_USAGE;
	if (!arguments.check)
		return service_run(&arguments.service, config);
	warn_of_pins(config);
	config_free(config);
	return EXIT_SUCCESS;
}
