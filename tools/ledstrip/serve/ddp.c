// SPDX-License-Identifier: GPL-2.0-only
/* The Distributed Display Protocol. */
#include <stdio.h>
#include <string.h>

#include "ddp.h"

/* The offsets of the header's fields. If DDP_FLAG_TIMECODE is set, a timecode follows them. */
#define DDP_FLAGS		0
#define DDP_SEQUENCE		1
#define DDP_TYPE		2
#define DDP_ID			3
#define DDP_OFFSET		4
#define DDP_LENGTH		8
#define DDP_HEADER_SIZE		10
#define DDP_TIMECODE_SIZE	4

#define DDP_FLAG_PUSH		0x01
#define DDP_FLAG_QUERY		0x02
#define DDP_FLAG_REPLY		0x04
#define DDP_FLAG_STORAGE	0x08
#define DDP_FLAG_TIMECODE	0x10
#define DDP_VERSION_1		0x40
#define DDP_SEQUENCE_MASK	0x0f

#define DDP_TYPE_CUSTOM		0x80
#define DDP_DEPTH_MASK		0x07
#define DDP_DEPTH_16		4
#define DDP_KIND_RGB		1
#define DDP_KIND_HSL		2
#define DDP_KIND_RGBW		3
#define DDP_KIND_GREY		4

#define DDP_ID_CONTROL		246
#define DDP_ID_CONFIG		250
#define DDP_ID_STATUS		251

/* After this many frames in a row without the push flag, stop waiting for it. */
#define DDP_PUSH_WAIT_FRAMES		3

/*
 * Few senders fill the type in as specified. OpenRGB puts 1 for 8-bit RGB,
 * xLights puts 0, and Hyperion sets the custom bit. The depth is unreliable,
 * because the code for a 16-bit channel meant a 24-bit pixel in an earlier
 * specification. So only the kind (RGB, RGBW and so on) is trusted.
 */
static bool ddp_format(const struct ddp *ddp, uint8_t type, enum format *format)
{
	unsigned int kind = type >> 3 & 7;

	if (kind == DDP_KIND_RGB || kind == DDP_KIND_RGBW) {
		*format = kind == DDP_KIND_RGBW ? FORMAT_RGBW : FORMAT_RGB;
		return true;
	}
	*format = ddp->receiver.format;
	return type & DDP_TYPE_CUSTOM || (kind != DDP_KIND_HSL && kind != DDP_KIND_GREY);
}

/* Shows only new data, so that a push broadcast for other displays does not repaint this one. */
static void ddp_show(struct ddp *ddp)
{
	if (!ddp->changed)
		return;
	ddp->changed = false;
	receiver_show(&ddp->receiver);
}

/* Returns true if data is waiting to be shown, and the sender is not expected to push it. */
bool ddp_is_pending(const struct ddp *ddp)
{
	return ddp->changed && !ddp->push_wait;
}

/* Shows what has arrived as a complete frame, unless the sender is expected to push it. */
void ddp_flush(struct ddp *ddp)
{
	if (ddp->push_wait)
		return;
	ddp->last_end = ddp->frame.end;
	ddp_show(ddp);
}

/* Drops the picture, and with it any data that still waits to be shown. */
void ddp_clear(struct ddp *ddp)
{
	receiver_clear(&ddp->receiver);
	ddp->changed = false;
}

/* Forgets where frames end and whether they are pushed, since the next sender may differ. */
void ddp_reset_tracking(struct ddp *ddp)
{
	ddp->push_wait = 0;
	ddp->last_end = 0;
	ddp->frame = (struct ddp_span){};
}

/*
 * Some senders never push, such as older LedFx with a multiple of 480 pixels.
 * For them, a packet at the frame's first offset starts the next frame. The
 * exception is a repeat of the previous packet, with the same sequence number,
 * which some senders add for redundancy.
 */
static void ddp_track_frame(struct ddp *ddp, struct ddp_span span, uint8_t sequence)
{
	bool copy = sequence && sequence == ddp->last_sequence && span.start == ddp->last_start;

	ddp->last_sequence = sequence;
	ddp->last_start = span.start;
	if (!ddp->frame.end) {
		ddp->frame = span;
	} else if (span.start == ddp->frame.start && !copy) {
		ddp->push_wait -= !!ddp->push_wait;
		ddp_flush(ddp);
		ddp->frame = span;
	} else {
		ddp->frame.start = MIN(ddp->frame.start, span.start);
		ddp->frame.end = MAX(ddp->frame.end, span.end);
	}
}

static enum verdict ddp_write(struct ddp *ddp, const uint8_t *header, const uint8_t *data,
			      size_t length)
{
	struct picture *picture = &ddp->receiver.picture;
	bool push = header[DDP_FLAGS] & DDP_FLAG_PUSH;
	struct ddp_span span, used;
	enum format format;

	if (!ddp_format(ddp, header[DDP_TYPE], &format))
		return VERDICT_UNSUPPORTED;
	ddp->saw_16_bit |= (header[DDP_TYPE] & (DDP_TYPE_CUSTOM | DDP_DEPTH_MASK)) == DDP_DEPTH_16;
	span.start = get_be(header + DDP_OFFSET, 4);
	span.end = span.start + length;
	used.start = MAX(span.start, ddp->origin);
	used.end = MIN(span.end, ddp->origin + picture->pixels * format);

	/* Extra data is common. It is an error only if no packet of the frame reached the strip. */
	if (used.start >= used.end && push && !ddp->changed)
		return VERDICT_OUT_OF_RANGE;

	if (!push)
		ddp_track_frame(ddp, span, header[DDP_SEQUENCE] & DDP_SEQUENCE_MASK);
	if (used.start < used.end) {
		receiver_write(&ddp->receiver, format, used.start - ddp->origin,
			       data + (used.start - span.start), used.end - used.start);
		ddp->changed = true;
	}
	if (span.end == ddp->last_end)
		ddp_show(ddp);
	return used.start == span.start && used.end == span.end ? VERDICT_ACCEPTED :
								  VERDICT_CLIPPED;
}

static enum verdict ddp_parse(struct ddp *ddp, const uint8_t *packet, size_t size)
{
	size_t header_size = DDP_HEADER_SIZE, length;
	enum verdict verdict;
	uint8_t flags, id;

	if (size < DDP_HEADER_SIZE)
		return VERDICT_SHORT;
	flags = packet[DDP_FLAGS];
	id = packet[DDP_ID];

	/* WLED accepts any version and ID, and scripts rely on that, so accept them too. */
	if (flags & (DDP_FLAG_QUERY | DDP_FLAG_REPLY))
		return VERDICT_IGNORED;
	if (flags & DDP_FLAG_STORAGE || id == DDP_ID_CONTROL || id == DDP_ID_CONFIG ||
	    id == DDP_ID_STATUS)
		return VERDICT_UNSUPPORTED;

	/* Skip the timecode, because our clock is not synchronised with the sender's. */
	if (flags & DDP_FLAG_TIMECODE)
		header_size += DDP_TIMECODE_SIZE;

	length = get_be(packet + DDP_LENGTH, 2);
	if (size < header_size + length)
		return VERDICT_SHORT;
	verdict = length ? ddp_write(ddp, packet, packet + header_size, length) : VERDICT_ACCEPTED;
	if (!verdict_is_used(verdict))
		return verdict;

	if (flags & DDP_FLAG_PUSH) {
		ddp_reset_tracking(ddp);
		ddp->push_wait = DDP_PUSH_WAIT_FRAMES;
		ddp_show(ddp);
	}
	return size > header_size + length ? VERDICT_OVERSIZED : verdict;
}

/* Returns the length of the JSON. A name that would not fit into the packet is cut short. */
static size_t ddp_status(const char *name, char *text, size_t room)
{
	size_t length = sprintf(text, "{\"status\":{\"man\":\"Linux\",\"mod\":\"ledstrip\",");

	length += sprintf(text + length, "\"ver\":\"" VERSION "\",\"name\":\"");
	for (; *name && length + sizeof("\\u0000\"}}") <= room; name++) {
		if ((uint8_t)*name < ' ' || *name == '"' || *name == '\\')
			length += sprintf(text + length, "\\u%04x", *name);
		else
			text[length++] = *name;
	}
	return length + sprintf(text + length, "\"}}");
}

/* Answers the status and configuration queries of discovery. Others get an empty reply. */
static size_t ddp_answer(const struct ddp *ddp, const uint8_t *query, uint8_t *reply)
{
	char *text = (char *)reply + DDP_HEADER_SIZE;
	size_t room = DDP_REPLY_MAX - DDP_HEADER_SIZE, length = 0;

	if (query[DDP_ID] == DDP_ID_STATUS)
		length = ddp_status(ddp->receiver.name, text, room);
	if (query[DDP_ID] == DDP_ID_CONFIG)
		length = snprintf(text, room,
				  "{\"config\":{\"ports\":[{\"port\":0,\"ts\":0,\"l\":%zu,\"ss\":0}]}}",
				  ddp->receiver.picture.pixels);

	memset(reply, 0, DDP_HEADER_SIZE);
	reply[DDP_FLAGS] = DDP_VERSION_1 | DDP_FLAG_REPLY | DDP_FLAG_PUSH;
	reply[DDP_ID] = query[DDP_ID];
	put_be(reply + DDP_LENGTH, 2, length);
	return DDP_HEADER_SIZE + length;
}

/* Handles one datagram. Returns the size of the reply to send back, or 0. */
size_t ddp_receive(struct ddp *ddp, const uint8_t *packet, size_t size, uint8_t *reply)
{
	enum verdict verdict = ddp_parse(ddp, packet, size);

	ddp->receiver.judge(&ddp->receiver, verdict);
	if (verdict == VERDICT_IGNORED && !(packet[DDP_FLAGS] & DDP_FLAG_REPLY))
		return ddp_answer(ddp, packet, reply);
	return 0;
}
