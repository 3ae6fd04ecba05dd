/* SPDX-License-Identifier: MIT */
#include "mqtt/refusal.h"

#include <errno.h>

#include "mqtt/client.h"

/* From 2.1, <mosquitto.h> includes this, and to include it again gives a warning. */
#if LIBMOSQUITTO_VERSION_NUMBER < 2001000
#include <mqtt_protocol.h>
#endif

#define KEEPALIVE_MIN_S 5

/* Which of these a broker's hanging up looks like depends on timing. */
static bool was_cut_off(const struct refusal *refusal)
{
	int error = refusal->error;

	if (refusal->code == MOSQ_ERR_ERRNO)
		return error == EPROTO || error == ECONNRESET || error == EPIPE;
	return refusal->code == MOSQ_ERR_CONN_LOST || refusal->code == MOSQ_ERR_PROTOCOL;
}

static bool tls_failed(const struct refusal *refusal, const struct mqtt_config *config)
{
	return config->tls && (refusal->tls_reason[0] || refusal->code == MOSQ_ERR_TLS);
}

static const char *answer_in_words(int answer)
{
	switch (answer) {
	case CONNACK_REFUSED_PROTOCOL_VERSION:
		return "the broker does not speak MQTT 3.1.1; allow that version there";
	case CONNACK_REFUSED_IDENTIFIER_REJECTED:
		return "the broker refused the client id; set a client_id that it takes, or lower "
		       "keepalive_s, since some brokers give this answer to a long one";
	case CONNACK_REFUSED_SERVER_UNAVAILABLE:
		return "the broker says that it is unavailable; see its log";
	case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
		return "the broker refused the login; check username and password";
	case CONNACK_REFUSED_NOT_AUTHORIZED:
		return "the broker refused the login; check username and password, and set "
		       "client_id if it lets in only certain ids (mosquitto's clientid_prefixes)";
	default:
		return mosquitto_connack_string(answer);
	}
}

void refusal_explain(const struct refusal *refusal, const struct mqtt_config *config,
		     struct error *err)
{
	const char *cause = client_strerror(refusal->code, refusal->error);

	if (refusal->answer > 0)
		error_set(err, ERROR_UNAUTHORIZED, NULL, "%s", answer_in_words(refusal->answer));
	else if (refusal->code == MOSQ_ERR_EAI)
		error_set(err, ERROR_SYSTEM, NULL, "cannot resolve the host name: %s", cause);
	else if (tls_failed(refusal, config))
		error_set(err, ERROR_SYSTEM, NULL,
			  "TLS failed: %s; check host, port, ca_file, cert_file and key_file",
			  refusal->tls_reason[0] ? refusal->tls_reason : cause);
	else if (was_cut_off(refusal))
		error_set(err, ERROR_SYSTEM, NULL,
			  "the connection ended before the login; check port and tls%s",
			  config->tls ? ", and whether the broker wants a cert_file" : "");
	else
		error_set(err, ERROR_SYSTEM, NULL, "%s", cause);
}

bool refusal_is_vague(const struct refusal *refusal, const struct mqtt_config *config)
{
	if (refusal->answer > 0)
		return refusal->answer == CONNACK_REFUSED_IDENTIFIER_REJECTED;
	return was_cut_off(refusal) && !tls_failed(refusal, config);
}

static int check_keepalive(const mosquitto_property *properties, const struct mqtt_config *config,
			   struct error *err)
{
	uint16_t limit;

	if (!mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &limit,
					   false) ||
	    limit == 0 || limit >= config->keepalive_s)
		return 0;
	if (limit < KEEPALIVE_MIN_S)
		return fail(err, ERROR_SYSTEM, NULL,
			    "the broker allows a keepalive of only %u s; raise its limit "
			    "(mosquitto's max_keepalive) to %u",
			    limit, config->keepalive_s);
	return fail(err, ERROR_SYSTEM, NULL,
		    "the broker allows a keepalive of only %u s; set keepalive_s = %u in [mqtt]",
		    limit, limit);
}

int refusal_check_v5(int answer, const mosquitto_property *properties,
		     const struct mqtt_config *config, struct error *err)
{
	switch (answer) {
	case MQTT_RC_SUCCESS:
		return check_keepalive(properties, config, err);
	case MQTT_RC_RETAIN_NOT_SUPPORTED:
		return fail(err, ERROR_SYSTEM, NULL,
			    "the broker keeps no retained messages, which paneld needs; turn them "
			    "on there (mosquitto's retain_available true)");
	case MQTT_RC_QOS_NOT_SUPPORTED:
		return fail(err, ERROR_SYSTEM, NULL,
			    "the broker does not allow QoS 1, which paneld needs for its will; "
			    "allow it there (mosquitto's max_qos 1)");
	case MQTT_RC_CLIENTID_NOT_VALID:
		return fail(err, ERROR_SYSTEM, NULL,
			    "the broker refused the client id; set a client_id that it takes");
	case MQTT_RC_SERVER_BUSY:
	case MQTT_RC_QUOTA_EXCEEDED:
		return fail(err, ERROR_SYSTEM, NULL,
			    "the broker takes no more clients; raise its limit on them");
	default:
		return 0;
	}
}
