/* SPDX-License-Identifier: GPL-2.0-only */
/* The JSON of Home Assistant's MQTT light. Returned texts are the caller's to free. */
#ifndef LEDSTRIP_SCHEMA_H
#define LEDSTRIP_SCHEMA_H

#include "light.h"

struct schema_names {
	char *id;
	char *command_topic;
	char *state_topic;
	char *status_topic;
	const char *node_status_topic;	/* Shared: a client has only one will. */
};

/* The caller fills in the light's state, and schema_request() applies a command to it. */
struct request {
	struct light_state state;
	int64_t fade_ns;
	char remark[256];	/* Why the command was refused, or which keys were ignored. */
};

char *schema_discovery(const struct strip *strip, const struct schema_names *names);
char *schema_state(const struct light_state *state, enum format format);
bool schema_request(struct request *request, enum format format, const char *text, size_t size);

#endif
