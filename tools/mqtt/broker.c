// SPDX-License-Identifier: GPL-2.0-only
/*
 * A connection to an MQTT broker that reconnects by itself. It runs in a thread,
 * because name lookups and connecting block, and effects must not stall.
 */
#include <assert.h>
#include <fcntl.h>
#include <limits.h>
#include <mosquitto.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "broker.h"

#define KEEPALIVE_S	30
#define LONGEST_PAUSE_S	16

static_assert(sizeof(struct broker_event) <= PIPE_BUF, "an event must cross the pipe in one piece");

static void post(struct broker *broker, const struct broker_event *event)
{
	if (write(broker->events[1], event, sizeof(*event)) < 0)
		err(EXIT_FAILURE, "cannot pass on a message");
}

static void on_connect(struct mosquitto *client, void *context, int refusal)
{
	struct broker *broker = context;

	if (refusal) {
		snprintf(broker->cause, sizeof(broker->cause),
			 "%s Check --username and --password-file.",
			 mosquitto_connack_string(refusal));
		return;
	}
	for (char *const *topic = broker->subscriptions; *topic; topic++)
		mosquitto_subscribe(client, NULL, *topic, 1);
	warnx("connected to %s port %d", broker->config->host, broker->config->port);
	broker->connected = true;
	post(broker, &(struct broker_event){});
}

static void on_message(struct mosquitto *client, void *context,
		       const struct mosquitto_message *message)
{
	struct broker_event event = { .size = message->payloadlen };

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

/* Retry even when refused: at boot, the broker may not be ready or the board's date not set. */
static void *stay_connected(void *context)
{
	struct broker *broker = context;
	const struct broker_config *config = broker->config;
	char said[sizeof(broker->cause)] = "";

	for (unsigned int pause_s = 1;; pause_s = MIN(2 * pause_s, LONGEST_PAUSE_S)) {
		int error = mosquitto_connect(broker->client, config->host, config->port,
					      KEEPALIVE_S);
		const char *cause;

		while (!error)
			error = mosquitto_loop(broker->client, -1, 1);
		cause = *broker->cause ? broker->cause : mosquitto_strerror(error);

		if (atomic_exchange(&broker->connected, false)) {
			pause_s = 1;
			*said = '\0';
		}
		if (strcmp(cause, said))
			warnx("no connection to %s port %d, and trying again: %s", config->host,
			      config->port, cause);
		snprintf(said, sizeof(said), "%s", cause);
		*broker->cause = '\0';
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
