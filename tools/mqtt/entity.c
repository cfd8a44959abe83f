// SPDX-License-Identifier: GPL-2.0-only
/* A light as Home Assistant knows it: its topics, and keeping them and its file up to date. */
#include "cli/must.h"
#include "entity.h"
#include "lib/event.h"
#include "text.h"

static void publish(struct entity *entity, const char *topic, const char *payload)
{
	broker_publish(&entity->node->broker, topic, payload);
}

static char *new_unique_id(const struct node *node, const char *name)
{
	char *id = new_id(name), *unique_id = new_text("ledstrip__%s__%s", node->id, id);

	free(id);
	return unique_id;
}

/* It is unavailable until entity_open(). */
struct entity *entity_new(struct node *node, const struct strip *strip, const char *name)
{
	struct entity *entity = zalloc(1, sizeof(*entity));
	char *id = new_id(name);

	entity->node = node;
	entity->strip = *strip;
	entity->name = copy_text(name);
	entity->names = (struct schema_names){
		.id = new_unique_id(node, name),
		.device_id = new_unique_id(node, strip_is_zone(strip) ? strip->owner : name),
		.command_topic = new_text("ledstrip/%s/%s/set", node->id, id),
		.state_topic = new_text("ledstrip/%s/%s/state", node->id, id),
		.status_topic = new_text("ledstrip/%s/%s/status", node->id, id),
		.node_status_topic = node->status_topic,
	};
	entity->config_topic = new_text("%s/light/%s/%s/config", node->prefix, node->id, id);
	memory_open(&entity->memory, node->folder, id);
	free(id);
	return entity;
}

/* @strip may have changed its size or format. Returns false like a function of lib/. */
bool entity_open(struct entity *entity, const struct strip *strip, const char *path)
{
	struct light_state remembered = entity->memory.state;

	memset(remembered.color.value + strip->format, 0, FORMAT_MAX - strip->format);
	entity->strip = *strip;
	if (!light_open(&entity->light, strip, path, &remembered))
		return false;
	if (remembered.on)
		light_resume(&entity->light, entity->was_available);

	entity->available = true;
	entity->was_available = true;
	warnx("%s takes commands on %s", entity->name, entity->names.command_topic);
	entity_announce(entity);
	return true;
}

/* Sends the discovery message, unless it is the same as last time. */
void entity_update_config(struct entity *entity)
{
	char *text = schema_discovery(&entity->strip, &entity->names);

	if (strcmp(text, entity->published_config ?: ""))
		publish(entity, entity->config_topic, text);
	free(entity->published_config);
	entity->published_config = text;
}

void entity_publish_state(struct entity *entity)
{
	char *text = schema_state(&entity->light.state, entity->strip.format);

	publish(entity, entity->names.state_topic, text);
	entity->published_state = entity->light.state;
	free(text);
}

/* Sends everything, for a broker or a Home Assistant that may know nothing. */
void entity_announce(struct entity *entity)
{
	if (entity->available) {
		free(entity->published_config);
		entity->published_config = NULL;
		entity_update_config(entity);
		entity_publish_state(entity);
	}
	publish(entity, entity->names.status_topic, entity->available ? "online" : "offline");
}

static void note_memory(struct entity *entity)
{
	memory_note(&entity->memory, &entity->light.remembered, light_runs_effect(&entity->light));
}

/* Call after the light may have changed, and when its memory is due to be saved. */
void entity_settle(struct entity *entity)
{
	if (!state_equal(&entity->light.state, &entity->published_state))
		entity_publish_state(entity);
	note_memory(entity);
	if (now_ns() >= entity->memory.due_ns)
		memory_save(&entity->memory);
}

/* It saves first, since a strip that does not respond can keep the light from closing. */
void entity_close(struct entity *entity)
{
	note_memory(entity);
	if (entity->memory.due_ns != NEVER || entity->memory.failed)
		memory_save(&entity->memory);
	light_close(&entity->light);
	entity->available = false;
}

/* Removes the light from Home Assistant. Its file stays, in case it comes back. */
void entity_withdraw(struct entity *entity)
{
	publish(entity, entity->config_topic, "");
	publish(entity, entity->names.state_topic, "");
	publish(entity, entity->names.status_topic, "");
	warnx("%s is no longer a light", entity->name);
}

/* Call once it is closed. */
void entity_free(struct entity *entity)
{
	free(entity->memory.file);
	free(entity->name);
	free(entity->names.id);
	free(entity->names.device_id);
	free(entity->names.command_topic);
	free(entity->names.state_topic);
	free(entity->names.status_topic);
	free(entity->config_topic);
	free(entity->published_config);
	free(entity);
}
