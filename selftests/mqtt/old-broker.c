// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stands before a broker on loopback, so that it seems to know only MQTT 3.1.1.
 * It serves one client at a time.
 *
 *   old-broker refuse PORT BROKER-PORT   answers another version as the standard says
 *   old-broker drop PORT BROKER-PORT     hangs up on it without an answer
 */
#include <arpa/inet.h>
#include <err.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static unsigned char bytes[65536];

static struct sockaddr *loopback(const char *port)
{
	static struct sockaddr_in address = { .sin_family = AF_INET };

	address.sin_port = htons(atoi(port));
	address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
	return (struct sockaddr *)&address;
}

/* The version is the byte after "MQTT", which follows a length of one or two bytes. */
static bool asks_for_311(int client)
{
	return recv(client, bytes, 10, MSG_PEEK | MSG_WAITALL) == 10 &&
	       !memcmp(bytes + (bytes[1] & 0x80 ? 5 : 4), "MQTT\4", 5);
}

static bool pass_on(int from, int to)
{
	ssize_t size = read(from, bytes, sizeof(bytes));

	return size > 0 && send(to, bytes, size, MSG_NOSIGNAL) == size;
}

static void relay(int client, const char *port)
{
	int broker = socket(AF_INET, SOCK_STREAM, 0);
	struct pollfd fds[] = { { client, POLLIN, 0 }, { broker, POLLIN, 0 } };

	if (connect(broker, loopback(port), sizeof(struct sockaddr_in)))
		err(1, "cannot reach the broker");
	while (poll(fds, 2, -1) > 0 && (!fds[0].revents || pass_on(client, broker)) &&
	       (!fds[1].revents || pass_on(broker, client)))
		;
	close(broker);
}

int main(int argc, char **argv)
{
	static const unsigned char bad_version[] = { 0x20, 2, 0, 1 };
	int listener = socket(AF_INET, SOCK_STREAM, 0), client;

	if (argc != 4)
		errx(2, "usage: old-broker refuse|drop PORT BROKER-PORT");
	if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int)) ||
	    bind(listener, loopback(argv[2]), sizeof(struct sockaddr_in)) || listen(listener, 4))
		err(1, "cannot listen");
	puts("listening");
	fflush(stdout);

	while ((client = accept(listener, NULL, NULL)) >= 0) {
		if (asks_for_311(client))
			relay(client, argv[3]);
		else if (read(client, bytes, sizeof(bytes)) > 0 && !strcmp(argv[1], "refuse"))
			send(client, bad_version, sizeof(bad_version), MSG_NOSIGNAL);
		close(client);
	}
	err(1, "cannot accept");
}
