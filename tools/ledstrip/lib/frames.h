/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a strip's picture, and sending frames to it. */
#ifndef LEDSTRIP_FRAMES_H
#define LEDSTRIP_FRAMES_H

#include "strip.h"

bool strip_fail(const struct strip *strip);

bool strip_read_frame(const struct strip *strip, struct picture *picture);
bool strip_write_pixels(const struct strip *strip, const struct picture *picture, size_t first,
			size_t count);

int strip_open(const struct strip *strip, int flags);
bool strip_has_ioctls(int fd);
bool strip_read_pixels(const struct strip *strip, int fd, struct picture *picture);
bool strip_read_untriggered(const struct strip *strip, int fd, struct picture *picture);
bool strip_send(const struct strip *strip, int fd, const struct picture *picture);
bool strip_merge(const struct strip *strip, int fd, const struct picture *picture);
bool strip_sync(const struct strip *strip, int fd);
bool strip_close(const struct strip *strip, int fd);

#endif
