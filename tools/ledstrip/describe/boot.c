// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing back the saved descriptions. This runs at boot and whenever an SPI
 * controller appears, so it leaves alone whatever is in effect already.
 */
#include <unistd.h>

#include "apply.h"
#include "boot.h"
#include "carry.h"
#include "cli/must.h"
#include "cli/spi.h"
#include "edit.h"
#include "saved.h"

/* A zone that the driver refuses must not keep the strip and its other zones away. */
static bool apply_what_fits(const struct description *strip, const struct descriptions *zones)
{
	if (apply_strip(strip, zones, NULL))
		return true;
	if (zones->count && apply_strip(strip, NULL, NULL))
		for (size_t i = 0; i < zones->count; i++)
			apply_strip(strip, &(struct descriptions){ &zones->items[i], 1 }, NULL);
	return false;
}

/* A controller that is missing may still appear, so that is no failure. */
static bool add_strip(struct description *strip, const struct descriptions *saved)
{
	struct path device = spi_locate(strip->values[PROP_CONTROLLER], strip->values[PROP_SPI]);
	struct descriptions zones;
	struct carry carry;
	bool good;

	if (!*device.text) {
		printf("%s waits for its controller, %s.\n", strip->name,
		       strip->values[PROP_CONTROLLER] ?: strip->values[PROP_SPI]);
		return true;
	}
	strip->values[PROP_SPI] = copy_text(device.text);
	zones = descriptions_zones(saved, strip->name);
	carry_take(&carry, strip->name);
	good = apply_what_fits(strip, &zones);
	carry_put(&carry);
	free(zones.items);
	return good;
}

static bool add_group(const struct description *group)
{
	struct carry carry;
	bool good;

	carry_take(&carry, group->name);
	good = apply_group(group);
	carry_put(&carry);
	return good;
}

static bool check_zone(const struct description *zone, const struct descriptions *saved)
{
	const struct description *strip = descriptions_find(saved, zone->values[PROP_STRIP]);

	if (strip && strip->kind == KIND_STRIP)
		return true;
	warnx("the zone %s is left out, since %s does not describe a strip", zone->name,
	      saved_path(zone->values[PROP_STRIP]).text);
	return false;
}

/* Returns false if anything was damaged or refused. The rest is in effect all the same. */
bool boot_add_saved(void)
{
	struct descriptions saved;
	bool good;
	int lock;

	if (!saved_any())
		return true;
	lock = edit_lock();
	if (lock < 0)
		return false;
	good = saved_load_all(&saved);

	/* Groups come first, so that a group's limit holds from the first frame of its strips. */
	for (size_t i = 0; i < saved.count; i++)
		if (saved.items[i].kind == KIND_GROUP)
			good &= add_group(&saved.items[i]);
	for (size_t i = 0; i < saved.count; i++) {
		if (saved.items[i].kind == KIND_STRIP)
			good &= add_strip(&saved.items[i], &saved);
		else if (saved.items[i].kind == KIND_ZONE)
			good &= check_zone(&saved.items[i], &saved);
	}
	free(saved.items);
	close(lock);
	return good;
}
