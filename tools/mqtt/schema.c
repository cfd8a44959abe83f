// SPDX-License-Identifier: GPL-2.0-only
/* The JSON of Home Assistant's MQTT light. */
#include <jansson.h>
#include <stdarg.h>
#include <string.h>

#include "lib/event.h"
#include "schema.h"

#define NO_EFFECT		"off"
#define LONGEST_TRANSITION_S	86400

/* With two whites, Home Assistant calls the cold one "c" and the warm one "w". */
static const struct {
	const char *name;
	const char *keys[FORMAT_MAX];
} modes[FORMAT_MAX + 1] = {
	[FORMAT_RGB] = { "rgb", { "r", "g", "b" } },
	[FORMAT_RGBW] = { "rgbw", { "r", "g", "b", "w" } },
	[FORMAT_RGBWA] = { "rgbww", { "r", "g", "b", "c", "w" } },
};

static char *to_text(json_t *json)
{
	char *text = json_dumps(json, JSON_COMPACT);

	if (!text)
		errx(EXIT_FAILURE, "out of memory");
	json_decref(json);
	return text;
}

char *schema_discovery(const struct strip *strip, const struct schema_names *names)
{
	/* JSON cannot hold a label that is not UTF-8. */
	json_t *label = json_string(strip->name) ?: json_string(names->id);
	json_t *list = json_pack("[s]", NO_EFFECT), *light;

	for (const struct effect *const *effect = effects; *effect; effect++)
		json_array_append_new(list, json_string((*effect)->name));
	light = json_pack("{s:s, s:n, s:s, s:s, s:s, s:o, s:s, s:b, s:[s], s:b, s:o, s:b}",
			  "schema", "json",
			  "name",
			  "unique_id", names->id,
			  "command_topic", names->command_topic,
			  "state_topic", names->state_topic,
			  "availability", json_pack("[{s:s}, {s:s}]",
						    "topic", names->node_status_topic,
						    "topic", names->status_topic),
			  "availability_mode", "all",
			  "brightness", true,
			  "supported_color_modes", modes[strip->format].name,
			  "effect", true,
			  "effect_list", list,
			  "flash", false);
	json_object_set_new(light, "device",
			    json_pack("{s:[s], s:o, s:s}",
				      "identifiers", names->id,
				      "name", label,
				      "model", strip_is_group(strip) ? "ledstrip" : strip->chip));
	return to_text(light);
}

char *schema_state(const struct light_state *state, enum format format)
{
	json_t *color = json_object();

	for (unsigned int i = 0; i < format; i++)
		json_object_set_new(color, modes[format].keys[i],
				    json_integer(state->color.value[i]));
	return to_text(json_pack("{s:s, s:i, s:s, s:o, s:s}",
				 "state", state->on ? "ON" : "OFF",
				 "brightness", state->brightness,
				 "color_mode", modes[format].name,
				 "color", color,
				 "effect", state->effect ? state->effect->name : NO_EFFECT));
}

/* Always returns false, so that a refusal can be written as "return remark(...)". */
static __printf(2, 3) bool remark(struct request *request, const char *format, ...)
{
	va_list values;

	va_start(values, format);
	vsnprintf(request->remark, sizeof(request->remark), format, values);
	va_end(values);
	return false;
}

static bool is_within(const json_t *json, double max)
{
	return json_is_number(json) && json_number_value(json) >= 0 &&
	       json_number_value(json) <= max;
}

static bool is_word(const json_t *json, const char *word)
{
	return json_is_string(json) && !strcasecmp(json_string_value(json), word);
}

/* take_color() and take_command() remove the keys that they use. The rest is logged. */
static bool take_color(struct request *request, enum format format, json_t *color)
{
	for (unsigned int i = 0; i < format; i++) {
		const char *key = modes[format].keys[i];
		json_t *value = json_object_get(color, key);

		if ((value || i < FORMAT_RGB) && !is_within(value, 255))
			return remark(request, "\"color\" needs \"%s\", from 0 to 255", key);
		request->state.color.value[i] = json_number_value(value) + 0.5;
		json_object_del(color, key);
	}

	/* The rainbow would hide the new colour, so end it. */
	if (request->state.effect == &rainbow_effect)
		request->state.effect = NULL;
	return true;
}

static bool take_command(struct request *request, enum format format, json_t *command)
{
	json_t *on = NULL, *brightness = NULL, *color = NULL, *effect = NULL, *transition = NULL;
	const struct effect *const *known = effects;
	struct light_state *state = &request->state;

	json_unpack(command, "{s?o s?o s?o s?o s?o}", "state", &on, "brightness", &brightness,
		    "color", &color, "effect", &effect, "transition", &transition);
	while (*known && !is_word(effect, (*known)->name))
		known++;

	if (!is_word(on, "ON") && !is_word(on, "OFF"))
		return remark(request, "it needs a \"state\" of \"ON\" or \"OFF\"");
	if (brightness && !is_within(brightness, 255))
		return remark(request, "\"brightness\" must be from 0 to 255");
	if (transition && !is_within(transition, LONGEST_TRANSITION_S))
		return remark(request, "\"transition\" must be from 0 to %d seconds",
			      LONGEST_TRANSITION_S);
	if (effect && !*known && !is_word(effect, NO_EFFECT))
		return remark(request, "\"effect\" is not in the light's \"effect_list\"");
	if (color && !take_color(request, format, color))
		return false;

	state->on = is_word(on, "ON");
	if (brightness && json_number_value(brightness) < 0.5)
		state->on = false;
	else if (brightness)
		state->brightness = json_number_value(brightness) + 0.5;
	if (effect || !state->on)
		state->effect = state->on ? *known : NULL;
	request->fade_ns = json_number_value(transition) * NS_PER_S;

	if (!json_object_size(color))
		json_object_del(command, "color");
	json_object_del(command, "state");
	json_object_del(command, "brightness");
	json_object_del(command, "effect");
	json_object_del(command, "transition");
	return true;
}

/* Returns false if the command is refused, and @request->state must then be ignored. */
bool schema_request(struct request *request, enum format format, const char *text, size_t size)
{
	json_error_t error;
	json_t *command = json_loadb(text, size, JSON_REJECT_DUPLICATES, &error);
	bool taken;

	if (!command)
		return remark(request, "it is not JSON: %s", error.text);
	taken = take_command(request, format, command);
	if (taken && json_object_size(command)) {
		char *rest = to_text(json_incref(command));

		remark(request, "%s", rest);
		free(rest);
	}
	json_decref(command);
	return taken;
}
