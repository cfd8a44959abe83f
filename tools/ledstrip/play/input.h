/* SPDX-License-Identifier: GPL-2.0-only */
/* A file or a pipe that can be looked ahead in, and whose waits Ctrl-C or a new source can end. */
#ifndef LEDSTRIP_INPUT_H
#define LEDSTRIP_INPUT_H

#include "lib/source.h"

/* The most that can be looked ahead, and so the largest picture. */
#define INPUT_MOST_BYTES (256 << 20)

/**
 * struct input - a descriptor, and what has been read from it but not yet used
 * @name: for messages
 * @fd: the file or pipe
 * @source: ends a wait when another source takes over
 * @bytes: the unused bytes, which move whenever more are read
 * @length: how many there are
 * @buffer: the memory that holds @bytes
 * @room: the size of @buffer
 * @ended: nothing follows @bytes
 * @stopped: the user or another source has ended a wait
 */
struct input {
	const char *name;
	int fd;
	struct source *source;
	const uint8_t *bytes;
	size_t length;
	uint8_t *buffer;
	size_t room;
	bool ended;
	bool stopped;
};

bool input_wait(struct input *input, uint64_t length);
int input_byte(struct input *input, uint64_t offset);
void input_drop(struct input *input, size_t length);
bool input_rewind(struct input *input);
void input_close(struct input *input);

#endif
