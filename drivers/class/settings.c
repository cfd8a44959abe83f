// SPDX-License-Identifier: GPL-2.0-only
/* A strip's colour settings; see Documentation/ABI. */

#include <linux/ctype.h>
#include <linux/string.h>

#include "../picture/picture.h"
#include "settings.h"

/* A file for the switch or temperature at @offset in struct ledstrip_settings. */
struct ledstrip_setting {
	struct device_attribute attr;
	size_t offset;
};

static struct ledstrip_picture *ledstrip_settings_of(struct device *dev)
{
	return to_ledstrip_picture(dev_get_drvdata(dev));
}

#define LEDSTRIP_SETTING(name)	offsetof(struct ledstrip_settings, name)

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", ledstrip_settings_of(dev)->chip->name);
}
static DEVICE_ATTR_RO(chip);

static ssize_t order_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = { "red", "green", "blue", "white", "amber" };
	const struct ledstrip_color *color = &ledstrip_settings_of(dev)->render.color;
	int length = 0, i;

	for (i = 0; i < color->channels; i++)
		length += sysfs_emit_at(buf, length, "%s%c", names[color->order[i]],
					i + 1 < color->channels ? ' ' : '\n');

	return length;
}
static DEVICE_ATTR_RO(order);

static ssize_t brightness_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n",
			  ledstrip_picture_settings(ledstrip_settings_of(dev)).brightness);
}

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	struct ledstrip_picture *picture = ledstrip_settings_of(dev);
	u8 brightness;
	int ret;

	ret = kstrtou8(buf, 10, &brightness);
	if (ret)
		return ret;

	return ledstrip_picture_configure(picture, LEDSTRIP_SETTING(brightness), &brightness,
					  sizeof(brightness)) ?: count;
}
static DEVICE_ATTR_RW(brightness);

static ssize_t gamma_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_picture *picture = ledstrip_settings_of(dev);
	struct ledstrip_settings settings = ledstrip_picture_settings(picture);
	int count = picture->display.channels, length = 0, i;

	if (!ledstrip_gammas_differ(&settings, count))
		count = 1;

	for (i = 0; i < count; i++) {
		unsigned int whole = settings.gamma[i] / 100, hundredths = settings.gamma[i] % 100;
		char end = i + 1 < count ? ' ' : '\n';

		if (hundredths % 10)
			length += sysfs_emit_at(buf, length, "%u.%02u%c", whole, hundredths, end);
		else
			length += sysfs_emit_at(buf, length, "%u.%u%c", whole, hundredths / 10,
						end);
	}

	return length;
}

/*
 * Takes a digit and up to two decimals, as in "2", "2.2" and "2.25"; further ones
 * must be 0. Returns what follows, or NULL if @text is no gamma.
 */
static const char *ledstrip_parse_gamma(const char *text, u16 *gamma)
{
	unsigned int weight = LEDSTRIP_GAMMA_ONE;

	if (!isdigit(*text))
		return NULL;

	*gamma = (*text++ - '0') * weight;
	if (text[0] == '.' && isdigit(text[1])) {
		for (text++; isdigit(*text) && (weight > 1 || *text == '0'); text++) {
			weight /= 10;
			*gamma += (*text - '0') * weight;
		}
	}
	if ((*text && !isspace(*text)) || *gamma < LEDSTRIP_GAMMA_ONE ||
	    *gamma > LEDSTRIP_GAMMA_MAX)
		return NULL;

	return skip_spaces(text);
}

static ssize_t gamma_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct ledstrip_picture *picture = ledstrip_settings_of(dev);
	unsigned int channels = picture->display.channels, given = 0;
	u16 gamma[LEDSTRIP_MAX_CHANNELS] = {};

	do
		buf = ledstrip_parse_gamma(buf, &gamma[given++]);
	while (buf && *buf && given < channels);
	if (!buf || *buf || (given != 1 && given != channels))
		return -EINVAL;

	if (given == 1)
		memset16(gamma, gamma[0], channels);

	return ledstrip_picture_configure(picture, LEDSTRIP_SETTING(gamma), gamma,
					  sizeof(gamma)) ?: count;
}
static DEVICE_ATTR_RW(gamma);

static ssize_t white_balance_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_picture *picture = ledstrip_settings_of(dev);
	struct ledstrip_settings settings = ledstrip_picture_settings(picture);
	int channels = picture->display.channels, length = 0, i;

	for (i = 0; i < channels; i++)
		length += sysfs_emit_at(buf, length, "%u%c", settings.balance[i],
					i + 1 < channels ? ' ' : '\n');

	return length;
}

static ssize_t white_balance_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct ledstrip_picture *picture = ledstrip_settings_of(dev);
	u8 balance[LEDSTRIP_MAX_CHANNELS] = {};
	int argc, ret, i;
	char **argv;

	argv = argv_split(GFP_KERNEL, buf, &argc);
	if (!argv)
		return -ENOMEM;

	ret = argc == picture->display.channels ? 0 : -EINVAL;
	for (i = 0; i < argc && !ret; i++)
		ret = kstrtou8(argv[i], 10, &balance[i]);
	argv_free(argv);
	if (ret)
		return ret;

	return ledstrip_picture_configure(picture, LEDSTRIP_SETTING(balance), balance,
					  sizeof(balance)) ?: count;
}
static DEVICE_ATTR_RW(white_balance);

static size_t ledstrip_setting_offset(struct device_attribute *attr)
{
	return container_of(attr, struct ledstrip_setting, attr)->offset;
}

static ssize_t ledstrip_switch_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_settings settings = ledstrip_picture_settings(ledstrip_settings_of(dev));
	const bool *on = (void *)&settings + ledstrip_setting_offset(attr);

	return sysfs_emit(buf, "%d\n", *on);
}

static ssize_t ledstrip_switch_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct ledstrip_picture *picture = ledstrip_settings_of(dev);
	u8 enable;
	bool on;

	if (kstrtou8(buf, 10, &enable) || enable > 1)
		return -EINVAL;

	on = enable;

	return ledstrip_picture_configure(picture, ledstrip_setting_offset(attr), &on,
					  sizeof(on)) ?: count;
}

static ssize_t ledstrip_kelvin_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_settings settings = ledstrip_picture_settings(ledstrip_settings_of(dev));
	const u16 *kelvin = (void *)&settings + ledstrip_setting_offset(attr);

	return sysfs_emit(buf, "%u\n", *kelvin);
}

static ssize_t ledstrip_kelvin_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct ledstrip_picture *picture = ledstrip_settings_of(dev);
	u16 kelvin;

	if (kstrtou16(buf, 10, &kelvin) || kelvin < LEDSTRIP_KELVIN_MIN ||
	    kelvin > LEDSTRIP_KELVIN_MAX)
		return -EINVAL;

	return ledstrip_picture_configure(picture, ledstrip_setting_offset(attr), &kelvin,
					  sizeof(kelvin)) ?: count;
}

static struct ledstrip_setting ledstrip_warm_white = {
	__ATTR(warm_white_kelvin, 0644, ledstrip_kelvin_show, ledstrip_kelvin_store),
	LEDSTRIP_SETTING(warm_kelvin)
};

static struct ledstrip_setting ledstrip_cold_white = {
	__ATTR(cold_white_kelvin, 0644, ledstrip_kelvin_show, ledstrip_kelvin_store),
	LEDSTRIP_SETTING(cold_kelvin)
};

static struct ledstrip_setting ledstrip_auto_white = {
	__ATTR(auto_white, 0644, ledstrip_switch_show, ledstrip_switch_store),
	LEDSTRIP_SETTING(auto_white)
};

static struct ledstrip_setting ledstrip_dither = {
	__ATTR(dither, 0644, ledstrip_switch_show, ledstrip_switch_store),
	LEDSTRIP_SETTING(dither)
};

static struct ledstrip_setting ledstrip_high_depth = {
	__ATTR(high_depth, 0644, ledstrip_switch_show, ledstrip_switch_store),
	LEDSTRIP_SETTING(high_depth)
};

static struct attribute *ledstrip_settings_attrs[] = {
	&dev_attr_chip.attr,
	&dev_attr_order.attr,
	&dev_attr_brightness.attr,
	&dev_attr_gamma.attr,
	&dev_attr_white_balance.attr,
	&ledstrip_warm_white.attr.attr,
	&ledstrip_cold_white.attr.attr,
	&ledstrip_auto_white.attr.attr,
	&ledstrip_dither.attr.attr,
	&ledstrip_high_depth.attr.attr,
	NULL
};

static umode_t ledstrip_settings_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct ledstrip_encoder *encoder =
		ledstrip_settings_of(kobj_to_dev(kobj))->render.encoder;

	if (attr == &ledstrip_high_depth.attr.attr && !encoder->format->global_field)
		return 0;
	if (attr == &ledstrip_auto_white.attr.attr && encoder->channels <= LEDSTRIP_WHITE)
		return 0;
	if ((attr == &ledstrip_warm_white.attr.attr || attr == &ledstrip_cold_white.attr.attr) &&
	    encoder->channels <= LEDSTRIP_AMBER)
		return 0;

	return attr->mode;
}

const struct attribute_group ledstrip_settings_group = {
	.attrs = ledstrip_settings_attrs,
	.is_visible = ledstrip_settings_visible,
};
