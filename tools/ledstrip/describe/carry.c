// SPDX-License-Identifier: GPL-2.0-only
/* Keeping settings and a picture while the driver binds a strip anew. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "carry.h"
#include "cli/find.h"
#include "cli/must.h"
#include "cli/tuning.h"
#include "lib/frames.h"
#include "lib/leds.h"
#include "lib/path.h"
#include "lib/store.h"
#include "lib/zone.h"

static ino_t inode_of(const struct strip *strip)
{
	struct stat status;

	return stat(path_of(STRIP_CLASS "/%s", strip->name).text, &status) ? 0 : status.st_ino;
}

static void take_one(struct carried *carried, const struct strip *strip)
{
	int fd;

	*carried = (struct carried){ .strip = *strip, .inode = inode_of(strip) };
	for (enum key key = 0; key < KEY_COUNT; key++) {
		char now[VALUE_SIZE], initial[VALUE_SIZE];

		tuning_initial(strip, key, initial);
		if (tuning_read(strip, key, now) && strcmp(now, initial))
			stpcpy(carried->settings.value[key], now);
	}
	if (strip_is_group(strip))
		return;
	carried->picture = picture_new(strip->pixels, strip->format);
	must(picture_add_brightness(&carried->picture));
	fd = strip_open(strip, 0);
	if (fd >= 0) {
		strip_read_pixels(strip, fd, &carried->picture);
		close(fd);
	}
}

/* Call before a change to @name. Groups are noted too, since one comes and goes with its strips. */
void carry_take(struct carry *carry, const char *name)
{
	struct strip *strips;
	size_t count = find_all_strips(&strips);

	*carry = (struct carry){ zalloc(count + 1, sizeof(*carry->strips)), 0 };
	for (size_t i = 0; i < count; i++)
		if (strip_is_group(&strips[i]) || !strcmp(strips[i].name, name))
			take_one(&carry->strips[carry->count++], &strips[i]);
	free(strips);
}

void carry_rename(struct carry *carry, const char *name, const char *new_name)
{
	for (struct carried *one = carry->strips; one < carry->strips + carry->count; one++)
		if (!strcmp(one->strip.name, name))
			snprintf(one->strip.name, sizeof(one->strip.name), "%s", new_name);
}

/* Fits a value for each channel to @format. A new channel gets @filler, or else the last value. */
static void fit_list(char *value, enum format format, const char *filler)
{
	struct path list;
	size_t length = 0;

	if (!strchr(value, ','))
		return;
	filler = filler ?: strrchr(value, ',') + 1;
	list = path_of("%s,%s,%s,", value, filler, filler);
	for (unsigned int i = 0; i < format; i++)
		length += strcspn(list.text + length, ",") + 1;
	snprintf(value, VALUE_SIZE, "%.*s", (int)length - 1, list.text);
}

/* Returns whether there was anything to fit. */
static bool fit_settings(struct settings *settings, enum format format)
{
	char *balance = settings->value[KEY_WHITE_BALANCE], *gamma = settings->value[KEY_GAMMA];

	fit_list(balance, format, "255");
	fit_list(gamma, format, NULL);
	return *balance || strchr(gamma, ',');
}

static void fit_saved_settings(const struct strip *strip)
{
	struct settings saved;
	int lock;

	if (!store_load(strip->name, &saved) || !fit_settings(&saved, strip->format))
		return;
	lock = store_lock(0);
	must(lock >= 0);
	if (store_load(strip->name, &saved) && fit_settings(&saved, strip->format))
		store_save(strip->name, &saved);
	store_unlock(lock);
}

static void put_settings(struct carried *carried, const struct strip *strip)
{
	if (strip->format != carried->strip.format)
		fit_saved_settings(strip);
	fit_settings(&carried->settings, strip->format);
	for (enum key key = 0; key < KEY_COUNT; key++) {
		char *value = carried->settings.value[key];
		const char *problem;

		if (!*value)
			continue;
		problem = tuning_problem(strip, key, value);
		if (problem)
			warnx("%s cannot keep %s=%s: %s", strip->name, setting_table[key].name,
			      value, problem);
		else
			tuning_write(strip, key, value);
	}
}

static bool is_black(const struct picture *picture, size_t pixel)
{
	static const uint8_t black[FORMAT_MAX];

	return pixel >= picture->pixels || (picture->brightness && !picture->brightness[pixel]) ||
	       !memcmp(picture_pixel(picture, pixel), black, picture->format);
}

/* The run is sent as a zone, which leaves a pixel with a trigger alone. */
static void put_run(const struct strip *strip, int fd, const struct picture *picture, size_t first,
		    size_t count)
{
	struct picture run = { picture_pixel(picture, first), count, picture->format, NULL };
	struct strip part = strip_part(strip, first, count);

	/* Only a plain frame gives the zones' LEDs full brightness, as they most likely had. */
	for (size_t i = first; i < first + count; i++)
		if (picture->brightness[i] != UINT8_MAX)
			run.brightness = picture->brightness + first;
	must(strip_merge(&part, fd, &run));
}

/* An older driver cannot skip the pixels that have a trigger. */
static void hide_triggered(const struct strip *strip, struct picture *picture)
{
	struct leds leds;

	must(leds_save(&leds, strip));
	for (size_t i = 0; i < leds.count; i++)
		if (leds.led[i].triggered)
			memset(picture->brightness + leds.led[i].first, 0, leds.led[i].count);
	leds_free(&leds);
}

/* Pixels that the new description lights, or gives a trigger, are left to it. */
static void put_picture(const struct picture *before, const struct strip *strip)
{
	struct picture picture = picture_new(strip->pixels, strip->format);
	struct picture now = picture_new(strip->pixels, strip->format);
	size_t kept = MIN(before->pixels, strip->pixels), run = 0;
	int fd = strip_open(strip, 0);

	must(fd >= 0 && picture_add_brightness(&picture));
	picture_import(&picture, before->format, 0, before->bytes, kept * before->format);
	memcpy(picture.brightness, before->brightness, kept);
	if (!strip_has_ioctls(fd))
		hide_triggered(strip, &picture);
	must(strip_read_frame(strip, &now));
	for (size_t i = 0; i <= picture.pixels; i++) {
		bool wanted = !is_black(&picture, i) && is_black(&now, i);

		if (!wanted && run)
			put_run(strip, fd, &picture, i - run, run);
		run = wanted ? run + 1 : 0;
	}
	close(fd);
	picture_free(&now);
	picture_free(&picture);
}

static bool is_rebound(const struct carried *carried, struct strip *strip)
{
	return strip_load(strip, carried->strip.name) && inode_of(strip) != carried->inode;
}

/* Call after the change, also if it was refused. Every limit is back before any pixel is lit. */
void carry_put(struct carry *carry)
{
	struct carried *end = carry->strips + carry->count;
	struct strip strip;

	for (struct carried *one = carry->strips; one < end; one++)
		if (is_rebound(one, &strip))
			put_settings(one, &strip);
	for (struct carried *one = carry->strips; one < end; one++) {
		if (one->picture.bytes && is_rebound(one, &strip))
			put_picture(&one->picture, &strip);
		picture_free(&one->picture);
	}
	free(carry->strips);
}
