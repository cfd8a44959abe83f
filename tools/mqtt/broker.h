/* SPDX-License-Identifier: GPL-2.0-only */
/* A connection to an MQTT broker that reconnects by itself. */
#ifndef LEDSTRIP_BROKER_H
#define LEDSTRIP_BROKER_H

#include <mosquitto.h>
#include <pthread.h>
#include <stdatomic.h>

#include "lib/util.h"

#define BROKER_TEXT_MAX 1024

struct broker_config {
	char *host;
	int port;
	const char *username;
	char *password;
	bool tls;
	const char *ca_file;	/* NULL for the system's authorities. */
};

/* An empty topic reports a new connection. @size is the full length, even if @payload is cut. */
struct broker_event {
	char topic[BROKER_TEXT_MAX + 1];
	char payload[BROKER_TEXT_MAX + 1];
	size_t size;
	bool retained;		/* The broker had it stored before this connection. */
};

struct broker {
	const struct broker_config *config;
	char *const *subscriptions;
	struct mosquitto *client;
	mosquitto_property *limit;
	int version;		/* Of the protocol, in the latest attempt to connect. */
	bool wrong_version;
	pthread_t thread;
	int events[2];		/* A pipe from the thread; poll the first. */
	atomic_bool connected;
	char cause[256];	/* Why the connection failed, if libmosquitto has said. */
};

void broker_start(struct broker *broker, const struct broker_config *config, const char *client_id,
		  const char *status_topic, char *const *subscriptions);
void broker_read(struct broker *broker, struct broker_event *event);
void broker_publish(struct broker *broker, const char *topic, const char *payload);
void broker_stop(struct broker *broker);

#endif
