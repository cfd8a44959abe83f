// SPDX-License-Identifier: GPL-2.0-only
/*
 * Adding, changing and removing descriptions, in the kernel and on the disk together.
 * The new file is written first, but replaces the old one only once the driver has
 * accepted it. The caller holds edit_lock(). Failures are reported.
 */
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "apply.h"
#include "carry.h"
#include "cli/find.h"
#include "cli/must.h"
#include "cli/spi.h"
#include "edit.h"
#include "lib/store.h"
#include "modules.h"
#include "running.h"
#include "saved.h"

/* Only root can open it, so no other user can hold up the boot. */
#define LOCK_FILE "/run/ledstrip.lock"

/* Loads the modules, and returns a lock that lasts until it is closed, or -1. */
int edit_lock(void)
{
	int fd;

	if (geteuid()) {
		warnx("only root can describe hardware; run this with sudo");
		return -1;
	}
	mkdir("/run", 0755);
	fd = open(LOCK_FILE, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (fd < 0 || flock(fd, LOCK_EX))
		warn("cannot lock " LOCK_FILE);
	else if (modules_load())
		return fd;
	if (fd >= 0)
		close(fd);
	return -1;
}

/* Gives the saved description of @name, or else the kernel's. */
bool edit_find(const char *name, struct description *description)
{
	if (saved_exists(name))
		return saved_load(name, description);
	if (running_read(name, description))
		return true;
	warnx("no strip, group or added zone is named '%s'", name);
	return false;
}

bool edit_name_is_free(const char *name)
{
	const char *problem = description_name_problem(name);
	struct description other;

	if (problem)
		warnx("cannot use the name '%s': %s", name, problem);
	else if (saved_exists(name) || running_read(name, &other))
		warnx("%s exists already; 'ledstrip change' changes it", name);
	else if (!access(path_of("/sys/class/leds/%s", name).text, F_OK))
		warnx("an LED is named %s already", name);
	else
		return true;
	return false;
}

/* Brings spi= up to date with today's bus numbers, and notes the controller for the next boot. */
static bool locate(struct description *strip)
{
	const char *identity = strip->values[PROP_CONTROLLER], *former = strip->values[PROP_SPI];
	struct path device = spi_locate(identity, former ?: "spi");

	if (!*device.text) {
		if (identity)
			warnx("the controller of %s, %s, is not there; spi= gives it another",
			      strip->name, identity);
		else
			warnx("there is no SPI bus for %s; 'ledstrip doctor' lists those there are",
			      former ?: strip->name);
		return false;
	}
	strip->values[PROP_SPI] = copy_text(device.text);
	strip->values[PROP_CONTROLLER] =
		copy_text(spi_identity(spi_controller(device.text).text).text);
	return true;
}

/* The driver would take a description on the device of the firmware's strip for a change to it. */
static bool check_device(const struct description *description)
{
	const char *device = description->values[PROP_SPI];
	struct strip *strips;
	size_t count = find_all_strips(&strips);
	bool is_free = true;

	for (size_t i = 0; i < count; i++) {
		if (strcmp(strips[i].name, description->name) &&
		    !strcmp(path_name(path_of_device(&strips[i]).text), device)) {
			warnx("%s has the strip %s already; 'ledstrip change' changes it", device,
			      strips[i].name);
			is_free = false;
		}
	}
	free(strips);
	return is_free;
}

/* A group knows its strips by name, so they must neither go nor be renamed. */
static bool check_not_in_group(const struct descriptions *saved, const char *name)
{
	for (size_t i = 0; i < saved->count; i++) {
		if (description_has_member(&saved->items[i], name)) {
			warnx("%s is in the group %s; change or remove that first", name,
			      saved->items[i].name);
			return false;
		}
	}
	return true;
}

/* The driver would wait for a missing strip, which at this point is more likely a typing error. */
static bool check_members(const struct description *group)
{
	struct path names = path_of("%s", group->values[PROP_STRIPS]);
	struct strip strip;

	for (char *rest = names.text, *name; (name = strsep(&rest, ","));) {
		if (!strip_load(&strip, name) || strip_is_group(&strip)) {
			warnx("no strip is named '%s'; 'ledstrip list' shows them", name);
			return false;
		}
	}
	return true;
}

static bool save(const struct description *description)
{
	struct draft draft;

	return saved_draft(&draft, description) && draft_commit(&draft);
}

/* Moves what is saved under the former name, once the file with the new name is in place. */
static bool finish_renaming(const struct description *description, const struct descriptions *saved)
{
	const char *new_name = description_new_name(description);
	struct descriptions zones;
	bool good = true;

	if (!strcmp(new_name, description->name))
		return true;
	zones = descriptions_zones(saved, description->name);
	for (size_t i = 0; i < zones.count; i++) {
		zones.items[i].values[PROP_STRIP] = new_name;
		good &= save(&zones.items[i]);
	}
	free(zones.items);
	return good && saved_remove(description->name) && store_rename(description->name, new_name);
}

/* Applies and saves @subject. For a strip or a zone, the driver gets @strip and @zones. */
static bool commit(const struct description *subject, const struct description *strip,
		   const struct descriptions *zones, const struct descriptions *saved)
{
	struct carry carry;
	struct draft draft;
	bool good;

	if (!saved_draft(&draft, subject))
		return false;
	carry_take(&carry, (strip ?: subject)->name);
	good = strip ? apply_strip(strip, zones, NULL) : apply_group(subject);
	if (good) {
		carry_rename(&carry, subject->name, description_new_name(subject));
		good = draft_commit(&draft) && finish_renaming(subject, saved);
	} else {
		draft_discard(&draft);
	}
	carry_put(&carry);
	return good;
}

static bool commit_strip(struct description *strip, const struct descriptions *saved)
{
	bool renamed = strcmp(strip->name, description_new_name(strip));
	struct descriptions zones = descriptions_zones(saved, strip->name);
	bool good = locate(strip) && check_device(strip) &&
		    (!renamed || check_not_in_group(saved, strip->name)) &&
		    commit(strip, strip, &zones, saved);

	free(zones.items);
	return good;
}

static bool find_strip_of(const struct description *zone, struct description *strip)
{
	if (!edit_find(zone->values[PROP_STRIP], strip))
		return false;
	if (strip->kind == KIND_STRIP)
		return locate(strip);
	warnx("%s is a %s, and only a strip can have zones", strip->name, kind_name(strip->kind));
	return false;
}

/* "30-" ends where the strip ends now. If it starts beyond that, the driver says so. */
static void close_span(struct description *zone)
{
	unsigned long first = description_number(zone, PROP_PIXELS), span = 1;
	struct strip strip;

	if (strcmp(zone->values[PROP_SPAN] ?: "", VALUE_TO_END))
		return;
	if (strip_load(&strip, zone->values[PROP_STRIP]) && first < strip.pixels)
		span = strip.pixels - first;
	zone->values[PROP_SPAN] = copy_text(path_of("%lu", span).text);
}

/* A strip from the firmware gets a file too, which says where to put the zone at boot. */
static bool commit_zone(struct description *zone, const struct descriptions *saved)
{
	struct descriptions zones = descriptions_zones(saved, zone->values[PROP_STRIP]);
	struct description strip, *former = descriptions_find(&zones, zone->name);
	bool good;

	close_span(zone);
	if (former)
		*former = *zone;
	else
		descriptions_add(&zones, zone);
	good = find_strip_of(zone, &strip) && commit(zone, &strip, &zones, saved) &&
	       (saved_exists(strip.name) || save(&strip));
	free(zones.items);
	return good;
}

/* Puts a description into effect and saves it. For a new one, ask edit_name_is_free() first. */
bool edit_apply(struct description *description)
{
	struct descriptions saved;
	bool good;

	saved_load_all(&saved);
	if (description->kind == KIND_STRIP)
		good = commit_strip(description, &saved);
	else if (description->kind == KIND_ZONE)
		good = commit_zone(description, &saved);
	else
		good = check_members(description) && commit(description, NULL, NULL, &saved);
	free(saved.items);
	return good;
}

static bool is_only_in_firmware(const char *name)
{
	enum kind kind;

	return !saved_exists(name) && !*running_folder(name, &kind).text;
}

/* Takes what edit_find() gave, with other values. */
bool edit_change(struct description *description)
{
	const char *new_name = description_new_name(description);

	if (description->kind == KIND_GROUP && is_only_in_firmware(description->name)) {
		warnx("the group %s comes from the device tree, and can only be changed there",
		      description->name);
		return false;
	}
	return (!strcmp(new_name, description->name) || edit_name_is_free(new_name)) &&
	       edit_apply(description);
}

/* Takes a zone away from its strip. A strip whose controller is gone cannot be bound anew. */
static bool remove_zone(const char *name)
{
	struct description zone, strip;
	struct carry carry;
	bool good;

	if (!running_read(name, &zone) || !strip_exists(zone.values[PROP_STRIP]) ||
	    !running_read(zone.values[PROP_STRIP], &strip))
		return apply_removal(name);
	carry_take(&carry, strip.name);
	good = apply_strip(&strip, NULL, name);
	carry_put(&carry);
	return good;
}

/* Removes a group, or a strip and its zones. The firmware's strip stays, so its group can too. */
static bool remove_whole(const char *name)
{
	struct descriptions saved, zones;
	struct carry carry;
	bool good;

	saved_load_all(&saved);
	zones = descriptions_zones(&saved, name);
	good = running_changes_firmware(name) || check_not_in_group(&saved, name);
	carry_take(&carry, name);
	good = good && apply_removal(name);
	carry_put(&carry);
	for (size_t i = 0; good && i < zones.count; i++) {
		good = saved_remove(zones.items[i].name);
		if (good)
			printf("Its zone %s is removed too.\n", zones.items[i].name);
	}
	free(zones.items);
	free(saved.items);
	return good;
}

/* This also removes a saved file that is damaged. */
bool edit_remove(const char *name)
{
	enum kind kind;
	bool zone = *running_folder(name, &kind).text && kind == KIND_ZONE;

	if (is_only_in_firmware(name)) {
		if (strip_exists(name))
			warnx("%s is as the firmware describes it, and can only be removed there",
			      name);
		else
			warnx("no strip, group or added zone is named '%s'", name);
		return false;
	}
	if (saved_exists(name) && access(SAVED_FOLDER, W_OK)) {
		warn("cannot remove %s", saved_path(name).text);
		return false;
	}
	return (zone ? remove_zone(name) : remove_whole(name)) && saved_remove(name);
}
