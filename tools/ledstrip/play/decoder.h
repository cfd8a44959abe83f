/* SPDX-License-Identifier: GPL-2.0-only */
/* ffmpeg, run to turn a picture or a video into raw frames. */
#ifndef LEDSTRIP_DECODER_H
#define LEDSTRIP_DECODER_H

#include "lib/layout.h"

/**
 * struct decoder - what to decode, and the processes that do it
 * @path: for messages
 * @kind: from media_kind()
 * @input: a file or a pipe
 * @head: what was already read from a pipe; NULL for a file
 * @head_length: the length of @head
 * @size: the size of a frame
 * @paced: frames come at the video's own rate, and not as fast as they are read
 * @loop: start the file again at its end
 * @ffmpeg: its process, set by decoder_start()
 * @feeder: the process that passes a pipe on to ffmpeg
 * @has_decoded: at least one frame has come
 */
struct decoder {
	const char *path;
	const char *kind;
	int input;
	const uint8_t *head;
	size_t head_length;
	struct size size;
	bool paced;
	bool loop;
	pid_t ffmpeg;
	pid_t feeder;
	bool has_decoded;
};

int decoder_start(struct decoder *decoder);
void decoder_flatten(struct decoder *decoder, struct picture *frame);
void decoder_finish(struct decoder *decoder);
void decoder_stop(struct decoder *decoder);

#endif
