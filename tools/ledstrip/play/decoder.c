// SPDX-License-Identifier: GPL-2.0-only
/* ffmpeg, run to turn a picture or a video into raw frames. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "decoder.h"
#include "media.h"

static void make_pipe(int *ends)
{
	if (pipe2(ends, O_CLOEXEC))
		err(EXIT_FAILURE, "cannot make a pipe");
}

/* A pipe cannot be rewound, so a child passes on what was read from it, and then the rest. */
static int start_feeder(struct decoder *decoder)
{
	ssize_t length = decoder->head_length;
	int ends[2];

	make_pipe(ends);
	decoder->feeder = fork();
	if (decoder->feeder < 0)
		err(EXIT_FAILURE, "cannot start a process");
	if (decoder->feeder) {
		close(ends[1]);
		return ends[0];
	}

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	close(ends[0]);
	for (const void *bytes = decoder->head; write(ends[1], bytes, length) == length; ) {
		static uint8_t buffer[65536];

		poll(&(struct pollfd){ decoder->input, POLLIN, 0 }, 1, -1);
		length = read(decoder->input, buffer, sizeof(buffer));
		if (length <= 0)
			break;
		bytes = buffer;
	}
	_exit(EXIT_SUCCESS);
}

/*
 * A file is passed as /proc/self/fd/0, so that ffmpeg can seek in it but cannot
 * take its name for a protocol or a pattern.
 *
 * ffmpeg repeats or drops frames to give raw video a constant rate, and its option
 * against that differs between releases. So once the frames are paced, the filters
 * stamp them 1000 s apart, which no frame outlasts, and the output asks for that rate.
 * With more than one thread, the encoder would hold a frame back until the next comes.
 */
static int spawn(struct decoder *decoder, int input, int output)
{
	const char *demuxer = media_demuxer(decoder->kind);
	char filters[160], *all[] = {
		"ffmpeg", "-f", (char *)demuxer, "-nostdin", "-loglevel", "error",
		"-protocol_whitelist", "file,pipe", "-stream_loop", decoder->loop ? "-1" : "0",
		"-i", decoder->head ? "pipe:0" : "file:/proc/self/fd/0", "-vf", filters,
		"-r", "1/1000", "-threads", "1", "-f", "rawvideo", "-pix_fmt", "rgba",
		"-flush_packets", "1", "pipe:1", NULL
	};
	char **words = demuxer ? all : all + 2;
	posix_spawn_file_actions_t actions;
	int error;

	words[0] = all[0];
	snprintf(filters, sizeof(filters),
		 "scale=%zu:%zu:flags=area+accurate_rnd+full_chroma_int,format=rgba,%s%s",
		 decoder->size.across, decoder->size.down,
		 decoder->paced ? "realtime=limit=60," : "", "settb=1000,setpts=N");
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
	error = posix_spawnp(&decoder->ffmpeg, words[0], &actions, NULL, words, environ);
	posix_spawn_file_actions_destroy(&actions);
	return error;
}

/* Returns the pipe that RGBA frames come from. The children keep the caller's blocked signals. */
int decoder_start(struct decoder *decoder)
{
	int input = decoder->head ? start_feeder(decoder) : decoder->input;
	int ends[2];

	make_pipe(ends);
	errno = spawn(decoder, input, ends[1]);
	if (errno == ENOENT)
		errx(EXIT_FAILURE, "%s holds %s, which takes ffmpeg to decode\n"
		     "Install it: 'sudo apt install ffmpeg'. If these really are raw frames, say so\n"
		     "with --format.", decoder->path, decoder->kind);
	if (errno)
		err(EXIT_FAILURE, "cannot run ffmpeg");
	close(ends[1]);
	close(input);
	return ends[0];
}

/*
 * Turns a frame from ffmpeg into RGBW with the white off, and darkens what is
 * transparent. ffmpeg's own filter for that turns 255 into 254 from release 8.1 on.
 */
void decoder_flatten(struct decoder *decoder, struct picture *frame)
{
	for (size_t i = 0; i < frame->pixels; i++) {
		uint8_t *pixel = picture_pixel(frame, i), *alpha = pixel + FORMAT_RGB;

		for (; pixel < alpha; pixel++)
			*pixel = (*pixel * *alpha + 127) / 255;
		*alpha = 0;
	}
	decoder->has_decoded = true;
}

/* Call when the frames end. Exits if they should not have; ffmpeg has then said why. */
void decoder_finish(struct decoder *decoder)
{
	int status = 0;

	waitpid(decoder->ffmpeg, &status, 0);
	decoder->ffmpeg = 0;
	if (decoder->loop && decoder->has_decoded)
		errx(EXIT_FAILURE, "ffmpeg cannot repeat the %s in %s; convert it to MP4",
		     decoder->kind, decoder->path);
	if (status)
		errx(EXIT_FAILURE, "ffmpeg cannot decode the %s in %s%s\n"
		     "If these really are raw frames, say so with --format.", decoder->kind,
		     decoder->path, decoder->head ? "; some kinds need a file, not a pipe" : "");
}

static void end_child(pid_t child)
{
	if (child > 0 && !kill(child, SIGKILL))
		waitpid(child, NULL, 0);
}

void decoder_stop(struct decoder *decoder)
{
	end_child(decoder->ffmpeg);
	end_child(decoder->feeder);
}
