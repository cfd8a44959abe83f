// SPDX-License-Identifier: GPL-2.0-only
/* The command line of "ledstrip serve". */
#include <string.h>

#include "cli/destination.h"
#include "cli/find.h"
#include "cli/matrix.h"
#include "commands.h"
#include "serve/artnet.h"
#include "serve/ddp.h"
#include "serve/opc.h"
#include "serve/sacn.h"
#include "serve/server.h"

#define NO_UNIVERSE (-1)

/* The options that are turned into the server's configuration once the strip is known. */
struct options {
	struct destination file;
	struct layout layout;
	int sacn;		/* The first universe, or NO_UNIVERSE. */
	int artnet;
	size_t universe_pixels;
};

static struct ports port_option(const struct args *args)
{
	if (!strcmp(optarg, "off"))
		return (struct ports){};
	return (struct ports){ args_integer(args, 1, UINT16_MAX), 1 };
}

/* OPC takes a range, since OLA needs a connection for each universe but opens one per port. */
static struct ports port_range_option(const struct args *args)
{
	unsigned long first, last;
	char *end;

	first = strtoul(optarg, &end, 10);
	if (*end != '-')
		return port_option(args);
	last = strtoul(end + 1, &end, 10);
	if (*end || !first || last < first || last > UINT16_MAX || last - first >= OPC_CHANNELS)
		args_fail(args, "--%s takes up to %d ports, such as 7890-7893, not '%s'",
			  args->option, OPC_CHANNELS, optarg);
	return (struct ports){ first, last - first + 1 };
}

static void listen_option(struct listen_config *config, const struct args *args)
{
	if (config->address_count == SERVER_ADDRESSES)
		args_fail(args, "--listen can be given %d times at most", SERVER_ADDRESSES);
	if (!address_parse(optarg, &config->addresses[config->address_count++]))
		args_fail(args, "--listen takes a bare IP address, such as ::, not '%s'", optarg);
}

static void timeout_option(struct server_config *config, const struct args *args, bool restore)
{
	if (config->idle_timeout_ns && config->display.restore != restore)
		args_fail(args, "give either --blank-after or --restore-after, not both");
	config->idle_timeout_ns = args_time_ns(args);
	config->display.restore = restore;
}

static void universe_option(int *universe, const struct args *args, int first, int last)
{
	if (*universe != NO_UNIVERSE)
		args_fail(args, "give --%s once; each strip begins where the one before it ends",
			  args->option);
	*universe = args_integer(args, first, last);
}

static void read_options(struct server_config *config, struct options *given, struct args *args)
{
	static const struct option options[] = {
		{ "listen", required_argument, NULL, 'l' },
		{ "ddp-port", required_argument, NULL, 'D' },
		{ "opc-port", required_argument, NULL, 'O' },
		{ "format", required_argument, NULL, 'f' },
		{ "channel-pixels", required_argument, NULL, 'c' },
		{ "blank-after", required_argument, NULL, 'b' },
		{ "restore-after", required_argument, NULL, 'r' },
		{ "start-channel", required_argument, NULL, 'C' },
		{ "sacn", required_argument, NULL, 'S' },
		{ "artnet", required_argument, NULL, 'A' },
		{ "universe-pixels", required_argument, NULL, 'u' },
		OUTPUT_OPTION,
		PIXELS_OPTION,
		OUTPUT_FORMAT_OPTION,
		MATRIX_OPTIONS,
		/* Older releases took --c for --channel-pixels; --columns made it ambiguous. */
		{ "c", required_argument, NULL, 'c' },
		HELP_OPTION,
		{}
	};
	int code;

	while ((code = args_option(args, options))) {
		switch (code) {
		case 'l':
			listen_option(&config->listen, args);
			break;
		case 'D':
			config->listen.ddp_ports = port_option(args);
			break;
		case 'O':
			config->listen.opc_ports = port_range_option(args);
			break;
		case 'f':
			config->format = args_format(args);
			break;
		case 'c':
			config->channel_pixels = args_integer(args, 1, UINT16_MAX / FORMAT_RGB);
			break;
		case 'C':
			config->start_channel = args_integer(args, 1, INT32_MAX);
			break;
		case 'S':
			universe_option(&given->sacn, args, SACN_FIRST_UNIVERSE,
					SACN_LAST_UNIVERSE);
			break;
		case 'A':
			universe_option(&given->artnet, args, ARTNET_FIRST_UNIVERSE,
					ARTNET_LAST_UNIVERSE);
			break;
		case 'u':
			given->universe_pixels = args_integer(args, 1, DMX_SLOTS / FORMAT_RGB);
			break;
		case 'b':
		case 'r':
			timeout_option(config, args, code == 'r');
			break;
		case DESTINATION_PATH ... DESTINATION_FORMAT:
			destination_option(&given->file, args, code);
			break;
		default:
			matrix_option(&given->layout, args, code);
		}
	}
}

static void choose_output(struct server_config *config, struct destination *file, struct args *args)
{
	struct chain *chain = &config->display.chain;
	const char *name = args_take(args);

	destination_check(file, args, name, config->format);
	if (args->count >= CHAIN_STRIPS)
		args_fail(args, "one server takes %d strips or zones at most", CHAIN_STRIPS);
	config->display.path = file->path;
	do {
		struct strip strip = file->path ? file->strip : find_strip_or_zone(name);

		chain_add(chain, &strip);
	} while ((name = args_take(args)));
}

/* --matrix spans all the strips. Without it, each has its saved layout and the other options. */
static void choose_layouts(struct chain *chain, const struct layout *given, const struct args *args)
{
	if (given->matrix.across) {
		chain->layout = *given;
		matrix_finish(&chain->layout, args, &chain->whole);
		return;
	}
	for (size_t i = 0; i < chain->count; i++) {
		chain->layouts[i] = *given;
		matrix_finish(&chain->layouts[i], args, &chain->strips[i]);
	}
}

static void check_protocols(const struct server_config *config, const struct options *given,
			    const struct args *args)
{
	bool dmx = given->sacn != NO_UNIVERSE || given->artnet != NO_UNIVERSE;
	unsigned int last_start = DMX_SLOTS - config->format + 1;

	if (!dmx && !config->listen.ddp_ports.count && !config->listen.opc_ports.count)
		args_fail(args, "with both ports off nothing can arrive");
	if (!dmx && !config->listen.ddp_ports.count && config->start_channel > 1)
		args_fail(args, "--start-channel is for DDP, sACN and Art-Net, which are off");
	if (!dmx && given->universe_pixels)
		args_fail(args, "--universe-pixels goes with --sacn or --artnet");
	if (given->universe_pixels > DMX_SLOTS / config->format)
		args_fail(args, "a universe holds at most %u %s pixels, not %zu",
			  DMX_SLOTS / config->format, format_name(config->format),
			  given->universe_pixels);
	if (dmx && config->start_channel > last_start)
		args_fail(args, "a universe has %d channels, so --start-channel can be %u at most",
			  DMX_SLOTS, last_start);
}

/* Lays the strip over the universes from @first on, of a protocol whose last one is @last. */
static struct dmx_map map_universes(const struct server_config *config, const struct options *given,
				    const struct args *args, int first, unsigned int last)
{
	size_t pixels = given->universe_pixels ?: DMX_SLOTS / config->format;
	struct dmx_map map;

	if (first == NO_UNIVERSE)
		return (struct dmx_map){};
	map = dmx_map(first, config->start_channel - 1, pixels, config->format,
		      config->display.chain.whole.pixels);
	if (first + map.count - 1 > last)
		args_fail(args, "the strip needs universes %d-%zu, but they end at %u", first,
			  first + map.count - 1, last);
	return map;
}

static void choose_universes(struct server_config *config, const struct options *given,
			     const struct args *args)
{
	struct listen_config *listen = &config->listen;

	listen->sacn = map_universes(config, given, args, given->sacn, SACN_LAST_UNIVERSE);
	listen->artnet = map_universes(config, given, args, given->artnet, ARTNET_LAST_UNIVERSE);
	if (artnet_listed_universes(&listen->artnet) < listen->artnet.count)
		warnx("artnet: a desk will find only the first %zu of the %zu universes by itself",
		      artnet_listed_universes(&listen->artnet), listen->artnet.count);
}

static int serve(struct args *args)
{
	struct server_config config = {
		.listen.ddp_ports = { DDP_PORT, 1 },
		.listen.opc_ports = { OPC_PORT, 1 },
		.format = FORMAT_RGB,
		.start_channel = 1,
	};
	struct options given = { .sacn = NO_UNIVERSE, .artnet = NO_UNIVERSE };
	size_t pixels;

	read_options(&config, &given, args);
	check_protocols(&config, &given, args);
	choose_output(&config, &given.file, args);
	choose_layouts(&config.display.chain, &given.layout, args);
	choose_universes(&config, &given, args);

	pixels = config.display.chain.whole.pixels;
	if (!config.channel_pixels)
		config.channel_pixels = pixels;
	if (pixels > OPC_CHANNELS * config.channel_pixels)
		args_fail(args, "OPC has %d channels, so --channel-pixels must be at least %zu",
			  OPC_CHANNELS, howmany(pixels, OPC_CHANNELS));

	server_run(&config);
	return EXIT_SUCCESS;
}

const struct command serve_command = {
	.name = "serve",
	.operands = "[STRIP]... [OPTION]...",
	.summary = "Show frames that arrive over DDP, OPC, sACN and Art-Net",
	.details =
	"Several strips or zones are served end to end, as one long strip.\n\n"
	"  --listen ADDRESS        listen here, not on loopback; :: is every IPv4 and IPv6\n"
	"                          address. Anyone who can reach it can drive the strip\n"
	"  --ddp-port PORT         UDP port for DDP, or off (4048)\n"
	"  --opc-port PORT         TCP and UDP port for OPC, a range FIRST-LAST, or off (7890)\n"
	"  --sacn N                receive sACN (E1.31) from universe N on; the first is 1\n"
	"  --artnet N              receive Art-Net from universe N on; the first is 0\n"
	"  --universe-pixels N     the pixels in a universe (as many as fit: 170 RGB, 128 RGBW)\n"
	"  --format FORMAT         rgb, rgbw or rgbwa, for data that does not say (rgb)\n"
	"  --start-channel N       where pixel 0 is, in DDP's data or the first universe (1)\n"
	"  --channel-pixels N      OPC channels 1, 2, ... each drive the next N pixels;\n"
	"                          170 for RGB DMX universes (channel 1 drives them all)\n"
	"  --blank-after TIME      turn off after this many seconds of silence, and at exit\n"
	"  --restore-after TIME    likewise, but bring back the earlier picture\n"
	"  --output FILE           write the frames to FILE, or - for standard output\n"
	"  --pixels N              the length of a frame in FILE\n"
	"  --output-format FORMAT  rgb, rgbw or rgbwa, in FILE (as --format)\n"
	"\nFor a matrix, whose picture comes row by row from the top left:\n"
	MATRIX_HELP
	"\nCounters go to standard error at exit and on SIGUSR1.\n",
	.run = serve,
};
