// SPDX-License-Identifier: GPL-2.0-only
/* The loop of ledstrip-mqtt: messages in, frames and states out. */
#include <ctype.h>
#include <fnmatch.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "bridge.h"
#include "cli/find.h"
#include "cli/must.h"
#include "cli/wait.h"
#include "lib/event.h"
#include "light.h"
#include "schema.h"
#include "text.h"

/* How often to check for new strips, and for pictures that other programs have changed. */
#define LOOK_NS NS_PER_S

enum { POLL_SIGNALS, POLL_BROKER, POLL_LIGHTS };

struct entity {
	struct light light;
	struct schema_names names;
	char *config_topic;
	struct light_state published;
	struct entity *next;
};

struct bridge {
	const struct bridge_config *config;
	struct broker broker;
	char *node;
	char *status_topic;
	char *assistant_topic;
	int64_t announce_ns;
	int64_t look_ns;
	size_t count;
	struct entity *entities;
};

/* Any client of the broker can send text that is logged, so keep control codes out. */
static char *printable(char *text)
{
	for (char *letter = text; *letter; letter++)
		if (!isprint((unsigned char)*letter))
			*letter = '?';
	return text;
}

static void add_entity(struct bridge *bridge, const struct strip *strip)
{
	struct entity *entity = zalloc(1, sizeof(*entity));
	const char *node = bridge->node;
	const char *name = *strip->name ? strip->name : FILE_LIGHT;
	struct light_state white = { .brightness = 255, .color.value = { 255, 255, 255 } };
	char *id = new_id(name);

	must(light_open(&entity->light, strip, bridge->config->path, &white));
	entity->names = (struct schema_names){
		.id = new_text("ledstrip__%s__%s", node, id),
		.device_id = new_text("ledstrip__%s__%s", node, id),
		.command_topic = new_text("ledstrip/%s/%s/set", node, id),
		.state_topic = new_text("ledstrip/%s/%s/state", node, id),
		.status_topic = new_text("ledstrip/%s/%s/status", node, id),
		.node_status_topic = bridge->status_topic,
	};
	entity->config_topic = new_text("%s/light/%s/%s/config", bridge->config->prefix, node, id);
	free(id);

	entity->next = bridge->entities;
	bridge->entities = entity;
	bridge->count++;
	bridge->announce_ns = 0;
	warnx("%s takes commands on %s", name, entity->names.command_topic);
}

static bool has_entity(const struct bridge *bridge, const struct strip *strip)
{
	struct entity *entity;

	for (entity = bridge->entities; entity; entity = entity->next)
		if (!strcmp(entity->light.strip.name, strip->name))
			return true;
	return false;
}

/* A new strip is skipped until udev has made it writable for this user. */
static void add_new_strips(struct bridge *bridge)
{
	struct strip *strips;
	size_t count = find_all_strips(&strips);

	for (size_t i = 0; i < count; i++) {
		char *device = new_text(STRIP_DEVICES "/%s", strips[i].name);

		if (!has_entity(bridge, &strips[i]) && !access(device, W_OK))
			add_entity(bridge, &strips[i]);
		free(device);
	}
	free(strips);
}

static void publish_state(struct bridge *bridge, struct entity *entity)
{
	char *text = schema_state(&entity->light.state, entity->light.strip.format);

	broker_publish(&bridge->broker, entity->names.state_topic, text);
	entity->published = entity->light.state;
	free(text);
}

static void announce(struct bridge *bridge)
{
	struct entity *entity;

	for (entity = bridge->entities; entity; entity = entity->next) {
		char *text = schema_discovery(&entity->light.strip, &entity->names);

		broker_publish(&bridge->broker, entity->config_topic, text);
		publish_state(bridge, entity);
		broker_publish(&bridge->broker, entity->names.status_topic, "online");
		free(text);
	}
	broker_publish(&bridge->broker, bridge->status_topic, "online");
	bridge->announce_ns = NEVER;
}

static void obey(struct bridge *bridge, struct entity *entity, const struct broker_event *event)
{
	struct light *light = &entity->light;
	struct request request = {};
	struct entity *other;

	if (!schema_request(&request, light->strip.format, event->payload, event->size)) {
		warnx("%s: ignored a message: %s", event->topic, printable(request.remark));
		return;
	}
	if (*request.remark)
		warnx("%s: left out what the light lacks: %s", event->topic,
		      printable(request.remark));

	for (other = bridge->entities; other; other = other->next)
		light_give_way(&other->light, light);
	light_obey(light, &request.command);
	publish_state(bridge, entity);

	/* The state of a group or of its members may have changed too. */
	bridge->look_ns = 0;
}

/* Handles Home Assistant's status, and the retained status of a light from an earlier run. */
static void take_status(struct bridge *bridge, struct broker_event *event)
{
	struct entity *entity;

	if (strcmp(event->payload, "online"))
		return;
	if (!strcmp(event->topic, bridge->assistant_topic)) {
		/* Home Assistant asks devices not to answer its start all at once. */
		bridge->announce_ns = MIN(bridge->announce_ns, now_ns() + now_ns() % NS_PER_S);
		return;
	}

	for (entity = bridge->entities; entity; entity = entity->next)
		if (!strcmp(event->topic, entity->names.status_topic))
			return;
	broker_publish(&bridge->broker, event->topic, "offline");
	warnx("%s: set to offline, since there is no such light now", printable(event->topic));
}

static void take_event(struct bridge *bridge)
{
	struct broker_event event;
	struct entity *entity;

	broker_read(&bridge->broker, &event);
	for (entity = bridge->entities; entity; entity = entity->next)
		if (!strcmp(event.topic, entity->names.command_topic))
			break;

	if (!*event.topic)
		announce(bridge);
	else if (event.size > BROKER_TEXT_MAX)
		warnx("%s: ignored a message: it has %zu bytes, and %d are allowed",
		      printable(event.topic), event.size, BROKER_TEXT_MAX);
	else if (entity && event.retained)
		warnx("%s: ignored a message: it is retained, and may be old", event.topic);
	else if (entity)
		obey(bridge, entity, &event);
	else if (!fnmatch("*/status", event.topic, 0))
		take_status(bridge, &event);
	else
		warnx("%s: ignored a message: there is no such light", printable(event.topic));
}

/* Waits for something to happen and handles it. Returns false when asked to stop. */
static bool bridge_round(struct bridge *bridge, int signal_fd)
{
	int64_t deadline_ns = MIN(bridge->announce_ns, bridge->look_ns);
	struct pollfd fds[POLL_LIGHTS + bridge->count], *fd = fds + POLL_LIGHTS;
	struct entity *entity;
	bool look;

	fds[POLL_SIGNALS] = (struct pollfd){ signal_fd, POLLIN, 0 };
	fds[POLL_BROKER] = (struct pollfd){ bridge->broker.events[0], POLLIN, 0 };
	for (entity = bridge->entities; entity; entity = entity->next) {
		*fd++ = output_poll(&entity->light.output);
		deadline_ns = MIN(deadline_ns, entity->light.due_ns);
	}
	must(poll_until(fds, fd - fds, deadline_ns));

	look = now_ns() >= bridge->look_ns;
	fd = fds + POLL_LIGHTS;
	for (entity = bridge->entities; entity; entity = entity->next) {
		light_step(&entity->light, fd++->revents);
		if (entity->light.failed)
			exit(EXIT_FAILURE);
		if (look)
			light_look(&entity->light);
		if (!state_equal(&entity->light.state, &entity->published))
			publish_state(bridge, entity);
	}
	if (look && bridge->config->every_strip)
		add_new_strips(bridge);
	if (look)
		bridge->look_ns = now_ns() + LOOK_NS;

	if (fds[POLL_BROKER].revents)
		take_event(bridge);
	if (now_ns() >= bridge->announce_ns)
		announce(bridge);
	return !fds[POLL_SIGNALS].revents;
}

/* Runs until a signal stops it. Its memory is not freed, since the program then exits. */
void bridge_run(const struct bridge_config *config)
{
	static struct bridge bridge;
	static char *subscriptions[4];
	struct entity *entity;
	char *client_id;
	int signal_fd;

	bridge.config = config;
	bridge.node = new_id(config->node);
	bridge.status_topic = new_text("ledstrip/%s/status", bridge.node);
	bridge.assistant_topic = new_text("%s/status", config->prefix);
	for (size_t i = 0; i < config->strip_count; i++)
		if (!has_entity(&bridge, &config->strips[i]))
			add_entity(&bridge, &config->strips[i]);

	signal(SIGPIPE, SIG_IGN);
	signal_fd = catch_signals(0);
	subscriptions[0] = new_text("ledstrip/%s/+/set", bridge.node);
	subscriptions[1] = bridge.assistant_topic;
	subscriptions[2] = new_text("ledstrip/%s/+/status", bridge.node);
	client_id = new_text("ledstrip-%s", bridge.node);
	broker_start(&bridge.broker, &config->broker, client_id, bridge.status_topic,
		     subscriptions);
	free(client_id);

	while (bridge_round(&bridge, signal_fd))
		;

	limit_stopping_time();
	for (entity = bridge.entities; entity; entity = entity->next)
		light_close(&entity->light);
	broker_stop(&bridge.broker);
}
