/* SPDX-License-Identifier: MIT */
#include "token.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/parse.h"
#include "config/textfile.h"

/* With the daemon's own reader, so that one file serves both, however it was saved. */
static char *read_file(const char *path, struct error *err)
{
	struct textfile file;
	char *token = NULL;
	bool valid = true;

	if (textfile_open(&file, path, err) < 0)
		return NULL;
	while (valid && textfile_next(&file)) {
		const char *word = trim_blanks(file.line);

		valid = !*word || (!token && file.is_text && is_ascii_word(word));
		if (*word && valid)
			token = xstrdup(word);
	}
	textfile_close(&file);
	if (valid && token)
		return token;
	free(token);
	error_set(err, ERROR_INVALID_VALUE, NULL, "%s",
		  valid ? "the file is empty"
			: "the file must hold the token alone: ASCII, without spaces");
	return NULL;
}

char *token_of_local_daemon(const struct local_daemon *daemon, bool *denied)
{
	struct error err;

	*denied = daemon->is_secret ||
		  (daemon->token_file && access(daemon->token_file, R_OK) < 0 && errno == EACCES);
	if (daemon->token)
		return is_ascii_word(daemon->token) ? xstrdup(daemon->token) : NULL;
	return daemon->token_file ? read_file(daemon->token_file, &err) : NULL;
}

enum outcome token_read(const struct options *options, char **token)
{
	const char *path = option_string(options, OPTION_TOKEN_FILE, NULL);
	const char *variable = getenv("PANELD_TOKEN");
	char *copy, *word;
	struct error err;

	*token = path ? read_file(path, &err) : NULL;
	if (path)
		return *token ? DONE
			      : complain(BAD_USAGE, "--token-file %s: %s", path, err.message);

	copy = xstrdup(variable ? variable : "");
	word = trim_blanks(copy);
	if (*word)
		*token = xstrdup(word);
	free(copy);
	if (*token && !is_ascii_word(*token))
		return complain(BAD_USAGE, "PANELD_TOKEN must be ASCII, without spaces");
	return DONE;
}
