// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling pictures and video from raw frames, by their first bytes. Any bytes can
 * be pixels, so a short signature counts only together with what follows it.
 */
#include <ctype.h>
#include <string.h>

#include "media.h"

#define TS_PACKET 188

#define SIGNATURE(kind, bytes) { kind, bytes, sizeof(bytes) - 1 }

/* A question mark stands for any byte. */
static const struct {
	const char *kind;
	const char *bytes;
	size_t length;
} signatures[] = {
	SIGNATURE(MEDIA_PNG, "\x89PNG\r\n"),
	SIGNATURE(MEDIA_GIF, "GIF87a"),
	SIGNATURE(MEDIA_GIF, "GIF89a"),
	SIGNATURE(MEDIA_WEBP, "RIFF????WEBP"),
	SIGNATURE("AVI", "RIFF????AVI "),
	SIGNATURE("TIFF", "II*\0"),
	SIGNATURE("TIFF", "MM\0*"),
	SIGNATURE(MEDIA_QOI, "qoif\0"),
	SIGNATURE("JPEG 2000", "\0\0\0\fjP  "),
	SIGNATURE("JPEG XL", "\0\0\0\fJXL "),
	SIGNATURE("Photoshop", "8BPS\0"),
	SIGNATURE("OpenEXR", "v/1\x01"),
	SIGNATURE("SVG", "<svg"),
	SIGNATURE("SVG", "<?xml "),
	SIGNATURE("DPX", "SDPX????V"),
	SIGNATURE("DPX", "XPDS????V"),
	SIGNATURE("PCX", "\x0a\5\1\x08\0\0\0\0"),
	SIGNATURE("SGI", "\1\xda??\0\3????\0"),
	SIGNATURE("Sun raster", "\x59\xa6\x6a\x95\0"),
	SIGNATURE("XBM", "#define "),
	SIGNATURE("XPM", "/* XPM */"),
	SIGNATURE("icon", "\0\0\1\0?\0???\0\1\0 \0"),
	SIGNATURE("icon", "\0\0\1\0?\0???\0\1\0\x18\0"),
	SIGNATURE("MP4", "????ftyp"),
	SIGNATURE("QuickTime", "????moov"),
	SIGNATURE("QuickTime", "????mdat"),
	SIGNATURE("QuickTime", "????wide"),
	SIGNATURE("Matroska", "\x1a\x45\xdf\xa3"),
	SIGNATURE("Ogg", "OggS\0"),
	SIGNATURE("FLV", "FLV\1"),
	SIGNATURE("ASF", "\x30\x26\xb2\x75\x8e\x66"),
	SIGNATURE("YUV4MPEG", "YUV4MPEG2"),
	SIGNATURE("IVF", "DKIF\0"),
	SIGNATURE("NUT", "nut/multimedia"),
	SIGNATURE("MXF", "\x06\x0e\x2b\x34\x02\x05"),
	SIGNATURE("MPEG", "\0\0\1\xba\x21"),
	SIGNATURE("MPEG", "\0\0\1\xba\x44"),
	SIGNATURE("MPEG", "\0\0\1\xb3????\xff\xff"),
	SIGNATURE(MEDIA_TS, "G@\0?\0\0\xb0"),
	SIGNATURE(MEDIA_TS, "G@\x11?\0\x42\xf0"),
	SIGNATURE(MEDIA_TS, "????G@\0?\0\0\xb0"),	/* A camcorder's, with time stamps. */
	SIGNATURE(MEDIA_TS, "????G@\x11?\0\x42\xf0"),
	SIGNATURE("H.265", "\0\0\0\1\x40\1\x0c"),
};

static bool matches(const uint8_t *head, size_t length, const char *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (i >= length || (bytes[i] != '?' && head[i] != (uint8_t)bytes[i]))
			return false;
	return true;
}

/* The start of an image, and a first segment whose length could be true. */
static bool is_jpeg(const uint8_t *head, size_t length)
{
	if (length < 11 || !matches(head, length, "\xff\xd8\xff", 3))
		return false;
	if ((head[3] & 0xf0) == 0xe0)
		return isalpha(head[6]) && isalpha(head[7]) && isalpha(head[8]);
	return (head[3] == 0xdb || head[3] == 0xc0 || head[3] == 0xc4 || head[3] == 0xfe) &&
	       head[4] < 4;
}

/* After "BM" and the size come four zeros, and two small numbers of 32 bits. */
static bool is_bmp(const uint8_t *head, size_t length)
{
	return matches(head, length, "BM????\0\0\0\0??\0\0?\0", 16) && head[14] >= 12;
}

static bool is_netpbm(const uint8_t *head, size_t length)
{
	return length >= 5 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' &&
	       isspace(head[2]) && (isdigit(head[3]) || memchr("\n #W", head[3], 4)) &&
	       (isprint(head[4]) || isspace(head[4]));
}

/* A start code, and then a sequence header with a usual profile, or a delimiter. */
static bool is_h264(const uint8_t *head, size_t length)
{
	if (length < 9 || !matches(head, length, "\0\0\0\1", 4))
		return false;
	if (head[4] == 0x09)
		return (head[5] & 0x1f) == 0x10 && !head[6] && !head[7];
	return (head[4] & 0x9f) == 0x07 && memchr("\x42\x4d\x64\x6e\x7a\xf4", head[5], 6) &&
	       !(head[6] & 3) && head[7] >= 9 && head[7] <= 62;
}

/* A piece of a longer stream has no header, only the G that begins each packet. */
static bool is_transport_stream(const uint8_t *head, size_t length)
{
	size_t others = 0;

	for (size_t i = 0; i < length; i++) {
		if (i % TS_PACKET)
			others += head[i] == 'G';
		else if (head[i] != 'G')
			return false;
	}
	return length > 4 * TS_PACKET && others < length / 32;
}

/* These kinds have no beginning, so a player may join them anywhere. */
bool media_is_broadcast(const char *kind)
{
	return !strcmp(kind, MEDIA_TS) || !strcmp(kind, "MPEG") || !strncmp(kind, "H.26", 4);
}

/* Returns the name of the file's kind, or NULL for raw frames. */
const char *media_kind(const uint8_t *head, size_t length)
{
	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++)
		if (matches(head, length, signatures[i].bytes, signatures[i].length))
			return signatures[i].kind;
	if (is_jpeg(head, length))
		return MEDIA_JPEG;
	if (is_bmp(head, length))
		return MEDIA_BMP;
	if (is_netpbm(head, length))
		return MEDIA_NETPBM;
	if (is_h264(head, length))
		return "H.264";
	return is_transport_stream(head, length) ? MEDIA_TS : NULL;
}
