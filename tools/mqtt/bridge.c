// SPDX-License-Identifier: GPL-2.0-only
/* The loop of ledstrip-mqtt: messages in, frames and states out. */
#include <ctype.h>
#include <fnmatch.h>
#include <signal.h>

#include "bridge.h"
#include "cli/must.h"
#include "cli/wait.h"
#include "lib/event.h"
#include "roster.h"
#include "text.h"

/* How often to check for new strips, and for pictures that other programs have changed. */
#define LOOK_NS NS_PER_S

enum { POLL_SIGNALS, POLL_BROKER, POLL_LIGHTS };

struct bridge {
	const struct bridge_config *config;
	struct node node;
	struct roster roster;
	char *assistant_topic;
	int64_t announce_ns;
	int64_t look_ns;
	int64_t roster_ns;
};

/* Any client of the broker can send text that is logged, so keep control codes out. */
static char *printable(char *text)
{
	for (char *letter = text; *letter; letter++)
		if (!isprint((unsigned char)*letter))
			*letter = '?';
	return text;
}

static void announce(struct bridge *bridge)
{
	for (struct entity *entity = bridge->roster.entities; entity; entity = entity->next)
		entity_announce(entity);
	broker_publish(&bridge->node.broker, bridge->node.status_topic, "online");
	bridge->announce_ns = NEVER;
}

static void obey(struct bridge *bridge, struct entity *entity, const struct broker_event *event)
{
	struct request request;

	if (!schema_request(&request, entity->strip.format, event->payload, event->size)) {
		warnx("%s: ignored a message: %s", event->topic, printable(request.remark));
		return;
	}
	if (*request.remark)
		warnx("%s: left out what the light lacks: %s", event->topic,
		      printable(request.remark));

	for (struct entity *other = bridge->roster.entities; other; other = other->next)
		if (other->available)
			light_give_way(&other->light, &entity->light, &request.command);
	light_obey(&entity->light, &request.command);
	entity_publish_state(entity);

	/* The state of other lights on the same pixels may have changed too. */
	bridge->look_ns = 0;
}

/* Handles Home Assistant's status, and the retained status of a light from an earlier run. */
static void take_status(struct bridge *bridge, struct broker_event *event)
{
	if (strcmp(event->payload, "online"))
		return;
	if (!strcmp(event->topic, bridge->assistant_topic)) {
		/* Home Assistant asks devices not to answer its start all at once. */
		bridge->announce_ns = MIN(bridge->announce_ns, now_ns() + now_ns() % NS_PER_S);
		return;
	}

	for (struct entity *entity = bridge->roster.entities; entity; entity = entity->next)
		if (!strcmp(event->topic, entity->names.status_topic))
			return;
	broker_publish(&bridge->node.broker, event->topic, "offline");
	warnx("%s: set to offline, since there is no such light now", printable(event->topic));
}

static void take_event(struct bridge *bridge)
{
	struct entity *entity = bridge->roster.entities;
	struct broker_event event;

	broker_read(&bridge->node.broker, &event);
	while (entity && strcmp(event.topic, entity->names.command_topic))
		entity = entity->next;

	if (!*event.topic)
		announce(bridge);
	else if (event.size > BROKER_TEXT_MAX)
		warnx("%s: ignored a message: it has %zu bytes, and %d are allowed",
		      printable(event.topic), event.size, BROKER_TEXT_MAX);
	else if (entity && event.retained)
		warnx("%s: ignored a message: it is retained, and may be old", event.topic);
	else if (entity && !entity->available)
		warnx("%s: ignored a message: the light's strip is away", event.topic);
	else if (entity)
		obey(bridge, entity, &event);
	else if (!fnmatch("*/status", event.topic, 0))
		take_status(bridge, &event);
	else
		warnx("%s: ignored a message: there is no such light", printable(event.topic));
}

/* Following each frame of another light's effect would flood Home Assistant with states. */
static bool is_worth_a_look(const struct bridge *bridge, const struct light *light)
{
	for (struct entity *other = bridge->roster.entities; other; other = other->next)
		if (light->state.on && other->available && light_moves_in(&other->light, light))
			return false;
	return true;
}

static void serve_light(struct bridge *bridge, struct entity *entity, short events, bool look)
{
	light_step(&entity->light, events);
	if (look && is_worth_a_look(bridge, &entity->light))
		light_look(&entity->light);
	if (!entity->light.failed) {
		entity_settle(entity);
		return;
	}

	entity_close(entity);
	entity_announce(entity);

	/* A strip that is being bound anew needs a moment to get its picture back. */
	bridge->roster_ns = now_ns() + LOOK_NS;
}

/* Waits for something to happen and handles it. Returns false when it is time to stop. */
static bool bridge_round(struct bridge *bridge, int signal_fd)
{
	int64_t deadline_ns = MIN(bridge->announce_ns, bridge->look_ns);
	struct pollfd fds[POLL_LIGHTS + bridge->roster.count], *fd = fds + POLL_LIGHTS;
	bool look;

	fds[POLL_SIGNALS] = (struct pollfd){ signal_fd, POLLIN, 0 };
	fds[POLL_BROKER] = (struct pollfd){ bridge->node.broker.events[0], POLLIN, 0 };
	for (struct entity *entity = bridge->roster.entities; entity; entity = entity->next) {
		if (!entity->available)
			continue;
		*fd++ = output_poll(&entity->light.output);
		deadline_ns = MIN(deadline_ns, MIN(entity->light.due_ns, entity->memory.due_ns));
	}
	must(poll_until(fds, fd - fds, MIN(deadline_ns, bridge->roster_ns)));

	look = now_ns() >= bridge->look_ns;
	fd = fds + POLL_LIGHTS;
	for (struct entity *entity = bridge->roster.entities; entity; entity = entity->next)
		if (entity->available)
			serve_light(bridge, entity, fd++->revents, look);
	if (look)
		bridge->look_ns = now_ns() + LOOK_NS;

	/* Unlike a strip, a file that has failed does not come back. */
	if (bridge->config->path && !bridge->roster.entities->available)
		return false;
	if (now_ns() >= bridge->roster_ns) {
		roster_update(&bridge->roster, false);
		bridge->roster_ns = now_ns() + LOOK_NS;
	}

	if (fds[POLL_BROKER].revents)
		take_event(bridge);
	if (now_ns() >= bridge->announce_ns)
		announce(bridge);
	return !fds[POLL_SIGNALS].revents;
}

static void start_lights(struct bridge *bridge)
{
	const struct bridge_config *config = bridge->config;

	bridge->roster = (struct roster){
		.node = &bridge->node,
		.named = config->strips,
		.named_count = config->strip_count,
	};
	if (config->path)
		roster_add_file(&bridge->roster, config->strips, config->path);
	else
		roster_update(&bridge->roster, true);
	bridge->roster_ns = config->path ? NEVER : now_ns() + LOOK_NS;
}

/*
 * Runs until a signal stops it or its file fails, and returns whether all went well.
 * Its memory is not freed, since the program then exits.
 */
bool bridge_run(const struct bridge_config *config)
{
	static struct bridge bridge;
	static char *subscriptions[4];
	struct node *node = &bridge.node;
	char *client_id;
	int signal_fd;
	bool good;

	bridge.config = config;
	bridge.assistant_topic = new_text("%s/status", config->prefix);
	node->id = new_id(config->node);
	node->status_topic = new_text("ledstrip/%s/status", node->id);
	node->prefix = config->prefix;
	node->folder = memory_folder(config->state_dir, node->id);
	start_lights(&bridge);

	signal(SIGPIPE, SIG_IGN);
	signal_fd = catch_signals(0);
	subscriptions[0] = new_text("ledstrip/%s/+/set", node->id);
	subscriptions[1] = bridge.assistant_topic;
	subscriptions[2] = new_text("ledstrip/%s/+/status", node->id);
	client_id = new_text("ledstrip-%s", node->id);
	broker_start(&node->broker, &config->broker, client_id, node->status_topic, subscriptions);
	free(client_id);

	while (bridge_round(&bridge, signal_fd))
		;

	limit_stopping_time();
	good = !config->path || bridge.roster.entities->available;
	for (struct entity *entity = bridge.roster.entities; entity; entity = entity->next) {
		if (!entity->available)
			continue;
		entity_close(entity);
		good &= !entity->light.failed;
	}
	broker_stop(&node->broker);
	return good;
}
