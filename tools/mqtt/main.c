// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip-mqtt: its command line. */
#include <ctype.h>
#include <mosquitto.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "bridge.h"
#include "cli/destination.h"
#include "cli/find.h"
#include "cli/must.h"

#define MQTT_PORT	1883
#define MQTT_TLS_PORT	8883
#define NAME_LIMIT	64

/* Takes HOST, HOST:PORT, or an IPv6 address, which needs brackets before a port. */
static void broker_option(struct broker_config *broker, const struct args *args)
{
	const char *host = optarg, *rest = strchrnul(host, ':');
	size_t length = rest - host;
	unsigned long port = 0;
	char *end;

	if (*host == '[' && strchr(host, ']')) {
		length = strcspn(++host, "]");
		rest = host + length + 1;
	} else if (*rest && strchr(rest + 1, ':')) {
		length = strlen(host);
		rest = "";
	}
	if (*rest == ':' && isdigit((unsigned char)rest[1])) {
		port = strtoul(rest + 1, &end, 10);
		if (port && port <= UINT16_MAX)
			rest = end;
	}

	/* The message does not quote the argument, since a URL may hold a password. */
	if (!length || *rest || strpbrk(optarg, "/@ "))
		args_fail(args, "--broker takes HOST or HOST:PORT, such as broker.lan:1883");
	free(broker->host);
	broker->host = strndup(host, length);
	broker->port = port;
}

/* Reads the file's first line, allowing for a byte order mark and Windows line ends. */
static void password_option(struct broker_config *broker, const struct args *args)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	static char text[BROKER_TEXT_MAX + 1];
	FILE *file = fopen(optarg, "re");
	size_t size = file ? fread(text, 1, sizeof(text) - 1, file) : 0;

	if (!file || ferror(file))
		err(EXIT_FAILURE, "cannot read %s", optarg);
	fclose(file);
	text[size] = '\0';
	if (strlen(text) < size)
		args_fail(args, "%s is not plain text; save it as UTF-8", optarg);
	if (strcspn(text, "\r\n") == BROKER_TEXT_MAX)
		args_fail(args, "the password in %s is too long", optarg);

	text[strcspn(text, "\r\n")] = '\0';
	broker->password = text;
	if (!strncmp(text, byte_order_mark, strlen(byte_order_mark)))
		broker->password += strlen(byte_order_mark);
	if (!*broker->password)
		args_fail(args, "%s has no password on its first line", optarg);
}

static const char *name_option(const struct args *args, const char *forbidden)
{
	if (!*optarg || strlen(optarg) > NAME_LIMIT || strpbrk(optarg, forbidden) ||
	    mosquitto_validate_utf8(optarg, strlen(optarg)))
		args_fail(args, "--%s takes 1 to %d bytes of text%s%s, not '%s'", args->option,
			  NAME_LIMIT, *forbidden ? " without " : "", forbidden, optarg);
	return optarg;
}

static void read_options(struct bridge_config *config, struct destination *file, struct args *args)
{
	static const struct option options[] = {
		{ "broker", required_argument, NULL, 'b' },
		{ "username", required_argument, NULL, 'u' },
		{ "password-file", required_argument, NULL, 'p' },
		{ "password", optional_argument, NULL, 'P' },
		{ "tls", no_argument, NULL, 't' },
		{ "ca-file", required_argument, NULL, 'c' },
		{ "node", required_argument, NULL, 'n' },
		{ "discovery-prefix", required_argument, NULL, 'd' },
		{ "state-dir", required_argument, NULL, 's' },
		OUTPUT_OPTION,
		PIXELS_OPTION,
		OUTPUT_FORMAT_OPTION,
		HELP_OPTION,
		{}
	};
	int code;

	while ((code = args_option(args, options))) {
		switch (code) {
		case 'b':
			broker_option(&config->broker, args);
			break;
		case 'u':
			config->broker.username = optarg;
			break;
		case 'p':
			password_option(&config->broker, args);
			break;
		case 'P':
			args_fail(args, "every user can read a command line; use --password-file");
		case 'c':
			if (access(optarg, R_OK))
				err(EXIT_FAILURE, "cannot read %s", optarg);
			config->broker.ca_file = optarg;
			config->broker.tls = true;
			break;
		case 't':
			config->broker.tls = true;
			break;
		case 'n':
			config->node = name_option(args, "");
			break;
		case 'd':
			config->prefix = name_option(args, "+#");
			break;
		case 's':
			if (!*optarg)
				args_fail(args, "--state-dir takes a folder");
			config->state_dir = optarg;
			break;
		default:
			destination_option(file, args, code);
		}
	}
}

static void choose_strips(struct bridge_config *config, struct destination *file, struct args *args)
{
	const char *name;

	destination_check(file, args, args->count ? args->words[0] : NULL, FORMAT_RGB);
	config->path = file->path;
	if (!file->path && !args->count) {
		if (!find_all_strips(&config->strips))
			exit_without_strips();
		return;
	}

	config->strips = zalloc(args->count + 1, sizeof(*config->strips));
	if (file->path)
		config->strips[config->strip_count++] = file->strip;
	while ((name = args_take(args)))
		config->strips[config->strip_count++] = find_strip_or_zone(name);
}

static const struct command command = {
	.operands = "--broker HOST[:PORT] [OPTION]... [STRIP | ZONE]...",
	.summary = "Make each strip, zone and group, or those named, a light in Home Assistant",
	.details =
	"  --broker HOST[:PORT]     the MQTT broker (port 1883, or 8883 with TLS)\n"
	"  --username NAME          log in to it with this name\n"
	"  --password-file FILE     and with the first line of FILE\n"
	"  --tls                    encrypt, and check the broker's certificate\n"
	"  --ca-file FILE           likewise, against this authority and not the system's\n"
	"  --node NAME              this board's name in topics (its host name)\n"
	"  --discovery-prefix TEXT  as set in Home Assistant (homeassistant)\n"
	"  --state-dir FOLDER       where lights remember their colours\n"
	"                           (~/.local/state/ledstrip-mqtt)\n"
	"  --output FILE            write the frames to FILE, or - for standard output\n"
	"  --pixels N               the length of a frame in FILE\n"
	"  --output-format FORMAT   rgb, rgbw or rgbwa, in FILE (rgb)\n",
};

int main(int argc, char **argv)
{
	static char host_name[NAME_LIMIT + 1];
	static struct bridge_config config = { .node = host_name, .prefix = "homeassistant" };
	struct args args = { .command = &command, .words = argv, .count = argc };
	struct broker_config *broker = &config.broker;
	struct destination file = {};

	gethostname(host_name, sizeof(host_name));
	read_options(&config, &file, &args);
	if (!broker->host)
		args_fail(&args, "say which MQTT broker to use, with --broker HOST[:PORT]");
	if (broker->password && !broker->username)
		args_fail(&args, "--password-file needs --username");
	if (!broker->port)
		broker->port = broker->tls ? MQTT_TLS_PORT : MQTT_PORT;

	choose_strips(&config, &file, &args);
	return bridge_run(&config) ? EXIT_SUCCESS : EXIT_FAILURE;
}
