// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding where a picture ends, without waiting for any byte that follows it. ffmpeg
 * cannot do that for a pipe: it sees the end of one picture when the next begins.
 * Each function here returns the length, or 0 if the bytes make no sense.
 */
#include <ctype.h>

#include "cli/must.h"
#include "media.h"
#include "split.h"

/* Browsers wait 0.1 s after a frame that has next to no delay of its own. */
#define USUAL_FPS	10

#define JPEG_MARKER	0xff
#define JPEG_RESTART	0xd0
#define JPEG_START	0xd8
#define JPEG_END	0xd9

#define BMP_USUAL_HEADER 40

#define GIF_EXTENSION	0x21
#define GIF_IMAGE	0x2c
#define GIF_END		0x3b
#define GIF_CONTROL	0xf9

/* Waits for a little-endian number. It is 0 if the input ends first. */
static uint32_t little_endian(struct input *input, uint64_t offset, size_t size)
{
	uint32_t value = 0;

	if (!input_wait(input, offset + size))
		return 0;
	while (size--)
		value = value << 8 | input->bytes[offset + size];
	return value;
}

static bool has_text(struct input *input, uint64_t offset, const char *text)
{
	return input_wait(input, offset + strlen(text)) &&
	       !memcmp(input->bytes + offset, text, strlen(text));
}

static void add_frame(struct piece *piece, double seconds)
{
	if (!(piece->frames & (piece->frames + 1)))
		piece->rates = resize(piece->rates, 2 * piece->frames + 1, sizeof(*piece->rates));
	piece->rates[piece->frames++] = seconds < 0.01 ? USUAL_FPS : 1 / seconds;
}

/* After the signature come chunks: a length, four letters, the data and a checksum. */
static uint64_t measure_png(struct input *input, struct piece *piece)
{
	uint64_t at = 8;

	for (; input_wait(input, at + 12); at += get_be(input->bytes + at, 4) + 12ULL) {
		for (int i = 4; i < 8; i++)
			if (!isalpha(input->bytes[at + i]))
				return 0;
		if (has_text(input, at + 4, "IEND"))
			return at + 12;
		if (has_text(input, at + 4, "fcTL") && input_wait(input, at + 32))
			add_frame(piece, (double)get_be(input->bytes + at + 28, 2) /
					 (get_be(input->bytes + at + 30, 2) ?: 100));
	}

	/* Some programs leave the last chunk out, so ffmpeg judges such a picture. */
	return input->ended && at == input->length ? at : 0;
}

/*
 * Segments are skipped by their length, since one may hold a thumbnail with an end
 * marker of its own. Some cameras leave that marker out, so ffmpeg judges such a picture.
 */
static uint64_t measure_jpeg(struct input *input, struct piece *piece)
{
	uint64_t at = 2;

	(void)piece;
	while (input_wait(input, at + 2)) {
		uint8_t code = input->bytes[at] == JPEG_MARKER ? input->bytes[at + 1] : 0;

		if (code == JPEG_END)
			return at + 2;
		if (code == JPEG_START)
			return at;
		if (code < 0xc0 || code == JPEG_MARKER || (code & ~7) == JPEG_RESTART)
			at++;
		else if (input_wait(input, at + 4))
			at += 2 + get_be(input->bytes + at + 2, 2);
		else
			return 0;
	}
	return input->ended && at <= input->length ? input->length : 0;
}

static uint64_t measure_bmp(struct input *input, struct piece *piece)
{
	uint64_t size = little_endian(input, 2, 4), start = little_endian(input, 10, 4);
	int32_t height = little_endian(input, 22, 4);
	uint64_t row_bits = (uint64_t)little_endian(input, 18, 4) * little_endian(input, 28, 2);
	bool plain = little_endian(input, 14, 4) == BMP_USUAL_HEADER &&
		     !little_endian(input, 30, 4);

	/* Programs get the size wrong in many ways, so rows that are not compressed are counted. */
	(void)piece;
	return size > start && !plain ? size : start + howmany(row_bits, 32) * 4 * llabs(height);
}

/* The header has the length. Its chunks are a name, a length, and data padded to an even size. */
static uint64_t measure_webp(struct input *input, struct piece *piece)
{
	uint64_t length = 8ULL + little_endian(input, 4, 4), at = 12;

	while (at + 24 <= length && input_wait(input, at + 24)) {
		if (has_text(input, at, "ANMF"))
			add_frame(piece, little_endian(input, at + 20, 3) / 1000.0);
		at += 8 + roundup((uint64_t)little_endian(input, at + 4, 4), 2);
	}
	return length;
}

static uint64_t measure_qoi(struct input *input, struct piece *piece)
{
	(void)piece;
	for (uint64_t at = 14; input_wait(input, at + 8); at++)
		if (!memcmp(input->bytes + at, "\0\0\0\0\0\0\0\1", 8))
			return at + 8;
	return 0;
}

/* Moves @at past spaces and comments, and returns the byte there. */
static int netpbm_skip(struct input *input, uint64_t *at)
{
	for (bool comment = false; ; ++*at) {
		int byte = input_byte(input, *at);

		comment = byte == '#' || (comment && byte != '\n' && byte != '\r');
		if (byte == EOF || (!comment && !isspace(byte)))
			return byte;
	}
}

/* Reads a number of up to @digits digits. Returns -1 if there is none. */
static int32_t netpbm_number(struct input *input, uint64_t *at, int digits)
{
	int32_t value = 0;

	if (!isdigit(netpbm_skip(input, at)))
		return -1;
	while (digits-- && isdigit(input_byte(input, *at)))
		value = value * 10 + input->bytes[(*at)++] - '0';
	return value;
}

/* PAM names its four numbers, and may have them in any order. */
static uint64_t measure_pam(struct input *input)
{
	static const char *const names[] = { "WIDTH", "HEIGHT", "DEPTH", "MAXVAL" };
	int32_t values[ARRAY_SIZE(names)] = {};
	uint64_t at = 2;

	while (isupper(netpbm_skip(input, &at)) && !has_text(input, at, "ENDHDR\n")) {
		for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
			if (has_text(input, at, names[i])) {
				at += strlen(names[i]);
				values[i] = netpbm_number(input, &at, 6);
			}
		}
		while (input_wait(input, at + 1) && input->bytes[at] != '\n')
			at++;
	}
	if (!has_text(input, at, "ENDHDR\n") || MIN(MIN(values[0], values[1]), values[2]) < 1)
		return 0;
	return at + 7 + (uint64_t)values[0] * values[1] * values[2] * (values[3] > 255 ? 2 : 1);
}

/* P1 to P3 are bits, greys and colours as text, and P4 to P6 the same as bytes. */
static uint64_t measure_netpbm(struct input *input, struct piece *piece)
{
	int type = input->bytes[1] - '0';
	int32_t width, height, most;
	uint64_t at = 2, samples;

	(void)piece;
	if (type == 7)
		return measure_pam(input);
	width = netpbm_number(input, &at, 9);
	height = netpbm_number(input, &at, 9);
	most = type % 3 == 1 ? 1 : netpbm_number(input, &at, 9);
	if (width < 1 || height < 1 || most < 1)
		return 0;

	samples = (uint64_t)width * height * (type % 3 ? 1 : 3);
	if (type == 4)
		return at + 1 + (uint64_t)howmany(width, 8) * height;
	if (type > 4)
		return at + 1 + samples * (most > 255 ? 2 : 1);
	while (samples--)
		if (netpbm_number(input, &at, type == 1 ? 1 : 9) < 0)
			return 0;
	return MIN(at + (type != 1), input->length);
}

/* The byte of flags at @offset says whether a palette follows, and how large it is. */
static uint64_t gif_palette(struct input *input, uint64_t offset)
{
	uint8_t flags = little_endian(input, offset, 1);

	return flags & 0x80 ? 6 << (flags & 7) : 0;
}

/* Returns the end of a list of blocks. Each begins with its length, and the last is empty. */
static uint64_t gif_blocks(struct input *input, uint64_t at)
{
	while (input_byte(input, at) > 0)
		at += 1 + input->bytes[at];
	return at + 1;
}

/* A GIF is cut into frames, so that play can keep their delays itself. */
static uint64_t measure_gif(struct input *input, struct piece *piece)
{
	bool first = !piece->in_gif;
	uint64_t at = first ? 13 + gif_palette(input, 10) : 0;
	unsigned int hundredths = 0;
	int block;

	while ((block = input_byte(input, at)) == GIF_EXTENSION) {
		if (input_byte(input, at + 1) == GIF_CONTROL)
			hundredths = little_endian(input, at + 4, 2);
		at = gif_blocks(input, at + 2);
	}

	piece->in_gif = block == GIF_IMAGE;
	piece->gif_end = block == GIF_END && !first;
	if (!piece->in_gif)
		return piece->gif_end ? at + 1 : 0;
	at = gif_blocks(input, at + 11 + gif_palette(input, at + 9));

	/* A GIF with one frame and no delay is a plain picture. */
	if (hundredths >= 2)
		piece->fps = 100.0 / hundredths;
	else if (!first || at >= input->length || input->bytes[at] != GIF_END)
		piece->fps = USUAL_FPS;
	return at;
}

static const struct splitter splitters[] = {
	{ MEDIA_PNG, "png", measure_png },
	{ MEDIA_JPEG, "mjpeg", measure_jpeg },
	{ MEDIA_GIF, "gif", measure_gif },
	{ MEDIA_WEBP, "webp", measure_webp },
	{ MEDIA_BMP, "bmp", measure_bmp },
	{ MEDIA_QOI, "qoi", measure_qoi },
	{ MEDIA_NETPBM, "ppm", measure_netpbm },
};

/* Returns NULL for video, for the rarer kinds of picture, and if @kind is NULL. */
const struct splitter *splitter_find(const char *kind)
{
	for (size_t i = 0; kind && i < ARRAY_SIZE(splitters); i++)
		if (!strcmp(kind, splitters[i].kind))
			return &splitters[i];
	return NULL;
}

void piece_clear(struct piece *piece)
{
	free(piece->rates);
	*piece = (struct piece){};
}

/* Waits until @input holds a whole piece. On entry, @piece describes the one before. */
void split(const struct splitter *splitter, struct input *input, struct piece *piece)
{
	bool in_gif = piece->in_gif;
	uint64_t length;

	piece_clear(piece);
	piece->in_gif = in_gif;
	length = splitter->measure(input, piece);
	piece->length = input_wait(input, length) ? length : 0;
}
