// SPDX-License-Identifier: GPL-2.0-only
/* The JSON of Home Assistant's MQTT light. */
#include <jansson.h>
#include <stdarg.h>
#include <string.h>

#include "lib/event.h"
#include "lib/white.h"
#include "schema.h"

#define LONGEST_TRANSITION_S	86400

/* The ends of the slider for a strip that mixes its white from colours. */
#define SLIDER_WARM_KELVIN	2000
#define SLIDER_COLD_KELVIN	6500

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

/* JSON cannot hold a name that is not UTF-8. */
static json_t *name_or_id(const char *name, const char *id)
{
	return json_string(name) ?: json_string(id);
}

/* Home Assistant takes the ends of the slider to be the LEDs' own, when it mixes two whites. */
static json_t *temperatures(const struct strip *strip)
{
	struct whites ends = { SLIDER_WARM_KELVIN, SLIDER_COLD_KELVIN };

	if (strip->format == FORMAT_RGBWA)
		ends = white_leds(strip);
	return json_pack("{s:b, s:i, s:i}",
			 "color_temp_kelvin", true,
			 "min_kelvin", (int)MIN(ends.warm_kelvin, ends.cold_kelvin),
			 "max_kelvin", (int)MAX(ends.warm_kelvin, ends.cold_kelvin));
}

static json_t *device(const struct strip *strip, const struct schema_names *names)
{
	return json_pack("{s:[s], s:o, s:s}",
			 "identifiers", names->device_id,
			 "name", name_or_id(*strip->name ? strip_label(strip) : FILE_LIGHT,
					    names->device_id),
			 "model", strip_is_group(strip) ? "ledstrip" : strip->chip);
}

/* A light without a name has that of its device. */
char *schema_discovery(const struct strip *strip, const struct schema_names *names)
{
	json_t *list = json_pack("[s]", NO_EFFECT), *range = temperatures(strip), *light;

	for (const struct effect *const *effect = effects; *effect; effect++)
		json_array_append_new(list, json_string((*effect)->name));
	light = json_pack("{s:s, s:o, s:s, s:s, s:s, s:o, s:s, s:b, s:[s, s], s:b, s:o, s:b, s:o}",
			  "schema", "json",
			  "name", strip_is_zone(strip) ? name_or_id(strip->name, names->id) :
							 json_null(),
			  "unique_id", names->id,
			  "command_topic", names->command_topic,
			  "state_topic", names->state_topic,
			  "availability", json_pack("[{s:s}, {s:s}]",
						    "topic", names->node_status_topic,
						    "topic", names->status_topic),
			  "availability_mode", "all",
			  "brightness", true,
			  "supported_color_modes", modes[strip->format].name, "color_temp",
			  "effect", true,
			  "effect_list", list,
			  "flash", false,
			  "device", device(strip, names));
	json_object_update(light, range);
	json_decref(range);
	return to_text(light);
}

static json_t *color_value(const struct color *color, enum format format)
{
	json_t *json;

	if (color->kelvin)
		return json_integer(color->kelvin);
	json = json_object();
	for (unsigned int i = 0; i < format; i++)
		json_object_set_new(json, modes[format].keys[i], json_integer(color->value[i]));
	return json;
}

char *schema_state(const struct light_state *state, enum format format)
{
	bool white = state->color.kelvin;

	return to_text(json_pack("{s:s, s:i, s:s, s:o, s:s}",
				 "state", state->on ? "ON" : "OFF",
				 "brightness", state->brightness,
				 "color_mode", white ? "color_temp" : modes[format].name,
				 white ? "color_temp" : "color", color_value(&state->color, format),
				 "effect", effect_name(state->effect)));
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
		request->command.color.value[i] = json_number_value(value) + 0.5;
		json_object_del(color, key);
	}
	return true;
}

static bool take_temperature(struct request *request, json_t *kelvin)
{
	if (!is_within(kelvin, COLOR_MAX_KELVIN) || json_number_value(kelvin) < COLOR_MIN_KELVIN)
		return remark(request, "\"color_temp\" must be from %d to %d kelvins",
			      COLOR_MIN_KELVIN, COLOR_MAX_KELVIN);
	request->command.color.kelvin = json_number_value(kelvin) + 0.5;
	return true;
}

static bool take_command(struct request *request, enum format format, json_t *json)
{
	json_t *on = NULL, *brightness = NULL, *color = NULL, *kelvin = NULL, *effect = NULL;
	struct light_command *command = &request->command;
	json_t *transition = NULL;

	json_unpack(json, "{s?o s?o s?o s?o s?o s?o}", "state", &on, "brightness", &brightness,
		    "color", &color, "color_temp", &kelvin, "effect", &effect,
		    "transition", &transition);
	command->effect = find_effect(json_string_value(effect) ?: NO_EFFECT);

	if (!is_word(on, "ON") && !is_word(on, "OFF"))
		return remark(request, "it needs a \"state\" of \"ON\" or \"OFF\"");
	if (brightness && !is_within(brightness, 255))
		return remark(request, "\"brightness\" must be from 0 to 255");
	if (transition && !is_within(transition, LONGEST_TRANSITION_S))
		return remark(request, "\"transition\" must be from 0 to %d seconds",
			      LONGEST_TRANSITION_S);
	if (effect && !command->effect && !is_word(effect, NO_EFFECT))
		return remark(request, "\"effect\" is not in the light's \"effect_list\"");
	if (color && !take_color(request, format, color))
		return false;
	if (!color && kelvin && !take_temperature(request, kelvin))
		return false;

	command->brightness = json_number_value(brightness) + 0.5;
	command->on = is_word(on, "ON") && (!brightness || command->brightness);
	command->has_color = color || kelvin;
	command->has_effect = effect;
	command->fade_ns = json_number_value(transition) * NS_PER_S;

	if (!color)
		json_object_del(json, "color_temp");
	else if (!json_object_size(color))
		json_object_del(json, "color");
	json_object_del(json, "state");
	json_object_del(json, "brightness");
	json_object_del(json, "effect");
	json_object_del(json, "transition");
	return true;
}

/* Fills in @request. Returns false if the command is refused. */
bool schema_request(struct request *request, enum format format, const char *text, size_t size)
{
	json_error_t error;
	json_t *command = json_loadb(text, size, JSON_REJECT_DUPLICATES, &error);
	bool taken;

	*request = (struct request){};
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
