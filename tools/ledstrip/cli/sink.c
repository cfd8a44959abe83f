// SPDX-License-Identifier: GPL-2.0-only
/* Where an effect or play puts its frames: a strip or a file. It waits for room. */
#include "lib/frames.h"
#include "must.h"
#include "sink.h"
#include "wait.h"

/* Call before catch_signals(), so that Ctrl-C ends the wait for a FIFO's reader. */
void sink_open(struct sink *sink, const struct destination *to)
{
	*sink = (struct sink){ .to = to };
	if (to->path) {
		must(output_open(&sink->file, &to->strip, to->path));
		sink->fd = sink->file.fd;
	} else {
		sink->fd = strip_open(&to->strip, 0);
		must(sink->fd >= 0 && source_open(&sink->source, &to->strip));
	}
}

/* Returns false if the user has asked to stop, or a new source has ended this one. */
bool sink_show(struct sink *sink, const struct picture *picture)
{
	if (sink->merges) {
		must(strip_merge(&sink->to->strip, sink->fd, picture));
		return true;
	}

	if (!source_wait(&sink->source, sink->fd, POLLOUT, NEVER))
		return false;
	if (!sink->to->path) {
		must(strip_send(&sink->to->strip, sink->fd, picture));
		return true;
	}

	must(output_show(&sink->file, picture));
	while (output_poll(&sink->file).events) {
		if (!wait_for(sink->fd, POLLOUT))
			return false;
		must(output_handle(&sink->file, POLLOUT));
	}
	return true;
}

/* Returns once the last frame has arrived, or fails as the functions of lib/ do. */
bool sink_close(struct sink *sink)
{
	bool arrived;

	if (sink->to->path)
		return output_close(&sink->file);
	arrived = strip_close(&sink->to->strip, sink->fd);
	source_close(&sink->source);
	return arrived;
}
