// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends packets spelled out in hex. It knows no lighting protocol.
 *
 *   send udp ADDRESS PORT [PACKET]...   one datagram each, back to back
 *   send ask ADDRESS PORT PACKET        the same, then copy the reply to stdout
 *   send tcp ADDRESS PORT [PACKET]...   one connection, with a pause between writes
 *   send raw [PACKET]...                to stdout
 *
 * These options may come first:
 *
 *   -d DEVICE    send through this interface
 *   -s ADDRESS   send from this IPv4 address
 *   -p PORT      with -s, take the replies on this port, and not on the one that sent
 *   -r COUNT     with udp, print so many replies from anywhere, as a line of hex each
 *
 * A packet is words such as "41 0001" or, repeated, "ff0000*170". Without any
 * as arguments, each line of stdin is one.
 */
#include <arpa/inet.h>
#include <ctype.h>
#include <err.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

static unsigned char packet[1 << 20];

static const char *device, *source;
static int reply_port, replies;
static struct sockaddr_in6 peer;

static size_t decode(char *text)
{
	size_t size = 0;

	for (char *word = strtok(text, " \t\n"); word; word = strtok(NULL, " \t\n")) {
		size_t digits = strcspn(word, "*");
		long times = word[digits] ? atol(word + digits + 1) : 1;

		while (times--) {
			for (size_t i = 0; i < digits; i += 2) {
				char pair[] = { word[i], word[i + 1], '\0' };

				if (!isxdigit(pair[0]) || !isxdigit(pair[1]) ||
				    size == sizeof(packet))
					errx(2, "bad word '%s'", word);
				packet[size++] = strtoul(pair, NULL, 16);
			}
		}
	}
	return size;
}

static int open_socket(int family, int type, int port)
{
	struct sockaddr_in address = { .sin_family = AF_INET, .sin_port = htons(port) };
	int fd = socket(family, type, 0), room = 1 << 20, on = 1;

	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &room, sizeof(room));
	if (device && setsockopt(fd, SOL_SOCKET, SO_BINDTODEVICE, device, strlen(device)))
		err(1, "cannot use %s", device);
	if (source && (!inet_pton(AF_INET, source, &address.sin_addr) ||
		       bind(fd, (void *)&address, sizeof(address))))
		err(1, "cannot send from %s", source);
	return fd;
}

static int connect_to(const char *host, int port, int type)
{
	struct sockaddr_in6 v6 = { .sin6_family = AF_INET6, .sin6_port = htons(port) };
	struct sockaddr_in v4 = { .sin_family = AF_INET, .sin_port = htons(port) };
	struct timeval timeout = { .tv_sec = 60 };
	int is_v4 = inet_pton(AF_INET, host, &v4.sin_addr), on = 1;
	int fd = open_socket(is_v4 ? AF_INET : AF_INET6, type, 0);

	if (!is_v4 && !inet_pton(AF_INET6, host, &v6.sin6_addr))
		errx(2, "bad address '%s'", host);
	setsockopt(fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof(on));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	memcpy(&peer, is_v4 ? (void *)&v4 : (void *)&v6, is_v4 ? sizeof(v4) : sizeof(v6));
	if (!replies && connect(fd, (void *)&peer, sizeof(peer)))
		err(1, "cannot reach %s port %d", host, port);
	if (type == SOCK_STREAM)
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	return fd;
}

static void put(int fd, size_t size)
{
	if ((replies ? sendto(fd, packet, size, 0, (void *)&peer, sizeof(peer)) :
		       write(fd, packet, size)) != (ssize_t)size)
		err(1, "cannot send");
}

static size_t get_reply(int fd, int timeout_ms)
{
	ssize_t size = -1;

	if (poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, timeout_ms) > 0)
		size = read(fd, packet, sizeof(packet));
	if (size < 0)
		errx(1, "no reply");
	return size;
}

static void print_replies(int fd)
{
	for (int i = 0; i < replies; i++) {
		size_t size = get_reply(fd, 20000);

		for (size_t j = 0; j < size; j++)
			printf("%02x", packet[j]);
		putchar('\n');
	}
}

static void read_options(int argc, char **argv)
{
	for (int option; (option = getopt(argc, argv, "+d:s:p:r:")) != -1;) {
		if (option == 'd')
			device = optarg;
		else if (option == 's')
			source = optarg;
		else if (option == 'p')
			reply_port = atoi(optarg);
		else if (option == 'r')
			replies = atoi(optarg);
		else
			exit(2);
	}
}

int main(int argc, char **argv)
{
	int fd = STDOUT_FILENO, first = 2, tcp, reply_fd;
	size_t capacity = 0;
	char *line = NULL;

	read_options(argc, argv);
	argc -= optind - 1;
	argv += optind - 1;
	if (argc < 2 || (strcmp(argv[1], "raw") && argc < 4))
		errx(2, "usage: send udp|ask|tcp ADDRESS PORT [PACKET]..., or raw [PACKET]...");
	tcp = !strcmp(argv[1], "tcp");
	if (strcmp(argv[1], "raw")) {
		fd = connect_to(argv[2], atoi(argv[3]), tcp ? SOCK_STREAM : SOCK_DGRAM);
		first = 4;
	}
	reply_fd = reply_port ? open_socket(AF_INET, SOCK_DGRAM, reply_port) : fd;

	for (int i = first; i < argc; i++) {
		if (tcp && i > first)
			usleep(1000);
		put(fd, decode(argv[i]));
	}
	while (first == argc && getline(&line, &capacity, stdin) > 0)
		put(fd, decode(line));

	/* The server hangs up once it has read everything, so returning means it has. */
	if (tcp && (shutdown(fd, SHUT_WR) || poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, 20000) < 1))
		errx(1, "the server did not read to the end");

	if (!strcmp(argv[1], "ask"))
		put(STDOUT_FILENO, get_reply(fd, 5000));
	print_replies(reply_fd);
	return 0;
}
