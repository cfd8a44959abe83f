/* SPDX-License-Identifier: GPL-2.0-only */
/* A light as Home Assistant knows it. It outlasts the unbinding of its strip. */
#ifndef LEDSTRIP_ENTITY_H
#define LEDSTRIP_ENTITY_H

#include "broker.h"
#include "light.h"
#include "memory.h"
#include "schema.h"

/* What the lights of one board share. */
struct node {
	struct broker broker;
	char *id;
	char *status_topic;
	const char *prefix;	/* The prefix of Home Assistant's topics. */
	char *folder;		/* Where lights save what they remember, or NULL. */
};

struct entity {
	struct node *node;
	struct strip strip;
	char *name;		/* That of the strip or zone, or else STRIP/ZONE. */
	struct schema_names names;
	char *config_topic;
	struct memory memory;

	bool available;		/* Whether @light is open. */
	bool was_available;
	struct light light;

	char *published_config;
	struct light_state published_state;

	bool missed;		/* The last search found its strip, but without this zone. */
	struct entity *next;
};

struct entity *entity_new(struct node *node, const struct strip *strip, const char *name);
bool entity_open(struct entity *entity, const struct strip *strip, const char *path);
void entity_announce(struct entity *entity);
void entity_update_config(struct entity *entity);
void entity_publish_state(struct entity *entity);
void entity_settle(struct entity *entity);
void entity_close(struct entity *entity);
void entity_withdraw(struct entity *entity);
void entity_free(struct entity *entity);

#endif
