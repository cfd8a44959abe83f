/* SPDX-License-Identifier: GPL-2.0-only */
/* ffmpeg, run to turn pictures or a video into raw frames. */
#ifndef LEDSTRIP_DECODER_H
#define LEDSTRIP_DECODER_H

#include "input.h"
#include "lib/layout.h"

enum fit {
	FIT_STRETCH = 1,
	FIT_CONTAIN,
	FIT_COVER,
};

/**
 * struct decoder - how to decode, and the processes that do it
 * @name: the input's, for messages
 * @source: ends a wait when another source takes over
 * @size: the size of a frame
 * @fit: what to do with a picture of another shape; 0 stretches it
 * @paced: a video's frames come at its own rate, and not as fast as they are read
 * @ffmpeg: its process, or 0 while it is not running
 * @feeder: the process that passes a pipe on to ffmpeg, or 0
 * @codec: what ffmpeg expects from decoder_convert(); NULL for a video
 * @pictures: the socket that decoder_convert() writes to
 * @sent: how many pictures it has written
 * @frames: what comes out of ffmpeg
 * @log: a file in memory, which holds the first of its messages
 */
struct decoder {
	const char *name;
	struct source *source;
	struct size size;
	enum fit fit;
	bool paced;
	pid_t ffmpeg;
	pid_t feeder;
	const char *codec;
	int pictures;
	uint64_t sent;
	struct input frames;
	int log;
};

void decoder_start_file(struct decoder *decoder, const char *kind, int fd, bool loop);
void decoder_start_pipe(struct decoder *decoder, const char *kind, const struct input *input);
void decoder_start_pictures(struct decoder *decoder, const char *kind, const char *codec);
bool decoder_read(struct decoder *decoder, struct picture *frame);
bool decoder_convert(struct decoder *decoder, const uint8_t *bytes, size_t length,
		     struct picture *frame);
bool decoder_finish(struct decoder *decoder, bool strict);
void decoder_stop(struct decoder *decoder);

#endif
