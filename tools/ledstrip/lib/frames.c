// SPDX-License-Identifier: GPL-2.0-only
/* Reading a strip's picture, and sending frames to it. */
#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../../drivers/class/ioctl.h"
#include "failure.h"
#include "frames.h"

/* Returns the descriptor, or -1 with advice that fits the failure. */
static int open_or_advise(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC);
	int error = errno;
	const char *advice;
	struct stat status;

	if (fd >= 0)
		return fd;

	if (error == ENOENT)
		advice = "\nCheck that devtmpfs is on /dev, or that the container has the device.";
	else if (error != EACCES)
		advice = "";
	else if (!stat(path, &status) && status.st_gid && (status.st_mode & 0020))
		advice = "\nJoin the leds group: 'sudo usermod -aG leds $USER', then log in again.";
	else
		advice = "\nThe udev rule has not given it to the leds group. Install the package\n"
			 "(or 'sudo make install') and reboot, or run this command with sudo.";
	errno = error;
	fail("cannot open %s: %m%s", path, advice);
	return -1;
}

/* Explains the errno of a failed read or write, and returns false. */
bool strip_fail(const struct strip *strip)
{
	if (errno == ENODEV)
		return fail("%s has gone away; 'ledstrip list' shows what is left", strip->name);
	if (errno == ETIMEDOUT)
		return fail("%s does not respond; 'sudo dmesg' may say why", strip->name);
	return fail("%s: %m; 'sudo dmesg' may say why", strip->name);
}

/* Reads or writes @size bytes, however the kernel cuts them up. */
static bool transfer_all(const struct strip *strip, int fd, int mode, uint8_t *bytes, size_t size)
{
	while (size) {
		ssize_t length = mode == O_RDONLY ? read(fd, bytes, size) : write(fd, bytes, size);

		if (length <= 0)
			return !length || strip_fail(strip);
		bytes += length;
		size -= length;
	}
	return true;
}

static bool transfer_pixels(const struct strip *strip, int mode, const struct picture *picture,
			    size_t first, size_t count)
{
	int fd = open_or_advise(strip_path(strip, "frame"), mode);
	off_t offset = (strip->first + first) * picture->format;
	bool good;

	if (fd < 0)
		return false;
	good = (lseek(fd, offset, SEEK_SET) >= 0 || strip_fail(strip)) &&
	       transfer_all(strip, fd, mode, picture_pixel(picture, first),
			    count * picture->format);
	close(fd);
	return good;
}

/* Reads what the strip shows into a @picture of its size. */
bool strip_read_frame(const struct strip *strip, struct picture *picture)
{
	return transfer_pixels(strip, O_RDONLY, picture, 0, picture->pixels);
}

/* Writes only these pixels, so that what other programs set elsewhere stays. */
bool strip_write_pixels(const struct strip *strip, const struct picture *picture, size_t first,
			size_t count)
{
	return transfer_pixels(strip, O_WRONLY, picture, first, count);
}

/* Returns a descriptor of the strip's device, or -1. */
int strip_open(const struct strip *strip, int flags)
{
	return open_or_advise(strip_device(strip), O_WRONLY | flags);
}

/* Only a driver that knows the call refuses an empty range. */
bool strip_has_ioctls(int fd)
{
	unsigned int command = LEDSTRIP_IOC_READ_PIXELS;

	return !ioctl(fd, command, &(struct ledstrip_ioc_pixels){}) || errno != ENOTTY;
}

/* Sets errno to ENOTTY if the loaded driver is from before these ioctls. */
static bool call_driver(const struct strip *strip, int fd, unsigned int command,
			const struct picture *picture, unsigned int flags)
{
	struct ledstrip_ioc_pixels range = {
		.first = strip->first,
		.count = picture->pixels,
		.flags = flags,
		.intensity = (uintptr_t)picture->bytes,
		.brightness = (uintptr_t)picture->brightness,
	};

	return !ioctl(fd, command, &range) || strip_fail(strip);
}

static bool read_pixels(const struct strip *strip, int fd, struct picture *picture,
			unsigned int flags)
{
	if (call_driver(strip, fd, LEDSTRIP_IOC_READ_PIXELS, picture, flags))
		return true;
	if (errno != ENOTTY)
		return false;

	memset(picture->brightness, UINT8_MAX, picture->pixels);
	return strip_read_frame(strip, picture);
}

/* Reads the undimmed colours into a @picture of the strip's size, which has a brightness. */
bool strip_read_pixels(const struct strip *strip, int fd, struct picture *picture)
{
	return read_pixels(strip, fd, picture, 0);
}

/* Likewise, but a pixel that has a trigger of its own reads as brightness 0. */
bool strip_read_untriggered(const struct strip *strip, int fd, struct picture *picture)
{
	return read_pixels(strip, fd, picture, LEDSTRIP_PIXELS_SKIP_TRIGGERED);
}

static bool write_frame(const struct strip *strip, int fd, const struct picture *picture)
{
	if (strip_is_zone(strip))
		return strip_write_pixels(strip, picture, 0, picture->pixels);
	return transfer_all(strip, fd, O_WRONLY, picture->bytes, picture_size(picture));
}

static bool send_pixels(const struct strip *strip, int fd, const struct picture *picture,
			unsigned int flags)
{
	struct picture flat;
	bool good;

	/* As when a zone's LED is written, a status pixel in it carries on. */
	if (strip_is_zone(strip) && !strip->named_pixel)
		flags |= LEDSTRIP_PIXELS_SKIP_TRIGGERED;
	if (call_driver(strip, fd, LEDSTRIP_IOC_WRITE_PIXELS, picture, flags))
		return true;
	if (errno != ENOTTY)
		return false;
	if (!picture->brightness)
		return write_frame(strip, fd, picture);

	if (!picture_init(&flat, picture->pixels, picture->format))
		return false;
	picture_flatten(&flat, picture);
	good = write_frame(strip, fd, &flat);
	picture_free(&flat);
	return good;
}

/* Queues a frame, which is shown in its turn. If @fd does not block, errno may be EAGAIN. */
bool strip_send(const struct strip *strip, int fd, const struct picture *picture)
{
	if (!picture->brightness && !strip_is_zone(strip))
		return write_frame(strip, fd, picture);
	return send_pixels(strip, fd, picture, 0);
}

/* Writes a frame that takes no turn. The driver keeps trying until it or a later one is shown. */
bool strip_merge(const struct strip *strip, int fd, const struct picture *picture)
{
	return send_pixels(strip, fd, picture, LEDSTRIP_PIXELS_MERGE);
}

/* Returns once the strip shows what was written, or fails with the bus's error. */
bool strip_sync(const struct strip *strip, int fd)
{
	return !fsync(fd) || strip_fail(strip);
}

/* Like strip_sync(), and closes @fd in any case. */
bool strip_close(const struct strip *strip, int fd)
{
	bool shown = strip_sync(strip, fd);

	close(fd);
	return shown;
}
