// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip play */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/find.h"
#include "cli/matrix.h"
#include "cli/must.h"
#include "cli/sink.h"
#include "cli/wait.h"
#include "commands.h"
#include "lib/zone.h"
#include "play/reader.h"

/* @fit, @format and @fps are 0 unless the user gave them. */
struct player {
	struct destination to;
	struct layout layout;
	const char *path;
	enum fit fit;
	enum format format;
	double fps;
	struct reader reader;
	struct sink sink;
};

/* A word that is both a zone's name and a file's means the file. */
static bool names_a_strip(const char *word)
{
	return strip_exists(word) || (access(word, F_OK) && zone_exists(word));
}

static enum fit fit_option(const struct args *args)
{
	if (!strcasecmp(optarg, "contain"))
		return FIT_CONTAIN;
	if (!strcasecmp(optarg, "cover"))
		return FIT_COVER;
	if (strcasecmp(optarg, "stretch"))
		args_fail(args, "--fit takes contain, cover or stretch, not '%s'", optarg);
	return FIT_STRETCH;
}

static void read_arguments(struct player *player, struct args *args)
{
	static const struct option options[] = {
		{ "fps", required_argument, NULL, 'f' },
		{ "format", required_argument, NULL, 'F' },
		{ "fit", required_argument, NULL, 'i' },
		{ "loop", no_argument, NULL, 'l' },
		OUTPUT_OPTION,
		PIXELS_OPTION,
		OUTPUT_FORMAT_OPTION,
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
		else if (code == 'i')
			player->fit = fit_option(args);
		else if (code == 'l')
			player->reader.loop = true;
		else if (code >= DESTINATION_PATH)
			destination_option(&player->to, args, code);
		else
			matrix_option(&player->layout, args, code);
	}

	if (args->count > 1 || (args->count && names_a_strip(args->words[0])))
		name = args_take(args);
	player->path = args_take(args);
	args_end(args);
	destination_check(&player->to, args, name, player->format ?: FORMAT_RGB);
	if (!player->to.path)
		player->to.strip = find_strip_or_zone(name);
	matrix_finish(&player->layout, args, &player->to.strip);
}

static bool is_same_file(const char *path, const struct stat *file)
{
	struct stat other;

	return !stat(path, &other) && other.st_dev == file->st_dev && other.st_ino == file->st_ino;
}

static void open_input(struct player *player, const struct args *args)
{
	struct reader *reader = &player->reader;
	struct input *input = &reader->input;
	struct stat status;

	if (!player->path || !strcmp(player->path, "-")) {
		input->name = "standard input";
		input->fd = STDIN_FILENO;
		if (isatty(input->fd))
			args_fail(args, "name a file to play, or pipe one in");
	} else {
		input->name = player->path;
		input->fd = open(player->path, O_RDONLY | O_CLOEXEC);
	}
	if (input->fd < 0 || fstat(input->fd, &status))
		err(EXIT_FAILURE, "cannot open %s", input->name);

	input->source = &player->sink.source;
	reader->is_file = S_ISREG(status.st_mode);
	reader->file_size = status.st_size;
	if (reader->loop && !reader->is_file)
		args_fail(args, "--loop needs a file; %s cannot be rewound", input->name);
	if (reader->is_file && player->to.path && is_same_file(player->to.path, &status))
		args_fail(args, "--output would overwrite %s, which is the input", player->to.path);
}

static void start_reader(struct player *player)
{
	const struct strip *strip = &player->to.strip;
	size_t pixels = layout_pixels(&player->layout, strip->pixels);
	struct reader *reader = &player->reader;

	reader->frame = picture_new(pixels, player->format ?: strip->format);
	reader->decoder = (struct decoder){
		.name = reader->input.name,
		.source = &player->sink.source,
		.size = player->layout.matrix,
		.fit = player->fit,
		.paced = !player->fps,
	};
	if (!player->layout.matrix.across)
		reader->decoder.size = (struct size){ pixels, 1 };

	reader_start(reader, player->format);
	if (player->fit && !reader->kind && !reader->input.stopped)
		warnx("--fit does nothing for %s, since raw frames are not scaled",
		      reader->input.name);
}

static void show_frames(struct player *player)
{
	struct picture picture = picture_new(player->to.strip.pixels, player->to.strip.format);
	struct source *source = &player->sink.source;
	int64_t due_ns = 0;
	double fps = 0;

	/* Each frame is read before it is due, at the rate that came with the frame before it. */
	while (reader_next(&player->reader)) {
		if (!source->running)
			source_begin(source, HANDOVER_LEAVE);
		layout_apply(&player->layout, &player->reader.frame, &picture);
		due_ns = fps ? next_frame_ns(due_ns, fps) : now_ns();
		if (fps && !source_wait(source, -1, 0, due_ns))
			break;
		if (!sink_show(&player->sink, &picture))
			break;
		fps = player->fps ?: player->reader.fps;
	}
	picture_free(&picture);
}

static int play(struct args *args)
{
	struct player player = {};

	read_arguments(&player, args);
	open_input(&player, args);
	sink_open(&player.sink, &player.to);

	/* A file takes the strip only at its first frame, so a bad file stops no effect. */
	if (!player.reader.is_file)
		source_begin(&player.sink.source, HANDOVER_LEAVE);
	catch_signals(0);
	start_reader(&player);
	show_frames(&player);

	reader_close(&player.reader);
	must(sink_close(&player.sink));
	return player.reader.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

const struct command play_command = {
	.name = "play",
	.operands = "[STRIP] [FILE] [OPTION]...",
	.summary = "Show a picture, a video or raw frames",
	.details =
	"  --fps RATE       frames a second (a video's or a pipe's own; 30 from a raw file)\n"
	"  --format FORMAT  the input is raw rgb, rgbw or rgbwa, whatever it looks like\n"
	"  --fit HOW        for a picture of another shape: contain leaves dark bars, cover\n"
	"                   cuts its edges off, and stretch distorts it (stretch)\n"
	"  --loop           repeat the file until Ctrl-C\n"
	MATRIX_HELP
	DESTINATION_HELP("as --format, or rgb")
	"\nWithout FILE, or with -, it reads standard input. The last frame stays lit.\n"
	"Pictures and video need ffmpeg, and are scaled to the matrix or the strip.\n",
	.run = play,
};
