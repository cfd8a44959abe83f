// SPDX-License-Identifier: GPL-2.0-only
/* The frames of an input, whether it holds them raw, as pictures or as a video. */
#include <ctype.h>
#include <sys/mman.h>
#include <unistd.h>

#include "media.h"
#include "reader.h"

/* A pipe sets its own pace, but a file of raw frames or of several pictures has none. */
#define RAW_FPS		30
#define PICTURES_FPS	25

#define RAW_HINT "\nIf these really are raw frames, say so with --format."

static bool is_stopped(const struct reader *reader)
{
	return reader->input.stopped || reader->decoder.frames.stopped;
}

static noreturn void fail_size(const struct reader *reader, const char *what, long long bytes)
{
	errx(EXIT_FAILURE, "%s %s %lld bytes, but a frame of %zu %s pixels is %zu\n"
	     "Frames are raw bytes with no header, as from 'ffmpeg ... -f rawvideo -pix_fmt rgb24'.\n"
	     "Give their size with --matrix WxH and their channels with --format rgb, rgbw or rgbwa.",
	     reader->input.name, what, bytes, reader->frame.pixels,
	     format_name(reader->frame.format), picture_size(&reader->frame));
}

/* Returns the kind of what comes next, or NULL if @enough bytes show none. */
static const char *identify(struct input *input, size_t enough)
{
	const char *kind;

	do
		kind = media_kind(input->bytes, MIN(input->length, MEDIA_MOST_BYTES));
	while (!kind && input->length < enough && input_wait(input, input->length + 1));
	return kind;
}

static bool next_raw_frame(struct reader *reader)
{
	struct input *input = &reader->input;
	size_t size = picture_size(&reader->frame);

	if (input_wait(input, size)) {
		memcpy(reader->frame.bytes, input->bytes, size);
		input_drop(input, size);
		reader->fps = reader->is_file ? RAW_FPS : 0;
		return true;
	}
	if (!input->stopped && input->length)
		fail_size(reader, "ends with a piece of", input->length);
	if (!input->stopped && !reader->frames)
		fail_size(reader, "has", 0);
	return false;
}

/* A pipe that has shown something carries on, so that one bad picture does not end a slide show. */
static void reject(struct reader *reader, const char *why, const char *hint)
{
	warnx("%s the %s in %s%s", why, reader->kind, reader->input.name, hint);
	if (reader->is_file || !reader->frames)
		exit(EXIT_FAILURE);
	piece_clear(&reader->piece);
	reader->failed = true;
}

/* ffmpeg would loop for ever over a file that gives no frame, so one frame is tried first. */
static void start_file(struct reader *reader, int fd, bool loop)
{
	decoder_start_file(&reader->decoder, reader->kind, fd, false);
	if (loop && decoder_read(&reader->decoder, &reader->frame)) {
		decoder_stop(&reader->decoder);
		decoder_start_file(&reader->decoder, reader->kind, fd, true);
	}
}

static bool next_video_frame(struct reader *reader)
{
	const char *hint = reader->is_file ? RAW_HINT :
			   "; some kinds need a file, not a pipe" RAW_HINT;
	bool good;

	if (decoder_read(&reader->decoder, &reader->frame))
		return true;
	if (is_stopped(reader))
		return false;

	/* Errors in a broadcast are excused, since it may be joined between two key frames. */
	good = decoder_finish(&reader->decoder, !media_is_broadcast(reader->kind));
	if (reader->loop && reader->frames)
		errx(EXIT_FAILURE, "ffmpeg cannot repeat the %s in %s; convert it to MP4",
		     reader->kind, reader->input.name);
	if (!good)
		reject(reader, "ffmpeg cannot decode", reader->frames ? "; it is damaged" : hint);
	return false;
}

/*
 * ffmpeg reads an animated PNG or WebP like a video, from a file in memory. Play keeps
 * the delays itself, since ffmpeg 5 can lose the last one of each loop.
 */
static void start_animation(struct reader *reader)
{
	ssize_t length = reader->piece.length;
	int fd = memfd_create("animation", MFD_CLOEXEC);

	if (fd < 0 || write(fd, reader->input.bytes, length) != length)
		err(EXIT_FAILURE, "cannot keep the %s of %s in memory", reader->kind,
		    reader->input.name);
	decoder_stop(&reader->decoder);
	start_file(reader, fd, reader->loop && !reader->frames);
	reader->shown = 0;
	close(fd);
}

static bool next_animation_frame(struct reader *reader)
{
	struct piece *piece = &reader->piece;
	const char *hint = "";

	if (decoder_read(&reader->decoder, &reader->frame)) {
		reader->fps = piece->rates[reader->shown++ % piece->frames];
		return true;
	}
	if (is_stopped(reader))
		return false;

	if (!strcmp(reader->kind, MEDIA_WEBP))
		hint = "\nIt is animated, which ffmpeg 9 can read but ffmpeg 7 and older cannot.";
	if (!decoder_finish(&reader->decoder, true) || reader->shown < piece->frames)
		reject(reader, "ffmpeg cannot decode", hint);
	return false;
}

/*
 * Skips to the next picture, which may be of another kind. Cameras put data of their own
 * behind a photo, and Netpbm's short signature would turn up in that by chance.
 */
static bool find_picture(struct reader *reader)
{
	struct input *input = &reader->input;
	bool skipping = false;

	for (; input_wait(input, 1); input_drop(input, 1)) {
		const struct splitter *found;

		/* Some programs leave a zero between the blocks of a GIF, too. */
		if (reader->piece.in_gif && *input->bytes)
			return true;
		if (!*input->bytes || isspace(*input->bytes))
			continue;

		found = splitter_find(identify(input, MEDIA_LEAST_BYTES));
		if (found && (!skipping || found == reader->splitter ||
			      strcmp(found->kind, MEDIA_NETPBM))) {
			reader->splitter = found;
			reader->kind = found->kind;
			return true;
		}
		if (!reader->warned && !reader->failed && !input->stopped)
			warnx("skipping what follows a %s in %s, up to the next picture",
			      reader->kind, input->name);
		reader->warned = true;
		skipping = true;
	}
	return false;
}

static bool decode_picture(struct reader *reader)
{
	struct decoder *decoder = &reader->decoder;

	if (decoder->codec != reader->splitter->codec) {
		decoder_stop(decoder);
		decoder_start_pictures(decoder, reader->kind, reader->splitter->codec);
	}
	reader->fps = reader->piece.fps ?: reader->is_file ? PICTURES_FPS : 0;
	if (decoder_convert(decoder, reader->input.bytes, reader->piece.length, &reader->frame))
		return true;
	if (!is_stopped(reader)) {
		decoder_finish(decoder, true);
		reject(reader, "ffmpeg cannot decode", reader->frames ? "" : RAW_HINT);
	}
	return false;
}

/* Uses up the piece at the start of the input. Returns true if that gave a frame. */
static bool take_piece(struct reader *reader)
{
	struct piece *piece = &reader->piece;
	bool decoded = false;
	size_t length;

	split(reader->splitter, &reader->input, piece);
	if (is_stopped(reader))
		return false;

	length = piece->length;
	if (!length)
		reject(reader, "cannot decode", "; it is damaged, cut short or over 256 MiB");
	else if (piece->frames)
		start_animation(reader);
	else if (!piece->gif_end)
		decoded = decode_picture(reader);
	input_drop(&reader->input, length ?: 1);
	return decoded;
}

static bool next_picture(struct reader *reader)
{
	do {
		if (reader->piece.frames && next_animation_frame(reader))
			return true;
		if (is_stopped(reader) || !find_picture(reader))
			return false;
	} while (!take_piece(reader));
	return true;
}

/* Looks at the start of the input, unless the user has said that it is @raw. */
void reader_start(struct reader *reader, bool raw)
{
	struct input *input = &reader->input;
	size_t size = picture_size(&reader->frame);

	/* This never waits for more than a frame, since a pipe may send no more. */
	if (!raw)
		reader->kind = identify(input, MIN(MEDIA_LEAST_BYTES, size));
	if (!reader->kind) {
		if (reader->is_file && reader->file_size % size && !input->stopped)
			fail_size(reader, "has", reader->file_size);
		return;
	}

	/* A picture fits where the raw frame would have been. */
	reader->frame.format = FORMAT_RGB;
	reader->splitter = splitter_find(reader->kind);
	reader->decoder.paced &= !reader->splitter;
	if (!reader->splitter && reader->is_file)
		start_file(reader, input->fd, reader->loop);
	else if (!reader->splitter)
		decoder_start_pipe(&reader->decoder, reader->kind, input);
}

static bool next_frame(struct reader *reader)
{
	if (!reader->kind)
		return next_raw_frame(reader);
	return reader->splitter ? next_picture(reader) : next_video_frame(reader);
}

/* Waits for the next frame. Returns false at the end, or if play is stopped. */
bool reader_next(struct reader *reader)
{
	bool found = next_frame(reader);

	if (!found && !is_stopped(reader)) {
		if (!reader->frames)
			errx(EXIT_FAILURE, "ffmpeg found no picture in %s", reader->input.name);
		piece_clear(&reader->piece);
		found = reader->loop && input_rewind(&reader->input) && next_frame(reader);
	}
	reader->frames += found;
	return found;
}

void reader_close(struct reader *reader)
{
	decoder_stop(&reader->decoder);
	input_close(&reader->input);
	piece_clear(&reader->piece);
	picture_free(&reader->frame);
}
