/* SPDX-License-Identifier: MIT */
#include "web.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "base/alloc.h"
#include "dialog.h"
#include "leave.h"
#include "sketch.h"

#define TOKEN_BYTES 16

bool web_is_open(const struct config *config)
{
	return !address_is_loopback(&config->http.address);
}

const char *web_obstacle(const struct site *site)
{
	static char text[1024];
	const struct ini_entry *listen = site_entry(site, SECTION_HTTP, "", "listen");
	char *path = site_own_file(site, "http", NULL);
	/* A later file can open what paneld.ini keeps to this machine. */
	bool is_final = is_by_hand(listen) && (web_is_open(site->config) ||
					       (strcmp(listen->place.file, site->path) != 0 &&
						strcmp(listen->place.file, path) >= 0));

	free(path);
	if (site->running.has_passed_socket)
		return "paneld.socket decides who can reach the web page; change that with "
		       "\"systemctl edit paneld.socket\"";
	if (*site->running.listen)
		return "paneld was started with --listen, which decides who can reach the web page";
	if (site->config->http.allow_anonymous && !web_is_open(site->config))
		return "allow_anonymous is set, so anyone on your network could use paneld without "
		       "a "
		       "token; delete that line and run setup again, or set listen yourself";
	if (!is_final)
		return NULL;
	snprintf(text, sizeof(text),
		 "%s sets listen by hand, so setup leaves the web page alone; edit that file, then "
		 "run: %ssystemctl reload paneld",
		 listen->place.file, sudo_prefix());
	return text;
}

bool ask_to_open_web(bool suggested)
{
	static const char *const words[] = { "closed", "open", NULL };
	const char *flag = take_flag(OPTION_WEB);
	struct error err;

	if (flag) {
		int word = parse_word("--web", flag, words, &err);

		if (word < 0)
			give_up(BAD_USAGE, "%s", err.message);
		return word;
	}
	if (will_ask(OPTION_WEB)) {
		say_heading("The web page");
		say("paneld has a web page, and takes text from curl. So far only this machine can "
		    "reach them. If you open them to your network, other machines need a secret "
		    "token, and you get a link that holds it. Home Assistant does not need this.");
	}
	return ask_yes("Open them to your network?", suggested);
}

static void make_token(char token[2 * TOKEN_BYTES + 1])
{
	uint8_t bytes[TOKEN_BYTES];

	if (getrandom(bytes, sizeof(bytes), 0) != sizeof(bytes))
		give_up(FAILED, "cannot make a token: %s", strerror(errno));
	for (size_t i = 0; i < sizeof(bytes); i++)
		sprintf(token + 2 * i, "%02x", bytes[i]);
}

void set_up_web(struct edits *edits, bool open)
{
	const struct site *site = edits->site;
	const struct http_config *http = &site->config->http;
	char *path, *text, token[2 * TOKEN_BYTES + 1];
	size_t size;
	FILE *out;

	if (open == web_is_open(site->config))
		return;
	if (web_obstacle(site))
		give_up(FAILED, "%s", web_obstacle(site));
	path = site_own_file(site, "http", NULL);
	if (!open) {
		edits_drop_secret(edits, path, site_entry(site, SECTION_HTTP, "", "token_file"));
		edits_add_ini(edits, path, NULL);
		return;
	}

	out = check_alloc(open_memstream(&text, &size));
	fprintf(out,
		"[http]\n; Other machines can reach the web page and the API.\nlisten = "
		"0.0.0.0:%u\n",
		listening_port(http));
	/* A token that is in force already stays, since clients may have it. */
	if (!http->token) {
		make_token(token);
		fputs("; Every client needs the token in this file, also on this machine.\n", out);
		ini_line_print(out, "token_file", edits_add_secret(edits, path, "token", token));
	}
	fclose(out);
	edits_add_ini(edits, path, text);
	free(text);
}
