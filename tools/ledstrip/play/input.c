// SPDX-License-Identifier: GPL-2.0-only
/* A file or a pipe that can be looked ahead in, and whose waits Ctrl-C or a new source can end. */
#include <errno.h>
#include <unistd.h>

#include "cli/must.h"
#include "cli/wait.h"
#include "input.h"
#include "media.h"

/* Reads little at first, so that frames of a live pipe do not queue up here. */
static void read_more(struct input *input)
{
	size_t wanted = MAX(input->length, MEDIA_MOST_BYTES);
	ssize_t length;

	if (input->length && input->bytes != input->buffer)
		memmove(input->buffer, input->bytes, input->length);
	if (input->room < input->length + wanted) {
		input->room = input->length + wanted;
		input->buffer = resize(input->buffer, input->room, 1);
	}
	input->bytes = input->buffer;

	input->stopped = !source_wait(input->source, input->fd, POLLIN, NEVER);
	if (input->stopped)
		return;
	length = read(input->fd, input->buffer + input->length, wanted);
	if (length < 0 && errno != EAGAIN)
		err(EXIT_FAILURE, "cannot read %s", input->name);
	input->length += MAX(length, 0);
	input->ended = !length;
}

/* Waits until @length bytes are there. Returns false if they will not come. */
bool input_wait(struct input *input, uint64_t length)
{
	if (length > INPUT_MOST_BYTES)
		return false;
	while (input->length < length && !input->ended && !input->stopped)
		read_more(input);
	return input->length >= length;
}

/* Waits for the byte at @offset and returns it, or EOF. */
int input_byte(struct input *input, uint64_t offset)
{
	return input_wait(input, offset + 1) ? input->bytes[offset] : EOF;
}

void input_drop(struct input *input, size_t length)
{
	input->bytes += length;
	input->length -= length;
}

bool input_rewind(struct input *input)
{
	input->length = 0;
	input->ended = false;
	return !lseek(input->fd, 0, SEEK_SET);
}

void input_close(struct input *input)
{
	close(input->fd);
	free(input->buffer);
}
