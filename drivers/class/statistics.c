// SPDX-License-Identifier: GPL-2.0-only
/* A strip's statistics; see Documentation/ABI. */

#include "../picture/picture.h"
#include "statistics.h"

static struct ledstrip_sender *ledstrip_statistics_of(struct device *dev)
{
	return &to_ledstrip_picture(dev_get_drvdata(dev))->sender;
}

static ssize_t frames_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%llu\n", ledstrip_sender_stats(ledstrip_statistics_of(dev)).frames);
}
static DEVICE_ATTR_RO(frames);

static ssize_t errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%llu\n", ledstrip_sender_stats(ledstrip_statistics_of(dev)).errors);
}
static DEVICE_ATTR_RO(errors);

static ssize_t bytes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%llu\n", ledstrip_sender_stats(ledstrip_statistics_of(dev)).bytes);
}
static DEVICE_ATTR_RO(bytes);

static ssize_t speed_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(ledstrip_statistics_of(dev)->bus->speed_hz));
}
static DEVICE_ATTR_RO(speed_hz);

static ssize_t late_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(ledstrip_statistics_of(dev)->bus->late));
}
static DEVICE_ATTR_RO(late);

static ssize_t dma_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(ledstrip_statistics_of(dev)->bus->dma));
}
static DEVICE_ATTR_RO(dma);

static struct attribute *ledstrip_statistics_attrs[] = {
	&dev_attr_frames.attr,
	&dev_attr_errors.attr,
	&dev_attr_bytes.attr,
	&dev_attr_speed_hz.attr,
	&dev_attr_late.attr,
	&dev_attr_dma.attr,
	NULL
};

const struct attribute_group ledstrip_statistics_group = {
	.name = "statistics",
	.attrs = ledstrip_statistics_attrs,
};
