// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends packets spelled out in hex. It knows no lighting protocol.
 *
 *   send udp ADDRESS PORT [PACKET]...   one datagram each, back to back
 *   send ask ADDRESS PORT PACKET        the same, then copy the reply to stdout
 *   send tcp ADDRESS PORT [PACKET]...   one connection, with a pause between writes
 *   send raw [PACKET]...                to stdout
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

static int connect_to(const char *host, int port, int type)
{
	struct sockaddr_in6 v6 = { .sin6_family = AF_INET6, .sin6_port = htons(port) };
	struct sockaddr_in v4 = { .sin_family = AF_INET, .sin_port = htons(port) };
	struct timeval timeout = { .tv_sec = 60 };
	int is_v4 = inet_pton(AF_INET, host, &v4.sin_addr), on = 1;
	int fd = socket(is_v4 ? AF_INET : AF_INET6, type, 0);

	if (!is_v4 && !inet_pton(AF_INET6, host, &v6.sin6_addr))
		errx(2, "bad address '%s'", host);
	setsockopt(fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof(on));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	if (connect(fd, is_v4 ? (void *)&v4 : (void *)&v6, is_v4 ? sizeof(v4) : sizeof(v6)))
		err(1, "cannot reach %s port %d", host, port);
	if (type == SOCK_STREAM)
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	return fd;
}

static void put(int fd, size_t size)
{
	if (write(fd, packet, size) != (ssize_t)size)
		err(1, "cannot send");
}

int main(int argc, char **argv)
{
	int fd = STDOUT_FILENO, first = 2, tcp;
	size_t capacity = 0;
	char *line = NULL;

	if (argc < 2 || (strcmp(argv[1], "raw") && argc < 4))
		errx(2, "usage: send udp|ask|tcp ADDRESS PORT [PACKET]..., or raw [PACKET]...");
	tcp = !strcmp(argv[1], "tcp");
	if (strcmp(argv[1], "raw")) {
		fd = connect_to(argv[2], atoi(argv[3]), tcp ? SOCK_STREAM : SOCK_DGRAM);
		first = 4;
	}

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

	if (!strcmp(argv[1], "ask")) {
		ssize_t size = -1;

		if (poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, 5000) > 0)
			size = read(fd, packet, sizeof(packet));
		if (size < 0)
			errx(1, "no reply");
		put(STDOUT_FILENO, size);
	}
	return 0;
}
