// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip play */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/find.h"
#include "cli/matrix.h"
#include "cli/must.h"
#include "cli/wait.h"
#include "commands.h"
#include "lib/event.h"
#include "lib/frames.h"
#include "lib/source.h"
#include "lib/zone.h"
#include "play/decoder.h"
#include "play/media.h"

/* A pipe sets its own pace, but a file has none. */
#define FILE_FPS 30

/* @head holds the bytes that were read to identify the input. @head_used of them are played. */
struct player {
	struct strip strip;
	struct layout layout;
	struct source source;
	const char *path;
	int fd;
	bool is_file;
	off_t file_size;
	uint8_t head[MEDIA_MOST_BYTES];
	size_t head_length;
	size_t head_used;
	struct decoder decoder;
	struct picture input;
	enum format format;
	double fps;
	bool loop;
};

/* A word that is both a zone's name and a file's means the file. */
static bool names_a_strip(const char *word)
{
	return strip_exists(word) || (access(word, F_OK) && zone_exists(word));
}

static void read_arguments(struct player *player, struct args *args)
{
	static const struct option options[] = {
		{ "fps", required_argument, NULL, 'f' },
		{ "format", required_argument, NULL, 'F' },
		{ "loop", no_argument, NULL, 'l' },
		MATRIX_OPTIONS,
		HELP_OPTION,
		{}
	};
	const char *name = NULL;
	int code;

	while ((code = args_option(args, options))) {
		if (code == 'f')
			player->fps = args_fps(args);
		else if (code == 'F')
			player->format = args_format(args);
		else if (code == 'l')
			player->loop = true;
		else
			matrix_option(&player->layout, args, code);
	}

	if (args->count > 1 || (args->count && names_a_strip(args->words[0])))
		name = args_take(args);
	player->path = args_take(args);
	args_end(args);
	player->strip = find_strip_or_zone(name);
	matrix_finish(&player->layout, args, &player->strip);
}

static void fail_size(const struct player *player, const char *what, long long bytes)
{
	errx(EXIT_FAILURE, "%s %s %lld bytes, but a frame of %zu %s pixels is %zu\n"
	     "Frames are raw bytes with no header, as from 'ffmpeg ... -f rawvideo -pix_fmt rgb24'.\n"
	     "Give their size with --matrix WxH and their channels with --format rgb, rgbw or rgbwa.",
	     player->path, what, bytes, player->input.pixels, format_name(player->input.format),
	     picture_size(&player->input));
}

static void open_input(struct player *player, const struct args *args)
{
	struct stat status;

	if (!player->path || !strcmp(player->path, "-")) {
		player->path = "standard input";
		player->fd = STDIN_FILENO;
		if (isatty(player->fd))
			args_fail(args, "name a file to play, or pipe one in");
	} else {
		player->fd = open(player->path, O_RDONLY | O_CLOEXEC);
	}
	if (player->fd < 0 || fstat(player->fd, &status))
		err(EXIT_FAILURE, "cannot open %s", player->path);

	player->is_file = S_ISREG(status.st_mode);
	player->file_size = status.st_size;
	if (player->loop && !player->is_file)
		args_fail(args, "--loop needs a file; %s cannot be rewound", player->path);
}

/* Returns the length read, 0 at the end of the input and -1 if asked to stop. */
static ssize_t read_some(struct player *player, uint8_t *bytes, size_t size)
{
	for (;;) {
		ssize_t length;

		if (!source_wait(&player->source, player->fd, POLLIN, NEVER))
			return -1;
		length = read(player->fd, bytes, size);
		if (length >= 0)
			return length;
		if (errno != EAGAIN)
			err(EXIT_FAILURE, "cannot read %s", player->path);
	}
}

/* Never waits for more than a frame, since a pipe may send no more. Returns false to stop. */
static bool read_head(struct player *player)
{
	size_t enough = MIN(MEDIA_LEAST_BYTES, picture_size(&player->input));
	ssize_t length;

	do {
		length = read_some(player, player->head + player->head_length,
				   sizeof(player->head) - player->head_length);
		player->head_length += MAX(length, 0);
	} while (length > 0 && player->head_length < enough);
	return length >= 0;
}

static void start_decoder(struct player *player, const char *kind)
{
	size_t pixels = player->input.pixels;

	player->decoder = (struct decoder){
		.path = player->path,
		.kind = kind,
		.input = player->fd,
		.head = player->is_file ? NULL : player->head,
		.head_length = player->head_length,
		.size = player->layout.matrix,
		.paced = !player->fps,
		.loop = player->loop,
	};
	if (!player->layout.matrix.across)
		player->decoder.size = (struct size){ pixels, 1 };

	player->fd = decoder_start(&player->decoder);
	player->head_used = player->head_length;
	picture_free(&player->input);
	player->input = picture_new(pixels, FORMAT_RGBW);
}

/* Returns false if asked to stop. */
static bool choose_decoding(struct player *player)
{
	const char *kind;

	if (!player->format && !read_head(player))
		return false;
	kind = media_kind(player->head, player->head_length);
	if (kind) {
		start_decoder(player, kind);
	} else if (player->is_file) {
		if (player->file_size % picture_size(&player->input))
			fail_size(player, "has", player->file_size);
		player->fps = player->fps ?: FILE_FPS;
	}
	return true;
}

/* Returns 1 for a frame, 0 at the end of the input and -1 if asked to stop. */
static int read_frame(struct player *player)
{
	size_t size = picture_size(&player->input);
	size_t filled = MIN(size, player->head_length - player->head_used);

	memcpy(player->input.bytes, player->head + player->head_used, filled);
	player->head_used += filled;
	while (filled < size) {
		ssize_t length = read_some(player, player->input.bytes + filled, size - filled);

		if (!length && player->decoder.kind)
			decoder_finish(&player->decoder);
		if (!length && filled)
			fail_size(player, "ends with a piece of", filled);
		if (length <= 0)
			return length;
		filled += length;
	}
	if (player->decoder.kind)
		decoder_flatten(&player->decoder, &player->input);
	return 1;
}

static bool next_frame(struct player *player, bool first)
{
	int result = read_frame(player);

	if (!result && first && player->decoder.kind)
		errx(EXIT_FAILURE, "ffmpeg found no picture in %s", player->path);
	if (!result && first)
		fail_size(player, "has", 0);
	if (!result && player->loop && !lseek(player->fd, 0, SEEK_SET))
		result = read_frame(player);
	return result > 0;
}

static void show_frames(struct player *player, int fd)
{
	struct picture picture = picture_new(player->strip.pixels, player->strip.format);
	int64_t due_ns = 0;

	for (bool first = true; next_frame(player, first); first = false) {
		if (!player->source.running)
			source_begin(&player->source, HANDOVER_LEAVE);
		layout_apply(&player->layout, &player->input, &picture);
		if (player->fps) {
			due_ns = first ? now_ns() : next_frame_ns(due_ns, player->fps);
			if (!source_wait(&player->source, -1, 0, due_ns))
				break;
		}
		if (!source_wait(&player->source, fd, POLLOUT, NEVER))
			break;
		must(strip_send(&player->strip, fd, &picture));
	}
	picture_free(&picture);
}

static int play(struct args *args)
{
	struct player player = {};
	const struct strip *strip = &player.strip;
	int fd;

	read_arguments(&player, args);
	player.input = picture_new(layout_pixels(&player.layout, strip->pixels),
				   player.format ?: strip->format);
	fd = strip_open(strip, 0);
	must(fd >= 0);
	open_input(&player, args);

	/* A file takes the strip only at its first frame, so a bad file stops no effect. */
	must(source_open(&player.source, strip));
	if (!player.is_file)
		source_begin(&player.source, HANDOVER_LEAVE);
	catch_signals(0);
	if (choose_decoding(&player))
		show_frames(&player, fd);

	must(strip_close(strip, fd));
	source_close(&player.source);
	decoder_stop(&player.decoder);
	picture_free(&player.input);
	return EXIT_SUCCESS;
}

const struct command play_command = {
	.name = "play",
	.operands = "[STRIP] [FILE] [OPTION]...",
	.summary = "Show a picture, a video or raw frames",
	.details =
	"  --fps RATE       frames a second (a video's or a pipe's own; 30 from a raw file)\n"
	"  --format FORMAT  the input is raw rgb, rgbw or rgbwa, whatever it looks like\n"
	"  --loop           repeat the file until Ctrl-C\n"
	MATRIX_HELP
	"\nWithout FILE, or with -, it reads standard input. The last frame stays lit.\n"
	"Pictures and video need ffmpeg, and are scaled to the matrix or the strip.\n",
	.run = play,
};
