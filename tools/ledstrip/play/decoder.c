// SPDX-License-Identifier: GPL-2.0-only
/*
 * ffmpeg, run to turn pictures or a video into raw frames. It reads a video by itself.
 * Pictures are sent to it one at a time, and it answers each with a frame or exits.
 */
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/must.h"
#include "cli/wait.h"
#include "decoder.h"
#include "media.h"

#define MOST_WORDS	48
#define LOG_BYTES	4096
#define LOG_LINES	3
#define ANSWER_NS	(250 * NS_PER_MS)

/* ffmpeg reads at least this much of the pictures before it decodes one. */
#define PROBE_BYTES	32

static void make_pipe(int *ends)
{
	if (pipe2(ends, O_CLOEXEC))
		err(EXIT_FAILURE, "cannot make a pipe");
}

/* The file cannot grow, since a live stream may bring errors for ever. */
static int make_log(void)
{
	int fd = memfd_create("log", MFD_CLOEXEC | MFD_ALLOW_SEALING);

	if (fd < 0 || ftruncate(fd, LOG_BYTES) || fcntl(fd, F_ADD_SEALS, F_SEAL_GROW))
		err(EXIT_FAILURE, "cannot make a file for ffmpeg's messages");
	return fd;
}

/* "dar" is the shape of the picture, which counts in pixels that are not square. */
static void print_scaling(FILE *stream, const struct decoder *decoder)
{
	size_t across = decoder->size.across, down = decoder->size.down;

	if (decoder->fit == FIT_COVER)
		fprintf(stream,
			"crop='clip(round(iw*%zu/%zu/dar),1,iw)':'clip(round(ih*dar*%zu/%zu),1,ih)':exact=1,",
			across, down, down, across);
	if (decoder->fit == FIT_CONTAIN)
		fprintf(stream, "scale='clip(round(%zu*dar),1,%zu)':'clip(round(%zu/dar),1,%zu)'",
			down, across, across, down);
	else
		fprintf(stream, "scale=%zu:%zu", across, down);
	fputs(":flags=area+accurate_rnd+full_chroma_int,format=rgba", stream);
	if (decoder->fit == FIT_CONTAIN)
		fprintf(stream, ",pad=%zu:%zu:(ow-iw)/2:(oh-ih)/2", across, down);
}

/*
 * Runs ffmpeg on @input, with the options in @reading, and the filters in @timing after
 * the scaling. It keeps the caller's blocked signals.
 *
 * ffmpeg repeats or drops frames to give raw video a constant rate, and its option
 * against that differs between releases. So frames are stamped 1000 s apart, which
 * no frame outlasts, and the output asks for that rate. With more than one thread, the
 * encoder would hold a frame back until the next comes.
 */
static void spawn(struct decoder *decoder, const char *kind, int input, const char *reading,
		  const char *timing)
{
	char *line, *words[MOST_WORDS + 1] = {};
	posix_spawn_file_actions_t actions;
	size_t size;
	FILE *stream = open_text(&line, &size);
	int ends[2];

	fputs("ffmpeg -nostdin -loglevel level+error -protocol_whitelist file,pipe", stream);
	fprintf(stream, " %s -vf ", reading);
	print_scaling(stream, decoder);
	fprintf(stream, "%s -r 1/1000 -threads 1 -f rawvideo -pix_fmt rgba -flush_packets 1 pipe:1",
		timing);
	fclose(stream);
	for (size_t i = 0; i < MOST_WORDS; i++)
		words[i] = strtok(i ? NULL : line, " ");

	make_pipe(ends);
	decoder->log = make_log();
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, decoder->log, STDERR_FILENO);
	errno = posix_spawnp(&decoder->ffmpeg, words[0], &actions, NULL, words, environ);
	if (errno == ENOENT)
		errx(EXIT_FAILURE, "%s holds %s, which takes ffmpeg to decode\n"
		     "Install it: 'sudo apt install ffmpeg'. If these really are raw frames, say so\n"
		     "with --format.", decoder->name, kind);
	if (errno)
		err(EXIT_FAILURE, "cannot run ffmpeg");
	posix_spawn_file_actions_destroy(&actions);
	free(line);
	close(ends[1]);
	decoder->frames = (struct input){
		.name = "ffmpeg's frames", .fd = ends[0], .source = decoder->source
	};
}

static void start_video(struct decoder *decoder, const char *kind, int fd, const char *url,
			bool loop)
{
	/* ffmpeg cannot rewind a WebP, but a filter can repeat its frames. */
	bool repeat = loop && !strcmp(kind, MEDIA_WEBP);
	char reading[128], timing[128];

	snprintf(reading, sizeof(reading), "%s -stream_loop %d -i %s",
		 strcmp(kind, MEDIA_TS) ? "" : "-f mpegts", loop && !repeat ? -1 : 0, url);
	snprintf(timing, sizeof(timing), "%s%s,settb=1000,setpts=N", repeat ? ",loop=-1:32767" : "",
		 decoder->paced ? ",realtime=limit=60" : "");
	spawn(decoder, kind, fd, reading, timing);
}

/* Under this name ffmpeg can seek in the file, but cannot take it for a protocol or a pattern. */
void decoder_start_file(struct decoder *decoder, const char *kind, int fd, bool loop)
{
	start_video(decoder, kind, fd, "file:/proc/self/fd/0", loop);
}

static noreturn void feed(const struct input *input, int fd)
{
	ssize_t length = input->length;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (const void *bytes = input->bytes; write(fd, bytes, length) == length; ) {
		static uint8_t buffer[65536];

		poll(&(struct pollfd){ input->fd, POLLIN, 0 }, 1, -1);
		length = read(input->fd, buffer, sizeof(buffer));
		if (length <= 0)
			break;
		bytes = buffer;
	}
	_exit(EXIT_SUCCESS);
}

/* A pipe cannot be rewound, so a child passes on what was read from it, and then the rest. */
void decoder_start_pipe(struct decoder *decoder, const char *kind, const struct input *input)
{
	int ends[2];

	make_pipe(ends);
	decoder->feeder = fork();
	if (decoder->feeder < 0)
		err(EXIT_FAILURE, "cannot start a process");
	if (!decoder->feeder) {
		close(ends[0]);
		feed(input, ends[1]);
	}
	close(ends[1]);
	start_video(decoder, kind, ends[0], "pipe:0", false);
	close(ends[0]);
}

/* Gives up in silence if ffmpeg has gone or play is stopped; decoder_read() then finds that. */
static void send_bytes(struct decoder *decoder, const void *bytes, size_t length)
{
	while (length && source_wait(decoder->source, decoder->pictures, POLLOUT, NEVER)) {
		ssize_t sent = send(decoder->pictures, bytes, length, MSG_DONTWAIT | MSG_NOSIGNAL);

		if (sent < 0 && errno != EAGAIN)
			return;
		bytes += MAX(sent, 0);
		length -= MAX(sent, 0);
	}
}

/*
 * Pictures travel in IVF, the simplest container that gives the length of each, with a
 * tick of 1000 s. Without the tag MPNG, ffmpeg would add each PNG to the one before it.
 * The options keep it from waiting for one picture to decode another.
 */
void decoder_start_pictures(struct decoder *decoder, const char *kind, const char *codec)
{
	static const uint8_t header[32] = {
		'D', 'K', 'I', 'F', [6] = sizeof(header), [8] = 'M', 'P', 'N', 'G',
		[16] = 1, [20] = 1000 % 256, 1000 / 256
	};
	char reading[160];
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		err(EXIT_FAILURE, "cannot make a socket");
	snprintf(reading, sizeof(reading), "%s -probesize %d -f ivf -c:v %s -i pipe:0",
		 "-xerror -err_detect explode -fflags +noparse+nofillin -threads 1",
		 PROBE_BYTES, codec);
	spawn(decoder, kind, ends[0], reading, "");
	close(ends[0]);
	decoder->codec = codec;
	decoder->pictures = ends[1];
	decoder->sent = 0;
	send_bytes(decoder, header, sizeof(header));
}

static void send_picture(struct decoder *decoder, const uint8_t *bytes, size_t length)
{
	static const uint8_t padding[PROBE_BYTES];
	size_t padded = MAX(length, sizeof(padding));
	uint32_t header[] = {
		htole32(padded), htole32(decoder->sent), htole32(decoder->sent >> 32)
	};

	send_bytes(decoder, header, sizeof(header));
	send_bytes(decoder, bytes, length);
	send_bytes(decoder, padding, padded - length);
	decoder->sent++;
}

/*
 * Waits for the next RGB frame. Returns false at the end, or if play is stopped. What is
 * transparent is darkened here, since ffmpeg's filter turns 255 into 254 from release 8.1 on.
 */
bool decoder_read(struct decoder *decoder, struct picture *frame)
{
	if (!input_wait(&decoder->frames, frame->pixels * 4))
		return false;
	for (size_t i = 0; i < frame->pixels; i++) {
		const uint8_t *rgba = decoder->frames.bytes + i * 4;

		for (unsigned int j = 0; j < FORMAT_RGB; j++)
			picture_pixel(frame, i)[j] = (rgba[j] * rgba[3] + 127) / 255;
	}
	input_drop(&decoder->frames, frame->pixels * 4);
	return true;
}

static bool has_said(const struct decoder *decoder, const char *words)
{
	char text[LOG_BYTES + 1] = "";

	return pread(decoder->log, text, LOG_BYTES, 0) > 0 && strstr(text, words);
}

/*
 * ffmpeg's status is often 0 for a damaged video, so its messages must tell. Most
 * errors cost no frame: a webcam's JPEGs and a clip cut from a longer video cause some.
 */
static bool has_lost_frames(const struct decoder *decoder)
{
	static const char *const signs[] = {
		"ended prematurely",			/* Matroska is cut short. */
		"partial file",				/* MP4 is. */
		"Error while decoding stream",		/* ffmpeg 5 cannot decode a frame. */
		"Error submitting packet to decoder",	/* Later ones say this, or the next. */
		"Decoding error",
	};

	for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
		if (has_said(decoder, signs[i]))
			return true;
	return false;
}

/*
 * From release 7 on, ffmpeg does not exit after an error while it waits for input. So
 * its input is closed once it has complained and is late. Returns true if it was.
 */
static bool close_if_stuck(struct decoder *decoder)
{
	struct pollfd answer = { decoder->frames.fd, POLLIN, 0 };

	while (source_wait(decoder->source, answer.fd, POLLIN, now_ns() + ANSWER_NS) &&
	       !poll(&answer, 1, 0))
		if (has_said(decoder, "[error] "))
			return !shutdown(decoder->pictures, SHUT_WR);
	return false;
}

/* Sends a picture, and then returns as decoder_read() does. It may leave the decoder stopped. */
bool decoder_convert(struct decoder *decoder, const uint8_t *bytes, size_t length,
		     struct picture *frame)
{
	bool closed;

	send_picture(decoder, bytes, length);
	closed = close_if_stuck(decoder);
	if (!decoder_read(decoder, frame))
		return false;
	if (closed)
		decoder_stop(decoder);
	return true;
}

static void print_first_messages(const struct decoder *decoder)
{
	char text[LOG_BYTES + 1] = "";
	char *line = pread(decoder->log, text, LOG_BYTES, 0) > 0 ? strtok(text, "\n") : NULL;

	for (int i = 0; line && i < LOG_LINES; i++, line = strtok(NULL, "\n"))
		fprintf(stderr, "ffmpeg: %s\n", line);
}

/* Call when the frames have ended. Returns false if ffmpeg failed or, with @strict, lost some. */
bool decoder_finish(struct decoder *decoder, bool strict)
{
	int status = 0;
	bool good;

	waitpid(decoder->ffmpeg, &status, 0);
	good = !status && !(strict && has_lost_frames(decoder));
	print_first_messages(decoder);

	if (decoder->feeder && !kill(decoder->feeder, SIGKILL))
		waitpid(decoder->feeder, NULL, 0);
	if (decoder->codec)
		close(decoder->pictures);
	close(decoder->log);
	input_close(&decoder->frames);
	decoder->ffmpeg = 0;
	decoder->feeder = 0;
	decoder->codec = NULL;
	return good;
}

void decoder_stop(struct decoder *decoder)
{
	if (decoder->ffmpeg && !kill(decoder->ffmpeg, SIGKILL))
		decoder_finish(decoder, false);
}
