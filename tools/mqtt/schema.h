/* SPDX-License-Identifier: GPL-2.0-only */
/* The JSON of Home Assistant's MQTT light. Returned texts are the caller's to free. */
#ifndef LEDSTRIP_SCHEMA_H
#define LEDSTRIP_SCHEMA_H

#include "lib/strip.h"
#include "state.h"

/* The name of the light that --output makes, whose strip has none. */
#define FILE_LIGHT "output"

struct schema_names {
	char *id;
	char *device_id;		/* The ID of a zone's strip, or else the light's own. */
	char *command_topic;
	char *state_topic;
	char *status_topic;
	const char *node_status_topic;	/* Shared: a client has only one will. */
};

struct request {
	struct light_command command;
	char remark[256];	/* Why the command was refused, or which keys were ignored. */
};

char *schema_discovery(const struct strip *strip, const struct schema_names *names);
char *schema_state(const struct light_state *state, enum format format);
bool schema_request(struct request *request, enum format format, const char *text, size_t size);

#endif
