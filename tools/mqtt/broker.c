// SPDX-License-Identifier: GPL-2.0-only
/*
 * A connection to an MQTT broker that reconnects by itself. It runs in a thread,
 * because name lookups and connecting block, and effects must not stall.
 */
#include <assert.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "broker.h"

#define KEEPALIVE_S	30
#define LONGEST_PAUSE_S	16

/* An MQTT 5 broker drops a larger packet. Up to this size, the bridge can log what it refuses. */
#define LARGEST_PACKET	65536

/* Numbers from the MQTT standards. */
#define V3_BAD_VERSION		1
#define V3_NOT_AUTHORIZED	5
#define V5_MAXIMUM_PACKET_SIZE	0x27
#define V5_FIRST_REFUSAL	0x80
#define V5_BAD_VERSION		0x84
#define V5_NOT_AUTHORIZED	0x87

static_assert(sizeof(struct broker_event) <= PIPE_BUF, "an event must cross the pipe in one piece");

static void post(struct broker *broker, const struct broker_event *event)
{
	if (write(broker->events[1], event, sizeof(*event)) < 0)
		err(EXIT_FAILURE, "cannot pass on a message");
}

static const char *refusal_text(int refusal)
{
	if (refusal == V5_NOT_AUTHORIZED)
		refusal = V3_NOT_AUTHORIZED;
	return refusal < V5_FIRST_REFUSAL ? mosquitto_connack_string(refusal) :
					    mosquitto_reason_string(refusal);
}

static void on_connect(struct mosquitto *client, void *context, int refusal)
{
	struct broker *broker = context;

	broker->wrong_version = refusal == V3_BAD_VERSION || refusal == V5_BAD_VERSION;
	if (refusal) {
		snprintf(broker->cause, sizeof(broker->cause),
			 "%s Check --username and --password-file.", refusal_text(refusal));
		return;
	}

	/*
	 * QoS 1 would gain nothing, since the session ends with the connection. And at
	 * QoS 1, Mosquitto 2.0.11 sends nothing more once it has dropped 20 large messages.
	 */
	for (char *const *topic = broker->subscriptions; *topic; topic++)
		mosquitto_subscribe(client, NULL, *topic, 0);
	warnx("connected to %s port %d%s", broker->config->host, broker->config->port,
	      broker->version == MQTT_PROTOCOL_V5 ? "" :
	      " with MQTT 3.1.1, which cannot limit the size of a message");
	broker->connected = true;
	post(broker, &(struct broker_event){});
}

static void on_message(struct mosquitto *client, void *context,
		       const struct mosquitto_message *message)
{
	struct broker_event event = { .size = message->payloadlen, .retained = message->retain };

	(void)client;
	snprintf(event.topic, sizeof(event.topic), "%s", message->topic);
	if (event.size)
		memcpy(event.payload, message->payload, MIN(event.size, BROKER_TEXT_MAX));
	post(context, &event);
}

/* libmosquitto explains a bad certificate only in its log. Only our thread logs errors. */
static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
	struct broker *broker = context;

	(void)client;
	if (level == MOSQ_LOG_ERR && !*broker->cause)
		snprintf(broker->cause, sizeof(broker->cause), "%s", text);
}

/* Runs one connection, and returns the error that ended it. */
static int converse(struct broker *broker, int version)
{
	const struct broker_config *config = broker->config;
	int error;

	*broker->cause = '\0';
	broker->version = version;
	mosquitto_int_option(broker->client, MOSQ_OPT_PROTOCOL_VERSION, version);
	error = mosquitto_connect_bind_v5(broker->client, config->host, config->port, KEEPALIVE_S,
					  NULL, version == MQTT_PROTOCOL_V5 ? broker->limit : NULL);

	/* Some brokers do not answer a version that they lack, but just hang up. */
	broker->wrong_version = !error;
	while (!error)
		error = mosquitto_loop(broker->client, -1, 1);
	return error;
}

/* Retry even when refused: at boot, the broker may not be ready or the board's date not set. */
static void *stay_connected(void *context)
{
	struct broker *broker = context;
	const struct broker_config *config = broker->config;
	char said[sizeof(broker->cause)] = "";

	for (unsigned int pause_s = 1;; pause_s = MIN(2 * pause_s, LONGEST_PAUSE_S)) {
		int error = converse(broker, MQTT_PROTOCOL_V5);
		const char *cause;

		if (broker->wrong_version)
			error = converse(broker, MQTT_PROTOCOL_V311);
		cause = *broker->cause ? broker->cause : mosquitto_strerror(error);
		if (error == MOSQ_ERR_NOMEM)
			cause = "it sent a message that is too large for this program's memory";

		if (atomic_exchange(&broker->connected, false)) {
			pause_s = 1;
			*said = '\0';
		}
		if (strcmp(cause, said))
			warnx("no connection to %s port %d, and trying again: %s", config->host,
			      config->port, cause);
		snprintf(said, sizeof(said), "%s", cause);
		sleep(pause_s);
	}
	return NULL;
}

static void require(int error, const char *what)
{
	if (error)
		errx(EXIT_FAILURE, "cannot use %s: %s", what, mosquitto_strerror(error));
}

/* libmosquitto 2.0.11 cannot connect a second time, unless it keeps its first TLS settings. */
static void trust_system(struct mosquitto *client)
{
	require(mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1), "TLS");
	mosquitto_int_option(client, MOSQ_OPT_SSL_CTX_WITH_DEFAULTS, 0);
}

/* Call with signals blocked. The broker sets @status_topic to "offline" on disconnection. */
void broker_start(struct broker *broker, const struct broker_config *config, const char *client_id,
		  const char *status_topic, char *const *subscriptions)
{
	static const char will[] = "offline";
	struct mosquitto *client;

	mosquitto_lib_init();
	client = mosquitto_new(client_id, true, broker);
	if (!client || pipe2(broker->events, O_CLOEXEC))
		err(EXIT_FAILURE, "cannot make an MQTT client");
	broker->config = config;
	broker->subscriptions = subscriptions;
	broker->client = client;

	mosquitto_threaded_set(client, true);
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_log_callback_set(client, on_log);
	require(mosquitto_property_add_int32(&broker->limit, V5_MAXIMUM_PACKET_SIZE,
					     LARGEST_PACKET), "a limit on messages");
	require(mosquitto_will_set(client, status_topic, strlen(will), will, 1, true),
		status_topic);
	require(mosquitto_username_pw_set(client, config->username, config->password),
		"the user name");
	if (config->ca_file)
		require(mosquitto_tls_set(client, config->ca_file, NULL, NULL, NULL, NULL),
			config->ca_file);
	else if (config->tls)
		trust_system(client);

	if (pthread_create(&broker->thread, NULL, stay_connected, broker))
		errx(EXIT_FAILURE, "cannot start a thread");
}

void broker_read(struct broker *broker, struct broker_event *event)
{
	if (read(broker->events[0], event, sizeof(*event)) < 0)
		err(EXIT_FAILURE, "cannot take a message");
}

/* Messages are retained. They are dropped while offline, so publish again after connecting. */
void broker_publish(struct broker *broker, const char *topic, const char *payload)
{
	if (broker->connected)
		mosquitto_publish(broker->client, NULL, topic, strlen(payload), payload, 0, true);
}

/* Call just before exit. No DISCONNECT is sent, so the broker publishes the will. */
void broker_stop(struct broker *broker)
{
	pthread_cancel(broker->thread);
	pthread_join(broker->thread, NULL);
}
