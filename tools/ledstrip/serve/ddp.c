// SPDX-License-Identifier: GPL-2.0-only
/* The Distributed Display Protocol. */
#include <stdio.h>
#include <string.h>

#include "ddp.h"

/* Where the header's fields are. A timecode, if flagged, follows them. */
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

/* Frames in a row without a push, after which none is waited for. */
#define DDP_PUSH_WAIT_FRAMES		3

/*
 * Few senders fill the type in as specified. OpenRGB puts 1 for 8-bit RGB,
 * xLights puts 0, and Hyperion sets the custom bit. The depth says nothing: the
 * code for a 16-bit channel was that of a 24-bit pixel in an earlier
 * specification. So only the kind is trusted.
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

/* Without news nothing is shown: a push broadcast for other displays must not repaint this one. */
static void ddp_show(struct ddp *ddp)
{
	if (!ddp->changed)
		return;
	ddp->changed = false;
	ddp->receiver.show(&ddp->receiver);
}

/* Tells whether there is data that no push is expected for. */
bool ddp_is_pending(const struct ddp *ddp)
{
	return ddp->changed && !ddp->push_wait;
}

/* Takes what has arrived for a whole frame, unless the sender pushes. */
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
	picture_clear(&ddp->receiver.picture);
	ddp->changed = false;
}

/* What comes next may be from a sender with other habits. */
void ddp_reset_tracking(struct ddp *ddp)
{
	ddp->push_wait = 0;
	ddp->last_end = 0;
	ddp->frame = (struct ddp_span){};
}

/*
 * Some senders never push, such as older LedFx with a multiple of 480 pixels.
 * Their frame is over when a packet starts where it did, unless that packet is
 * a copy of the last, sent for redundancy under the same sequence number.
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

	/* Surplus is usual, but here the whole frame has missed the strip. */
	if (used.start >= used.end && push && !ddp->changed)
		return VERDICT_OUT_OF_RANGE;

	if (!push)
		ddp_track_frame(ddp, span, header[DDP_SEQUENCE] & DDP_SEQUENCE_MASK);
	if (used.start < used.end) {
		picture_import(picture, format, used.start - ddp->origin,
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

	/* Scripts that were only tried on WLED may give any version, and any ID. */
	if (flags & (DDP_FLAG_QUERY | DDP_FLAG_REPLY))
		return VERDICT_IGNORED;
	if (flags & DDP_FLAG_STORAGE || id == DDP_ID_CONTROL || id == DDP_ID_CONFIG ||
	    id == DDP_ID_STATUS)
		return VERDICT_UNSUPPORTED;

	/* The time is not waited for, since nothing keeps the two clocks in step. */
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

/* Senders find displays by their status and configuration. Other queries get an empty reply. */
static size_t ddp_answer(const struct ddp *ddp, const uint8_t *query, uint8_t *reply)
{
	char *text = (char *)reply + DDP_HEADER_SIZE;
	size_t room = DDP_REPLY_MAX - DDP_HEADER_SIZE, length = 0;

	if (query[DDP_ID] == DDP_ID_STATUS)
		length = snprintf(text, room,
				  "{\"status\":{\"man\":\"Linux\",\"mod\":\"ledstrip\"}}");
	if (query[DDP_ID] == DDP_ID_CONFIG)
		length = snprintf(text, room,
				  "{\"config\":{\"ports\":[{\"port\":0,\"ts\":0,\"l\":%zu,\"ss\":0}]}}",
				  ddp->receiver.picture.pixels);

	memset(reply, 0, DDP_HEADER_SIZE);
	reply[DDP_FLAGS] = DDP_VERSION_1 | DDP_FLAG_REPLY | DDP_FLAG_PUSH;
	reply[DDP_ID] = query[DDP_ID];
	reply[DDP_LENGTH + 1] = length;
	return DDP_HEADER_SIZE + length;
}

/* Takes one datagram. Returns the size of the reply to send back, or 0. */
size_t ddp_receive(struct ddp *ddp, const uint8_t *packet, size_t size, uint8_t *reply)
{
	enum verdict verdict = ddp_parse(ddp, packet, size);

	ddp->receiver.judge(&ddp->receiver, verdict);
	if (verdict == VERDICT_IGNORED && !(packet[DDP_FLAGS] & DDP_FLAG_REPLY))
		return ddp_answer(ddp, packet, reply);
	return 0;
}
