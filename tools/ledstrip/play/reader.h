/* SPDX-License-Identifier: GPL-2.0-only */
/* The frames of an input, whether it holds them raw, as pictures or as a video. */
#ifndef LEDSTRIP_READER_H
#define LEDSTRIP_READER_H

#include "decoder.h"
#include "split.h"

/**
 * struct reader - what to read, and how far it has been read
 * @input: the file or pipe
 * @is_file: it is a regular file
 * @file_size: its size, if so
 * @loop: start the file again at its end
 * @decoder: for everything but raw frames
 * @frame: the newest frame; at first, an empty one in the format of raw frames
 * @fps: how soon the next frame should follow, as a rate; 0 if as soon as it comes
 * @kind: of the video or the latest picture; NULL for raw frames
 * @splitter: for the latest picture; NULL for a video and for raw frames
 * @piece: the latest picture
 * @shown: how many frames of @piece have been read, if it is an animation
 * @frames: how many have been read
 * @warned: bytes between pictures have been reported
 * @failed: a picture has been reported and left out
 */
struct reader {
	struct input input;
	bool is_file;
	off_t file_size;
	bool loop;
	struct decoder decoder;
	struct picture frame;
	double fps;
	const char *kind;
	const struct splitter *splitter;
	struct piece piece;
	uint64_t shown;
	uint64_t frames;
	bool warned;
	bool failed;
};

void reader_start(struct reader *reader, bool raw);
bool reader_next(struct reader *reader);
void reader_close(struct reader *reader);

#endif
