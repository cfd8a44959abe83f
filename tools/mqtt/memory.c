// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a light remembers, in a text file of its own: "version=N", and then lines of
 * KEY=VALUE. A new key or effect needs a new version, since an unknown one counts as damage.
 */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/must.h"
#include "lib/event.h"
#include "lib/textfile.h"
#include "memory.h"

#define MEMORY_VERSION	1
#define FOLDER_NAME	"ledstrip-mqtt"

/* A slider sends many commands a second, and an SD card wears out. */
#define SAVE_DELAY_NS	(3 * NS_PER_S)

static const char *absolute_path_in(const char *variable)
{
	const char *path = getenv(variable);

	return path && *path == '/' ? path : NULL;
}

/* systemd gives the service a folder. A user who runs the program by hand has a home. */
static struct path usual_folder(void)
{
	const char *path = absolute_path_in("STATE_DIRECTORY");

	if (path)
		return path_of("%.*s", (int)strcspn(path, ":"), path);
	path = absolute_path_in("XDG_STATE_HOME");
	if (path)
		return path_of("%s/" FOLDER_NAME, path);
	path = absolute_path_in("HOME");
	if (path && strcmp(path, "/"))
		return path_of("%s/.local/state/" FOLDER_NAME, path);
	return path_of("/var/lib/" FOLDER_NAME);
}

static bool make_folders(const char *path)
{
	if (!mkdir(path, 0700) || errno == EEXIST)
		return true;
	return errno == ENOENT && strchr(path, '/') && make_folders(path_parent(path).text) &&
	       (!mkdir(path, 0700) || errno == EEXIST);
}

/*
 * Makes the folder for the lights of @node, in the @chosen one if that is not NULL.
 * Returns it for the caller to free. If it cannot be made, lights work without it.
 * If it cannot be written, they still read what it holds.
 */
char *memory_folder(const char *chosen, const char *node)
{
	struct path folder = path_of("%s/%s", chosen ?: usual_folder().text, node);
	bool exists = make_folders(folder.text);

	if (!exists || eaccess(folder.text, W_OK))
		warnx("cannot save in %s: %m. Lights will forget their changes at a restart; "
		      "choose another folder with --state-dir", folder.text);
	if (!exists)
		return NULL;
	draft_sweep(folder.text);
	return copy_text(folder.text);
}

static bool parse_brightness(const char *text, struct light_state *state)
{
	unsigned long value = strtoul(text, NULL, 10);

	state->brightness = value;
	return !text[strspn(text, "0123456789")] && value && value <= UINT8_MAX;
}

static bool parse_color(const char *text, struct light_state *state)
{
	return color_parse(text, &state->color);
}

static bool parse_effect(const char *text, struct light_state *state)
{
	state->effect = find_effect(text);
	return state->effect || !strcasecmp(text, NO_EFFECT);
}

static bool parse_running(const char *text, struct light_state *state)
{
	state->on = !strcmp(text, "1");
	return state->on || !strcmp(text, "0");
}

static bool take_line(void *context, const char *where, const char *key, const char *text)
{
	static const struct {
		const char *name;
		const char *form;
		bool (*parse)(const char *text, struct light_state *state);
	} keys[] = {
		{ "color", "a colour, such as 255,128,0 or 2700K", parse_color },
		{ "brightness", "a number from 1 to 255", parse_brightness },
		{ "effect", "an effect's name or " NO_EFFECT, parse_effect },
		{ "effect_running", "0 or 1", parse_running },
	};

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (strcasecmp(key, keys[i].name))
			continue;
		if (keys[i].parse(text, context))
			return true;
		warnx("%s: %s takes %s", where, keys[i].name, keys[i].form);
		return false;
	}
	warnx("%s: expected color, brightness, effect or effect_running", where);
	return false;
}

/* A file that cannot be read is reported, and is never replaced. @folder may be NULL. */
void memory_open(struct memory *memory, const char *folder, const char *id)
{
	struct light_state state = { .brightness = 255, .color.value = { 255, 255, 255 } };
	struct path file = path_of("%s/%s.conf", folder ?: "", id);

	*memory = (struct memory){ .state = state, .due_ns = NEVER };
	if (folder && textfile_read(file.text, MEMORY_VERSION, take_line, &state)) {
		memory->file = copy_text(file.text);
		memory->state = state;
	}
	memory->saved = memory->state;
}

/* Takes what the light remembers now. The caller calls memory_save() at @due_ns. */
void memory_note(struct memory *memory, const struct light_state *state, bool effect_runs)
{
	memory->state = *state;
	memory->state.on = effect_runs;
	if (!memory->file || state_equal(&memory->state, &memory->saved))
		memory->due_ns = NEVER;
	else if (memory->due_ns == NEVER)
		memory->due_ns = now_ns() + SAVE_DELAY_NS;
}

/* Reports a failure, after which the next change or the exit is the next attempt. */
void memory_save(struct memory *memory)
{
	const struct light_state *state = &memory->state;
	const uint8_t *value = state->color.value;
	char color[32], text[256];
	struct draft draft;

	if (state->color.kelvin)
		snprintf(color, sizeof(color), "%uK", state->color.kelvin);
	else
		snprintf(color, sizeof(color), "%u,%u,%u,%u,%u", value[0], value[1], value[2],
			 value[3], value[4]);
	snprintf(text, sizeof(text),
		 "# Saved by ledstrip-mqtt.\nversion=%d\n"
		 "color=%s\nbrightness=%u\neffect=%s\neffect_running=%d\n",
		 MEMORY_VERSION, color, state->brightness, effect_name(state->effect), state->on);

	memory->failed = !draft_write(&draft, memory->file, text, 0644) || !draft_commit(&draft);
	memory->saved = *state;
	memory->due_ns = NEVER;
}
