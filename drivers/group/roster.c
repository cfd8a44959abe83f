// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which strips are in which group, and the current limit that they share.
 *
 * The supply that a limit protects is there whether or not the group is bound. So
 * a roster lasts for as long as the group's device exists or any member is bound,
 * and a strip joins it before its first frame.
 */

#include <linux/export.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "../describe/property.h"
#include "../wire/report.h"
#include "roster.h"

/**
 * struct ledstrip_member - a bound strip, which a group may list
 * @node: in the list of all
 * @dev: its SPI device
 * @picture: see there
 * @path: of its firmware node
 * @roster: the one that it is in, or NULL
 * @index: its position there
 */
struct ledstrip_member {
	struct list_head node;
	struct device *dev;
	struct ledstrip_picture *picture;
	const char *path;
	struct ledstrip_roster *roster;
	unsigned int index;
};

/**
 * struct ledstrip_roster - a group's list of strips
 * @node: in the list of all, oldest first
 * @group: the group's device, or NULL if there is none
 * @claimed: that device has been bound, so no other group may have its strips
 * @temporary: the group was added at run time, so removing its device lifts its limit
 * @present: how many members are in the roster
 * @description: see there
 * @budget: has one account for each position
 * @absent: those accounts, for positions whose strip is not in the roster
 */
struct ledstrip_roster {
	struct list_head node;
	struct device *group;
	bool claimed;
	bool temporary;
	unsigned int present;
	struct ledstrip_group_description description;
	struct ledstrip_budget budget;
	struct ledstrip_account absent[];
};

/* The lock protects both lists, and all that is in them but budgets and accounts. */
static DEFINE_MUTEX(ledstrip_rosters_lock);
static LIST_HEAD(ledstrip_rosters);
static LIST_HEAD(ledstrip_members);

static bool ledstrip_member_is_at(const struct ledstrip_member *member,
				  const struct ledstrip_roster *roster, unsigned int index)
{
	return !strcmp(roster->description.members[index],
		       roster->description.by_label ? ledstrip_picture_label(member->picture) :
						      member->path);
}

/* Returns the strip's position in the roster, or -1. */
static int ledstrip_member_index(const struct ledstrip_member *member,
				 const struct ledstrip_roster *roster)
{
	unsigned int i;

	for (i = 0; i < roster->description.count; i++)
		if (ledstrip_member_is_at(member, roster, i))
			return i;

	return -1;
}

/* The strip's need stays in the budget, so that no other gets brighter by its going. */
static void ledstrip_member_leave(struct ledstrip_member *member)
{
	struct ledstrip_account *account = &member->picture->account, *absent;
	struct ledstrip_roster *roster = member->roster;

	if (!roster)
		return;

	ledstrip_budget_remove(account);
	absent = &roster->absent[member->index];
	*absent = *account;
	absent->notify = NULL;
	ledstrip_budget_add(&roster->budget, absent);
	roster->present--;
	member->roster = NULL;
}

/* Moves the strip into @roster, if that lists it and has no other in its position. */
static void ledstrip_member_enter(struct ledstrip_member *member, struct ledstrip_roster *roster)
{
	struct ledstrip_account *account = &member->picture->account, *absent;
	int index = ledstrip_member_index(member, roster);

	if (index < 0 || !roster->absent[index].budget)
		return;

	ledstrip_member_leave(member);
	absent = &roster->absent[index];
	ledstrip_budget_remove(absent);

	/* Until its first frame latches, a strip may still show what it was left with. */
	if (!account->held_ua) {
		account->held_ua = max_t(u64, absent->held_ua, account->idle_ua);
		account->stuck = absent->stuck;
	}

	ledstrip_budget_add(&roster->budget, account);
	roster->present++;
	member->roster = roster;
	member->index = index;
}

/* Takes in the listed strips that are in no roster, or all of them if @steal. */
static void ledstrip_roster_gather(struct ledstrip_roster *roster, bool steal)
{
	struct ledstrip_member *member;

	spin_lock_irq(&ledstrip_budget_lock);
	list_for_each_entry(member, &ledstrip_members, node)
		if (steal || !member->roster)
			ledstrip_member_enter(member, roster);
	ledstrip_budget_balance(&roster->budget);
	spin_unlock_irq(&ledstrip_budget_lock);
}

static void ledstrip_roster_free(struct ledstrip_roster *roster)
{
	ledstrip_free_group(&roster->description);
	kfree(roster);
}

/* Frees the rosters that have neither a group nor a member. */
static void ledstrip_rosters_sweep(void)
{
	struct ledstrip_roster *roster, *next;

	list_for_each_entry_safe(roster, next, &ledstrip_rosters, node) {
		if (roster->group || roster->present)
			continue;

		list_del(&roster->node);
		ledstrip_budget_free(&roster->budget);
		ledstrip_roster_free(roster);
	}
}

/* Lifts the limit. A member goes straight to any other roster that lists it. */
static void ledstrip_roster_dissolve(struct ledstrip_roster *roster)
{
	struct ledstrip_member *member;
	struct ledstrip_roster *other;

	spin_lock_irq(&ledstrip_budget_lock);
	list_for_each_entry(member, &ledstrip_members, node) {
		if (member->roster != roster)
			continue;

		ledstrip_member_leave(member);
		list_for_each_entry(other, &ledstrip_rosters, node)
			if (other != roster && !member->roster)
				ledstrip_member_enter(member, other);
		member->picture->account.notify(&member->picture->account);
	}
	spin_unlock_irq(&ledstrip_budget_lock);
}

/* A group is changed by replacing its device with another of the same name. */
static bool ledstrip_roster_replaces(const struct ledstrip_roster *roster,
				     const struct ledstrip_roster *other)
{
	return !strcmp(roster->description.name, other->description.name);
}

/* A limit that was written at run time holds for the group's replacement too. */
static u32 ledstrip_roster_first_limit(const struct ledstrip_roster *roster)
{
	u32 ua = roster->description.max_ua;
	struct ledstrip_roster *other;

	list_for_each_entry(other, &ledstrip_rosters, node) {
		u32 other_ua = READ_ONCE(other->budget.limit_ua);

		if (ledstrip_roster_replaces(roster, other) &&
		    other_ua != other->description.max_ua)
			ua = min_not_zero(ua, other_ua);
	}

	return ua;
}

/* Refusals are logged for @dev, if that is not NULL. */
static struct ledstrip_roster *ledstrip_roster_new(struct device *dev, struct fwnode_handle *fwnode)
{
	struct ledstrip_group_description *description;
	struct ledstrip_roster *roster;
	unsigned int i;
	int ret;

	roster = kzalloc(struct_size(roster, absent, LEDSTRIP_GROUP_MAX_MEMBERS), GFP_KERNEL);
	if (!roster)
		return ERR_PTR(-ENOMEM);

	description = &roster->description;
	ret = ledstrip_read_group(dev, fwnode, description);
	if (ret) {
		ledstrip_roster_free(roster);
		return ERR_PTR(ret);
	}

	roster->temporary = is_software_node(fwnode);
	ledstrip_budget_init(&roster->budget, ledstrip_roster_first_limit(roster));

	/* Nobody knows what a strip shows before it is bound, so it holds an equal part. */
	for (i = 0; i < description->count; i++) {
		u32 ua = max(roster->budget.limit_ua / description->count, description->idle_ua[i]);

		roster->absent[i] = (struct ledstrip_account){
			.idle_ua = description->idle_ua[i],
			.need_ua = ua,
			.held_ua = ua,
			.stuck = true,
		};
		ledstrip_budget_add(&roster->budget, &roster->absent[i]);
	}

	list_add_tail(&roster->node, &ledstrip_rosters);
	ledstrip_roster_gather(roster, false);

	return roster;
}

static struct ledstrip_roster *ledstrip_roster_get(struct device *group, bool log)
{
	struct ledstrip_roster *roster;

	list_for_each_entry(roster, &ledstrip_rosters, node)
		if (roster->group == group)
			return roster;

	roster = ledstrip_roster_new(log ? group : NULL, dev_fwnode(group));
	if (!IS_ERR(roster))
		roster->group = group;

	return roster;
}

/* Returns the roster of a group's device, or logs why its node is refused. */
struct ledstrip_roster *ledstrip_roster_of(struct device *group)
{
	struct ledstrip_roster *roster;

	mutex_lock(&ledstrip_rosters_lock);
	roster = ledstrip_roster_get(group, true);
	mutex_unlock(&ledstrip_rosters_lock);

	return roster;
}

static struct ledstrip_member *ledstrip_roster_find(struct ledstrip_roster *roster,
						    unsigned int index)
{
	struct ledstrip_member *member;

	list_for_each_entry(member, &ledstrip_members, node)
		if (ledstrip_member_is_at(member, roster, index) &&
		    READ_ONCE(member->dev->links.status) == DL_DEV_DRIVER_BOUND)
			return member;

	return NULL;
}

/* The link makes the driver core unbind the group ahead of the strip. */
static int ledstrip_member_link(struct ledstrip_member *member, struct device *group)
{
	struct device_link *link = device_link_add(group, member->dev, DL_FLAG_AUTOREMOVE_CONSUMER);

	if (!link) {
		ledstrip_err(group, "cannot link to %s\n", dev_name(member->dev));
		return -EINVAL;
	}

	/* The strip may have begun to unbind just before it was linked. */
	return READ_ONCE(link->status) == DL_STATE_CONSUMER_PROBE ? 0 : -EPROBE_DEFER;
}

/**
 * ledstrip_roster_link() - find the members, and keep them bound for as long as the group is
 * @roster: of a group that is probing
 * @pictures: gets the members' pictures, which the caller puts even if this fails
 *
 * Return: the number of members, or an error such as -EPROBE_DEFER.
 */
int ledstrip_roster_link(struct ledstrip_roster *roster, struct ledstrip_picture **pictures)
{
	struct ledstrip_member *members[LEDSTRIP_GROUP_MAX_MEMBERS];
	unsigned int count = roster->description.count, i;
	int ret = 0;

	mutex_lock(&ledstrip_rosters_lock);
	for (i = 0; i < count && !ret; i++) {
		members[i] = ledstrip_roster_find(roster, i);
		if (!members[i])
			ret = dev_err_probe(roster->group, -EPROBE_DEFER,
					    "strips: waiting for %s\n",
					    roster->description.members[i]);
	}
	for (i = 0; i < count && !ret; i++) {
		pictures[i] = ledstrip_picture_get(members[i]->picture);
		ret = ledstrip_member_link(members[i], roster->group);
	}
	mutex_unlock(&ledstrip_rosters_lock);

	return ret ?: count;
}

static int ledstrip_roster_check_free(struct ledstrip_roster *roster)
{
	struct ledstrip_node node = { roster->group, dev_fwnode(roster->group) };
	struct ledstrip_member *member;

	list_for_each_entry(member, &ledstrip_members, node) {
		struct ledstrip_roster *other = member->roster;

		if (other && other->group && other->claimed &&
		    !ledstrip_roster_replaces(roster, other) &&
		    ledstrip_member_index(member, roster) >= 0) {
			ledstrip_node_refuse(&node, "strips",
					     "found %s, which is in another group, allowed one group each",
					     ledstrip_picture_label(member->picture));
			return -EBUSY;
		}
	}

	return 0;
}

/**
 * ledstrip_roster_claim() - make the members this group's alone
 * @roster: of a group whose members are linked
 * @max_ua: gets the highest limit that the description allows, or 0 for any
 *
 * Return: their budget, which is valid while the group is bound; or an error.
 */
struct ledstrip_budget *ledstrip_roster_claim(struct ledstrip_roster *roster, u32 *max_ua)
{
	int ret;

	mutex_lock(&ledstrip_rosters_lock);
	ret = ledstrip_roster_check_free(roster);
	if (!ret) {
		roster->claimed = true;
		ledstrip_roster_gather(roster, true);
		ledstrip_rosters_sweep();
	}
	mutex_unlock(&ledstrip_rosters_lock);
	*max_ua = roster->description.max_ua;

	return ret ? ERR_PTR(ret) : &roster->budget;
}

static int ledstrip_member_check_change(const struct ledstrip_member *member, const char *label,
					u8 channels)
{
	const struct ledstrip_group_description *group = &member->roster->description;
	const char *old_label = ledstrip_picture_label(member->picture);
	u8 old_channels = member->picture->display.channels;
	struct ledstrip_node node = { member->dev };

	if (group->by_label && strcmp(label, old_label))
		return ledstrip_node_refuse(&node, "label",
					    "found \"%s\", allowed only \"%s\" while the strip is in a group",
					    label, old_label);
	if (group->count > 1 && channels != old_channels)
		return ledstrip_node_refuse(&node, "color-mapping",
					    "found %u channels, allowed only %u while the strip is in a group",
					    channels, old_channels);

	return 0;
}

/* Refuses a new description with which the strip on @dev would break its bound group. */
int ledstrip_roster_check_change(struct device *dev, const char *label, u8 channels)
{
	struct ledstrip_member *member;
	int ret = 0;

	mutex_lock(&ledstrip_rosters_lock);
	list_for_each_entry(member, &ledstrip_members, node)
		if (member->dev == dev && member->roster && member->roster->group &&
		    READ_ONCE(member->roster->group->driver))
			ret = ledstrip_member_check_change(member, label, channels);
	mutex_unlock(&ledstrip_rosters_lock);

	return ret;
}
EXPORT_SYMBOL_GPL(ledstrip_roster_check_change);

/* In an overlay, a strip can probe before its group has a device. */
static int ledstrip_member_search_tree(struct ledstrip_member *member)
{
	struct device_node *node;
	int ret = 0;

	for_each_compatible_node(node, NULL, LEDSTRIP_GROUP_COMPATIBLE) {
		struct of_phandle_iterator it;
		bool listed = false;
		int err;

		of_for_each_phandle(&it, err, node, "strips", NULL, 0)
			listed |= it.node == member->dev->of_node;

		if (listed && !member->roster && of_device_is_available(node) &&
		    ledstrip_roster_new(NULL, of_fwnode_handle(node)) == ERR_PTR(-ENOMEM))
			ret = -ENOMEM;
	}

	return ret;
}

/* Enters the first roster that lists the strip. A group that has had it before comes first. */
static void ledstrip_member_choose(struct ledstrip_member *member)
{
	struct ledstrip_roster *roster;

	spin_lock_irq(&ledstrip_budget_lock);
	list_for_each_entry(roster, &ledstrip_rosters, node)
		if (!member->roster && roster->claimed && roster->group)
			ledstrip_member_enter(member, roster);
	list_for_each_entry(roster, &ledstrip_rosters, node)
		if (!member->roster)
			ledstrip_member_enter(member, roster);
	if (member->roster)
		ledstrip_budget_balance(&member->roster->budget);
	spin_unlock_irq(&ledstrip_budget_lock);
}

static void ledstrip_roster_part(void *data)
{
	struct ledstrip_member *member = data;

	mutex_lock(&ledstrip_rosters_lock);
	spin_lock_irq(&ledstrip_budget_lock);
	ledstrip_member_leave(member);
	spin_unlock_irq(&ledstrip_budget_lock);
	list_del(&member->node);
	ledstrip_rosters_sweep();
	mutex_unlock(&ledstrip_rosters_lock);
}

/* Call from a strip's probe, before its first frame. */
int devm_ledstrip_roster_join(struct device *dev, struct ledstrip_picture *picture)
{
	struct ledstrip_member *member = devm_kzalloc(dev, sizeof(*member), GFP_KERNEL);
	const char *path = devm_kasprintf(dev, GFP_KERNEL, "%pfw", dev_fwnode(dev));
	struct device *group = NULL;
	int ret = 0;

	if (!member || !path)
		return -ENOMEM;
	*member = (struct ledstrip_member){ .dev = dev, .picture = picture, .path = path };

	mutex_lock(&ledstrip_rosters_lock);
	list_add_tail(&member->node, &ledstrip_members);

	ledstrip_member_choose(member);
	if (!member->roster && dev->of_node)
		ret = ledstrip_member_search_tree(member);
	if (member->roster)
		group = get_device(member->roster->group);
	mutex_unlock(&ledstrip_rosters_lock);

	/* The group defers this probe, so it is tried again once the strip is bound. */
	if (group && device_attach(group) < 0)
		dev_dbg(group, "cannot probe\n");
	put_device(group);

	return devm_add_action_or_reset(dev, ledstrip_roster_part, member) ?: ret;
}

/* If this fails, the group's probe says why. */
static int ledstrip_rosters_add_device(struct device *dev, void *unused)
{
	if (!of_device_is_compatible(dev->of_node, LEDSTRIP_GROUP_COMPATIBLE) &&
	    device_property_match_string(dev, "compatible", LEDSTRIP_GROUP_COMPATIBLE) < 0 &&
	    strcmp(to_platform_device(dev)->name, LEDSTRIP_GROUP_DRIVER))
		return 0;

	mutex_lock(&ledstrip_rosters_lock);
	ledstrip_roster_get(dev, false);
	mutex_unlock(&ledstrip_rosters_lock);

	return 0;
}

/* NULL stands for every device. */
static void ledstrip_rosters_remove_device(struct device *dev)
{
	struct ledstrip_roster *roster;

	mutex_lock(&ledstrip_rosters_lock);
	list_for_each_entry(roster, &ledstrip_rosters, node) {
		if (dev && roster->group != dev)
			continue;

		roster->group = NULL;
		if (roster->temporary)
			ledstrip_roster_dissolve(roster);
	}
	ledstrip_rosters_sweep();
	mutex_unlock(&ledstrip_rosters_lock);
}

static int ledstrip_rosters_notify(struct notifier_block *block, unsigned long action, void *dev)
{
	if (action == BUS_NOTIFY_ADD_DEVICE)
		ledstrip_rosters_add_device(dev, NULL);
	else if (action == BUS_NOTIFY_REMOVED_DEVICE)
		ledstrip_rosters_remove_device(dev);

	return NOTIFY_DONE;
}

static struct notifier_block ledstrip_rosters_notifier = {
	.notifier_call = ledstrip_rosters_notify,
};

/* Call before any strip can probe. */
int ledstrip_rosters_register(void)
{
	return bus_register_notifier(&platform_bus_type, &ledstrip_rosters_notifier) ?:
	       bus_for_each_dev(&platform_bus_type, NULL, NULL, ledstrip_rosters_add_device);
}

void ledstrip_rosters_unregister(void)
{
	bus_unregister_notifier(&platform_bus_type, &ledstrip_rosters_notifier);
	ledstrip_rosters_remove_device(NULL);
}
