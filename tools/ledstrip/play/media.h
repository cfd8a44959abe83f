/* SPDX-License-Identifier: GPL-2.0-only */
/* Telling pictures and video from raw frames, by their first bytes. */
#ifndef LEDSTRIP_MEDIA_H
#define LEDSTRIP_MEDIA_H

#include "lib/util.h"

/* Most kinds show within the first of these, and all within the second. */
#define MEDIA_LEAST_BYTES	16
#define MEDIA_MOST_BYTES	1024

/* The kinds that other files treat in a way of their own. */
#define MEDIA_BMP	"BMP"
#define MEDIA_GIF	"GIF"
#define MEDIA_JPEG	"JPEG"
#define MEDIA_NETPBM	"Netpbm"
#define MEDIA_PNG	"PNG"
#define MEDIA_QOI	"QOI"
#define MEDIA_TS	"MPEG-TS"
#define MEDIA_WEBP	"WebP"

const char *media_kind(const uint8_t *head, size_t length);
bool media_is_broadcast(const char *kind);

#endif
