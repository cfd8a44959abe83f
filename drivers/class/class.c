// SPDX-License-Identifier: GPL-2.0-only
/* The ledstrip class: the name, directory and device node of a strip or group. */

#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/slab.h>

#include "../wire/report.h"
#include "class.h"

#define LEDSTRIP_MINORS	1024

static dev_t ledstrip_devt;
static DEFINE_IDA(ledstrip_minors);

/* Every class device that has claimed its label. */
static LIST_HEAD(ledstrip_labels);
static DEFINE_MUTEX(ledstrip_labels_lock);

static ssize_t pixels_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_display *display = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", display->pixels);
}
static DEVICE_ATTR_RO(pixels);

static ssize_t channels_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_display *display = dev_get_drvdata(dev);

	return sysfs_emit(buf, "red green blue%s%s\n", display->channels > 3 ? " white" : "",
			  display->channels > 4 ? " amber" : "");
}
static DEVICE_ATTR_RO(channels);

static void ledstrip_class_check_limit(struct device *dev, struct ledstrip_display *display)
{
	u32 limit_ua = READ_ONCE(display->limit_ua);

	if (limit_ua && limit_ua <= display->idle_ua)
		ledstrip_warn(dev,
			      "stays black: its pixels draw %llu uA when dark, and the current limit is %u uA\n",
			      display->idle_ua, limit_ua);
}

static ssize_t current_limit_ua_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_display *display = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(display->limit_ua));
}

static ssize_t current_limit_ua_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct ledstrip_display *display = dev_get_drvdata(dev);
	u32 limit_ua, old_ua = READ_ONCE(display->limit_ua);
	int ret;

	ret = kstrtou32(buf, 10, &limit_ua);
	if (ret)
		return ret;
	if (display->max_ua && (!limit_ua || limit_ua > display->max_ua))
		return -EINVAL;

	display->ops->set_limit(display, limit_ua);
	if (limit_ua != old_ua)
		ledstrip_class_check_limit(dev, display);

	return count;
}
static DEVICE_ATTR_RW(current_limit_ua);

static ssize_t current_ua_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_display *display = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%llu\n", display->ops->draw_ua(display));
}
static DEVICE_ATTR_RO(current_ua);

static struct attribute *ledstrip_class_attrs[] = {
	&dev_attr_pixels.attr,
	&dev_attr_channels.attr,
	&dev_attr_current_limit_ua.attr,
	&dev_attr_current_ua.attr,
	NULL
};

static char *ledstrip_class_devnode(LEDSTRIP_DEVNODE_CONST struct device *dev, umode_t *mode)
{
	return kasprintf(GFP_KERNEL, "ledstrip/%s", dev_name(dev));
}

static struct class ledstrip_class = {
	.name = "ledstrip",
	.devnode = ledstrip_class_devnode,
};

static void ledstrip_classdev_release(struct device *dev)
{
	struct ledstrip_classdev *classdev = container_of(dev, struct ledstrip_classdev, dev);

	if (dev->devt)
		ida_free(&ledstrip_minors, MINOR(dev->devt));
	classdev->free(classdev);
}

static void ledstrip_classdev_put(void *dev)
{
	put_device(dev);
}

/* From this call on, even if it fails, @free frees the owner. */
int devm_ledstrip_classdev_init(struct device *parent, struct ledstrip_classdev *classdev,
				void (*free)(struct ledstrip_classdev *classdev))
{
	classdev->free = free;
	device_initialize(&classdev->dev);
	classdev->dev.class = &ledstrip_class;
	classdev->dev.parent = parent;
	classdev->dev.release = ledstrip_classdev_release;

	return devm_add_action_or_reset(parent, ledstrip_classdev_put, &classdev->dev);
}

static void ledstrip_classdev_unclaim(void *node)
{
	mutex_lock(&ledstrip_labels_lock);
	list_del(node);
	mutex_unlock(&ledstrip_labels_lock);
}

/* Reserves @label, so that a duplicate is refused before anything is registered. */
int devm_ledstrip_classdev_claim(struct ledstrip_classdev *classdev, const char *label)
{
	struct device *parent = classdev->dev.parent;
	struct ledstrip_classdev *other;
	int ret;

	ret = dev_set_name(&classdev->dev, "%s", label);
	if (ret)
		return ret;

	mutex_lock(&ledstrip_labels_lock);
	list_for_each_entry(other, &ledstrip_labels, node) {
		if (!strcmp(dev_name(&other->dev), label)) {
			ledstrip_err(parent,
				     "label: found \"%s\", which %s has, allowed a unique name\n",
				     label, dev_name(other->dev.parent));
			mutex_unlock(&ledstrip_labels_lock);
			return -EEXIST;
		}
	}
	list_add_tail(&classdev->node, &ledstrip_labels);
	mutex_unlock(&ledstrip_labels_lock);

	return devm_add_action_or_reset(parent, ledstrip_classdev_unclaim, &classdev->node);
}

static void ledstrip_classdev_del(void *data)
{
	struct ledstrip_classdev *classdev = data;

	cdev_device_del(&classdev->stream.cdev, &classdev->dev);
	ledstrip_frame_finish(&classdev->frame);
}

/* Shows @display to user space, with up to four @groups of the owner's files. */
int devm_ledstrip_classdev_add(struct ledstrip_classdev *classdev, struct ledstrip_display *display,
			       const struct attribute_group *const *groups)
{
	struct device *dev = &classdev->dev;
	int ret, i;

	dev_set_drvdata(dev, display);
	ledstrip_frame_init(&classdev->frame, display);
	ledstrip_stream_init(&classdev->stream, dev, display);

	classdev->bin_attrs[0] = &classdev->frame.attr;
	classdev->group.attrs = ledstrip_class_attrs;
	classdev->group.bin_attrs = classdev->bin_attrs;
	classdev->groups[0] = &classdev->group;
	for (i = 0; groups && groups[i]; i++)
		classdev->groups[i + 1] = groups[i];
	dev->groups = classdev->groups;

	ret = ida_alloc_max(&ledstrip_minors, LEDSTRIP_MINORS - 1, GFP_KERNEL);
	if (ret < 0)
		return ret;
	dev->devt = MKDEV(MAJOR(ledstrip_devt), ret);

	ret = cdev_device_add(&classdev->stream.cdev, dev);
	if (ret) {
		/* The files existed for a moment, and may have been written. */
		ledstrip_frame_finish(&classdev->frame);
		return ret;
	}
	ledstrip_class_check_limit(dev, display);

	return devm_add_action_or_reset(dev->parent, ledstrip_classdev_del, classdev);
}

int ledstrip_class_register(void)
{
	int ret;

	ret = alloc_chrdev_region(&ledstrip_devt, 0, LEDSTRIP_MINORS, "ledstrip");
	if (ret)
		return ret;

	ret = class_register(&ledstrip_class);
	if (ret)
		unregister_chrdev_region(ledstrip_devt, LEDSTRIP_MINORS);

	return ret;
}

void ledstrip_class_unregister(void)
{
	class_unregister(&ledstrip_class);
	unregister_chrdev_region(ledstrip_devt, LEDSTRIP_MINORS);
	ida_destroy(&ledstrip_minors);
}
