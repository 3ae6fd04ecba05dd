/* SPDX-License-Identifier: MIT */
#include "session.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "address.h"
#include "base/alloc.h"
#include "member.h"
#include "token.h"

#define DEFAULT_ADDRESS "127.0.0.1"
#define DEFAULT_TIMEOUT_S 10
#define ANSWER_MAX (128 << 20) /* 256 panels, each full of the longest pages */

struct session {
	CURL *curl;
	struct curl_slist *headers;
	struct address address;
	struct local_daemon local;
	bool is_own_daemon; /* the one that this machine's configuration describes */
	bool has_token, token_is_secret;
	bool json;
	char detail[CURL_ERROR_SIZE];
	json_object *said; /* the last answer's remarks, which a run of commands must not repeat */
};

static void add_header(struct session *session, const char *header)
{
	session->headers = check_alloc(curl_slist_append(session->headers, header));
}

static enum outcome add_token(struct session *session, const struct options *options)
{
	char *token;
	enum outcome outcome = token_read(options, &token);

	if (outcome == DONE && !token && session->is_own_daemon)
		token = token_of_local_daemon(&session->local, &session->token_is_secret);
	if (outcome == DONE && token) {
		char *header = xasprintf("Authorization: Bearer %s", token);

		add_header(session, header);
		session->has_token = true;
		free(header);
	}
	free(token);
	return outcome;
}

static CURL *new_handle(struct session *session, const struct options *options)
{
	const char *ca_file = option_string(options, OPTION_CA_FILE, "PANELD_CA_FILE");
	long timeout_ms = (long)(option_number(options, OPTION_TIMEOUT, DEFAULT_TIMEOUT_S) * 1000);
	CURL *curl = check_alloc(curl_easy_init());

	curl_easy_setopt(curl, CURLOPT_USERAGENT, "panelctl/" PACKAGE_VERSION);
	curl_easy_setopt(curl, CURLOPT_HTTPHEADER, session->headers);
	curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, session->detail);
	curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, timeout_ms);
	curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT_MS, timeout_ms);
	/* A proxy would reach its own loopback, and see the token on the way. */
	if (session->address.is_local || session->is_own_daemon)
		curl_easy_setopt(curl, CURLOPT_PROXY, "");
	/* The request never leaves this machine, and the certificate need not list its address. */
	if (session->is_own_daemon && session->local.certificate && !ca_file) {
		ca_file = session->local.certificate;
		curl_easy_setopt(curl, CURLOPT_SSL_VERIFYHOST, 0L);
	}
	if (ca_file) {
		curl_easy_setopt(curl, CURLOPT_CAINFO, ca_file);
		curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
	}
	return curl;
}

enum outcome session_open(struct session **opened, const struct options *options)
{
	const char *url = option_string(options, OPTION_URL, "PANELD_URL");
	struct session *session = *opened = xcalloc(1, sizeof(*session));
	enum outcome outcome;

	curl_global_init(CURL_GLOBAL_DEFAULT);
	session->json = options->values[OPTION_JSON];
	/* libcurl would call each body a form. */
	add_header(session, "Content-Type: text/plain; charset=utf-8");
	local_daemon_read(&session->local, local_config_path());
	if (!url)
		url = session->local.url ? session->local.url : DEFAULT_ADDRESS;
	outcome = address_parse(&session->address, url);
	session->is_own_daemon =
		outcome == DONE && local_daemon_serves(&session->local, session->address.url);
	if (outcome == DONE)
		outcome = add_token(session, options);
	if (outcome == DONE)
		session->curl = new_handle(session, options);
	return outcome;
}

void session_close(struct session *session)
{
	if (!session)
		return;
	curl_easy_cleanup(session->curl);
	curl_slist_free_all(session->headers);
	curl_global_cleanup();
	address_clear(&session->address);
	local_daemon_clear(&session->local);
	json_object_put(session->said);
	free(session);
}

static void aim(const struct session *session, CURL *curl, const char *method, const char *path,
		const char *body)
{
	char *url = xasprintf("%s/api/v1/%s", session->address.url, path);

	curl_easy_setopt(curl, CURLOPT_URL, url);
	if (body)
		curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body);
	else
		curl_easy_setopt(curl, CURLOPT_HTTPGET, 1L);
	curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, method);
	free(url);
}

CURL *session_new_transfer(struct session *session, const char *path)
{
	CURL *curl = check_alloc(curl_easy_duphandle(session->curl));

	aim(session, curl, "GET", path, NULL);
	return curl;
}

bool received_add(struct received *received, const char *data, size_t size)
{
	if (size > ANSWER_MAX - received->size)
		return false;
	received->data = xreallocarray(received->data, received->size + size + 1, 1);
	memcpy(received->data + received->size, data, size);
	received->size += size;
	received->data[received->size] = '\0';
	return true;
}

static size_t on_data(char *data, UNUSED size_t one, size_t size, void *received)
{
	return received_add(received, data, size) ? size : 0;
}

static const char *transport_advice(const struct session *session, CURLcode code)
{
	switch (code) {
	case CURLE_COULDNT_CONNECT:
		return session->address.is_local
			       ? "is paneld running? For another daemon, set --url or PANELD_URL"
			       : "is paneld running there, with listen in [http] open to the "
				 "network?";
	case CURLE_PEER_FAILED_VERIFICATION:
		return "give its certificate, or its CA's, with --ca-file, and use a name that it "
		       "lists";
	case CURLE_SSL_CACERT_BADFILE:
		return "--ca-file or PANELD_CA_FILE must name a readable PEM file";
	case CURLE_OPERATION_TIMEDOUT:
		return "check the address, or allow more time with --timeout";
	case CURLE_SSL_CONNECT_ERROR:
	case CURLE_GOT_NOTHING:
	case CURLE_RECV_ERROR:
	case CURLE_UNSUPPORTED_PROTOCOL:
		return session->address.is_https ? "if the daemon has no tls_cert, use http://"
						 : "if the daemon has a tls_cert, use https://";
	default:
		return "check --url or PANELD_URL";
	}
}

/* The address, the token and the certificate come from files that the daemon may have refused. */
static const char *doubt_of_files(const struct session *session)
{
	return session->is_own_daemon
		       ? ". If the configuration has changed, paneld may still have the old one; "
			 "\"journalctl -u paneld\" shows whether a reload has failed"
		       : "";
}

static enum outcome explain_refusal(const struct session *session, long status, json_object *error)
{
	const char *message = member_string(error, "message");

	if (status == 401 && session->token_is_secret && !session->has_token)
		return complain(
			DENIED,
			"%s needs a token, and you may not read this machine's; run panelctl "
			"with sudo, or give the token with --token-file or PANELD_TOKEN",
			session->address.shown);
	if (status == 401)
		return complain(DENIED, "%s %s; give its token with --token-file or PANELD_TOKEN%s",
				session->address.shown,
				session->has_token ? "refused the token" : "needs a token",
				doubt_of_files(session));
	if (status == 404 && strcmp(member_string(error, "field"), "panel") == 0 &&
	    !strchr(message, ';'))
		return complain(NOT_FOUND, "%s; \"panelctl list\" names them", message);
	return complain(status == 403 ? DENIED : status == 404 ? NOT_FOUND : FAILED, "%s", message);
}

static json_object *parse_answer(const struct received *body)
{
	struct error err;

	return json_parse_object(body->data, body->size, JSON_TOKENER_DEFAULT_DEPTH, &err);
}

enum outcome session_explain(struct session *session, CURL *curl, CURLcode code,
			     const struct received *body)
{
	enum outcome outcome;
	json_object *answer;
	long status = 0;

	if (code != CURLE_OK)
		return complain(UNREACHABLE, "cannot reach %s (%s); %s%s", session->address.shown,
				*session->detail && code != CURLE_COULDNT_CONNECT
					? session->detail
					: curl_easy_strerror(code),
				transport_advice(session, code), doubt_of_files(session));

	curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
	answer = parse_answer(body);
	if (member(member(answer, "error"), "message")) {
		if (session->json)
			print_json(answer);
		outcome = explain_refusal(session, status, member(answer, "error"));
	} else {
		outcome = complain(status == 401 || status == 403 ? DENIED : UNREACHABLE,
				   "%s answered HTTP %ld, but not as paneld does; check --url or "
				   "PANELD_URL%s",
				   session->address.shown, status, doubt_of_files(session));
	}
	json_object_put(answer);
	return outcome;
}

/* A state, a list of them, the status, a layout or the boards. */
static bool is_from_paneld(json_object *answer)
{
	return member(answer, "showing") || member(answer, "panels") || member(answer, "digits") ||
	       member(answer, "boards");
}

static enum outcome request(struct session *session, const char *method, const char *path,
			    const char *body, json_object **answer)
{
	struct received received = { 0 };
	enum outcome outcome = DONE;
	long status = 0;
	CURLcode code;

	aim(session, session->curl, method, path, body);
	curl_easy_setopt(session->curl, CURLOPT_WRITEFUNCTION, on_data);
	curl_easy_setopt(session->curl, CURLOPT_WRITEDATA, &received);
	code = curl_easy_perform(session->curl);
	curl_easy_getinfo(session->curl, CURLINFO_RESPONSE_CODE, &status);

	*answer = code == CURLE_OK && status == 200 ? parse_answer(&received) : NULL;
	if (!is_from_paneld(*answer)) {
		json_object_put(*answer);
		*answer = NULL;
		outcome = session_explain(session, session->curl, code, &received);
	}
	free(received.data);
	return outcome;
}

enum outcome session_get(struct session *session, json_object **answer, const char *path_format,
			 ...)
{
	char path[128];
	va_list args;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);
	return request(session, "GET", path, NULL, answer);
}

enum outcome session_send(struct session *session, const char *panel, const char *resource,
			  const char *body, json_object **answer)
{
	char *path = xasprintf("panels/%s/%s", panel, resource);
	enum outcome outcome = request(session, body ? "PUT" : "DELETE", path, body, answer);

	free(path);
	return outcome;
}

/* Takes text. */
static void remark_once(const struct session *session, json_object *saying, char *text)
{
	if (!json_object_object_get_ex(session->said, text, NULL))
		remark("%s", text);
	json_object_object_add(saying, text, NULL);
	free(text);
}

static void pass_on_warnings(struct session *session, json_object *answer)
{
	json_object *saying = json_object_new_object(), *state;

	for (size_t i = 0; (state = state_at(answer, i)); i++) {
		const char *id = member_string(state, "id");

		if (!member_bool(state, "online"))
			remark_once(
				session, saying,
				xasprintf("%s is offline, and will catch up when it is back: %s",
					  id, member_string(state, "reason")));
		for (size_t j = 0; j < member_count(state, "warnings"); j++)
			remark_once(session, saying,
				    xasprintf("%s: %s", id,
					      spelling_of(member_item(state, "warnings", j))));
	}
	json_object_put(session->said);
	session->said = saying;
}

enum outcome session_command(struct session *session, const char *panel, const char *resource,
			     const char *body)
{
	json_object *answer;
	enum outcome outcome = session_send(session, panel, resource, body, &answer);

	if (outcome != DONE)
		return outcome;
	if (session->json)
		print_json(answer);
	else
		pass_on_warnings(session, answer);
	if (!state_at(answer, 0))
		outcome = complain(NOT_FOUND,
				   "the daemon has no panels; on its machine, add one with "
				   "\"sudo panelctl setup\"");
	json_object_put(answer);
	return outcome == DONE ? flush_output() : outcome;
}
