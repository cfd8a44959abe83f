// SPDX-License-Identifier: GPL-2.0-only
/*
 * The event loop of "ledstrip serve". One thread polls every descriptor, and all
 * I/O is non-blocking. Each pass reads a limited amount from each socket, so a
 * flood from one sender cannot starve the others or the strip.
 */
#include <errno.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <unistd.h>

#include "cli/must.h"
#include "cli/wait.h"
#include "ddp.h"
#include "lib/event.h"
#include "opc.h"
#include "server.h"
#include "tally.h"

#define MAX_CLIENTS		(1 + OPC_CHANNELS)
#define DATAGRAMS_PER_TURN	64

/* How long a frame waits for its other OPC channels. It is less than half a DMX frame. */
#define GATHER_NS		(10 * NS_PER_MS)

/* How long DDP data waits for a push: from a new sender, and from one known not to push. */
#define FIRST_PUSH_NS		(250 * NS_PER_MS)
#define NO_PUSH_NS		(25 * NS_PER_MS)

/* After this much silence, assume that DDP data comes from a new sender. */
#define NEW_SENDER_NS		(2500 * NS_PER_MS)

enum { POLL_SIGNALS, POLL_OUTPUT, POLL_LISTENERS };

struct client {
	int fd;
	union address address;
	int64_t last_data_ns;
	struct opc_stream stream;
};

struct server {
	const struct server_config *config;
	struct display display;
	struct ddp ddp;
	struct opc opc;
	struct opc_stream opc_datagram;
	struct tally ddp_tally;
	struct tally opc_tally;

	struct listeners listeners;
	struct client clients[MAX_CLIENTS];
	size_t client_count;

	/* When the last usable data came. */
	int64_t ddp_last_data_ns;
	int64_t opc_last_data_ns;
	/* When to show pending DDP data, even if its frame has not ended. */
	int64_t ddp_due_ns;

	union address sender;
	uint8_t buffer[UINT16_MAX + 1];
};

static void server_show(struct receiver *receiver)
{
	struct server *server = receiver->context;

	if (receiver == &server->ddp.receiver)
		server->ddp_due_ns = NEVER;
	display_show(&server->display, &receiver->frame);
}

static void server_count_packet(struct receiver *receiver, enum verdict verdict)
{
	struct server *server = receiver->context;
	bool opc = receiver == &server->opc.receiver;

	tally_add(opc ? &server->opc_tally : &server->ddp_tally, verdict, &server->sender);
	if (verdict_is_used(verdict))
		*(opc ? &server->opc_last_data_ns : &server->ddp_last_data_ns) = now_ns();
}

/* Also clears the receivers' pictures, or the next partial frame would bring old pixels back. */
static void server_time_out(struct server *server)
{
	display_release(&server->display);
	ddp_clear(&server->ddp);
	server->ddp_due_ns = NEVER;
	receiver_clear(&server->opc.receiver);
}

static void server_report(const struct server *server)
{
	const struct output *output = &server->display.outlet.output;

	tally_print(&server->ddp_tally);
	tally_print(&server->opc_tally);
	warnx("frames: written=%llu skipped=%llu", output->written, output->skipped);
}

static void server_handle_ddp(struct server *server, int fd, size_t size)
{
	struct ddp *ddp = &server->ddp;
	uint8_t reply[DDP_REPLY_MAX];
	int64_t now = now_ns();
	bool already_warned = ddp->saw_16_bit;

	if (now - server->ddp_last_data_ns > NEW_SENDER_NS)
		ddp_reset_tracking(ddp);
	size = ddp_receive(ddp, server->buffer, size, reply);
	if (ddp->saw_16_bit && !already_warned)
		warnx("ddp: %s declares 16 bits a channel, read as 8; if that is noise, send 8",
		      address_text(&server->sender));
	if (size)
		sendto(fd, reply, size, 0, &server->sender.any, sizeof(server->sender));

	/* A packet that was not used must not show what an earlier sender left unfinished. */
	if (server->ddp_last_data_ns < now)
		return;
	if (!ddp_is_pending(ddp))
		server->ddp_due_ns = NEVER;
	else if (server->ddp_due_ns == NEVER)
		server->ddp_due_ns = now + (ddp->last_end ? NO_PUSH_NS : FIRST_PUSH_NS);
}

static void server_read_datagrams(struct server *server, const struct listener *listener)
{
	for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
		socklen_t address_size = sizeof(server->sender);
		ssize_t size = recvfrom(listener->fd, server->buffer, sizeof(server->buffer), 0,
					&server->sender.any, &address_size);

		if (size < 0)
			return;
		if (listener->service == DDP_UDP) {
			server_handle_ddp(server, listener->fd, size);
		} else {
			opc_receive(&server->opc, &server->opc_datagram, server->buffer, size);
			opc_end(&server->opc, &server->opc_datagram);
		}
	}
}

/* Moves the last client in the array into the freed slot. */
static void server_drop_client(struct server *server, struct client *client)
{
	server->sender = client->address;
	opc_close(&server->opc, &client->stream);
	close(client->fd);
	*client = server->clients[--server->client_count];
}

static void server_drop_idlest(struct server *server)
{
	struct client *idlest = server->clients;

	for (size_t i = 1; i < server->client_count; i++)
		if (server->clients[i].last_data_ns < idlest->last_data_ns)
			idlest = &server->clients[i];
	server_drop_client(server, idlest);
}

/* Drops an idle client rather than refuse a new one, so dead connections lock nobody out. */
static void server_accept(struct server *server, int fd)
{
	struct client client = { .last_data_ns = now_ns() };
	socklen_t size = sizeof(client.address);

	client.fd = accept4(fd, &client.address.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
	if (client.fd < 0) {
		if (errno == EMFILE && !server->client_count)
			err(EXIT_FAILURE, "cannot accept a connection");
		if (errno == EMFILE)
			server_drop_idlest(server);
		return;
	}

	if (server->client_count == MAX_CLIENTS)
		server_drop_idlest(server);
	client.stream = opc_open(&server->opc);
	server->clients[server->client_count++] = client;
}

static void server_read_client(struct server *server, struct client *client)
{
	ssize_t size = read(client->fd, server->buffer, sizeof(server->buffer));
	int on = 1;

	if (size <= 0) {
		if (!size || errno != EAGAIN)
			server_drop_client(server, client);
		return;
	}

	server->sender = client->address;
	opc_receive(&server->opc, &client->stream, server->buffer, size);
	client->last_data_ns = now_ns();

	/* Send the ACK at once, since Nagle's algorithm makes the sender wait for it. */
	setsockopt(client->fd, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
}

static int64_t server_gather_deadline(const struct server *server)
{
	return server->opc.arrived_count ? server->opc_last_data_ns + GATHER_NS : NEVER;
}

static int64_t server_idle_deadline(const struct server *server)
{
	int64_t after_ns = server->config->idle_timeout_ns;

	if (!after_ns || !server->display.active)
		return NEVER;
	return MAX(server->ddp_last_data_ns, server->opc_last_data_ns) + after_ns;
}

/* Waits for something to happen and handles it. Returns false when asked to stop. */
static bool server_poll(struct server *server, int signal_fd)
{
	struct pollfd fds[POLL_LISTENERS + MAX_LISTENERS + MAX_CLIENTS];
	struct pollfd *listeners = fds + POLL_LISTENERS;
	struct pollfd *clients = listeners + server->listeners.count;
	int64_t deadline_ns = MIN(server_gather_deadline(server), server_idle_deadline(server));

	deadline_ns = MIN(deadline_ns, display_deadline(&server->display));
	fds[POLL_SIGNALS] = (struct pollfd){ signal_fd, POLLIN, 0 };
	fds[POLL_OUTPUT] = outlet_poll(&server->display.outlet);
	for (size_t i = 0; i < server->listeners.count; i++)
		listeners[i] = (struct pollfd){ server->listeners.all[i].fd, POLLIN, 0 };
	for (size_t i = 0; i < server->client_count; i++)
		clients[i] = (struct pollfd){ server->clients[i].fd, POLLIN, 0 };
	must(poll_until(fds, clients + server->client_count - fds,
			MIN(deadline_ns, server->ddp_due_ns)));

	/* Go backwards, because dropping a client moves the last one. */
	for (size_t i = server->client_count; i--;)
		if (clients[i].revents)
			server_read_client(server, &server->clients[i]);
	for (size_t i = 0; i < server->listeners.count; i++) {
		if (listeners[i].revents && server->listeners.all[i].service == OPC_TCP)
			server_accept(server, listeners[i].fd);
		else if (listeners[i].revents)
			server_read_datagrams(server, &server->listeners.all[i]);
	}

	if (now_ns() >= server->ddp_due_ns)
		ddp_flush(&server->ddp);
	if (now_ns() >= server_gather_deadline(server))
		opc_flush(&server->opc);
	if (now_ns() >= server_idle_deadline(server))
		server_time_out(server);
	display_end_turn(&server->display, &fds[POLL_OUTPUT]);

	if (!fds[POLL_SIGNALS].revents)
		return true;
	if (caught_signal() != SIGUSR1)
		return false;
	server_report(server);
	return true;
}

static void server_open_receiver(struct server *server, struct receiver *receiver)
{
	const struct server_config *config = server->config;

	receiver->format = config->format;
	receiver->show = server_show;
	receiver->judge = server_count_packet;
	receiver->context = server;
	receiver_open(receiver, config->display.strip.pixels, config->display.strip.format);
}

void server_run(const struct server_config *config)
{
	const struct strip *strip = &config->display.strip;
	struct server *server = zalloc(1, sizeof(*server));
	int signal_fd;

	server->config = config;
	server_open_receiver(server, &server->ddp.receiver);
	server->ddp.origin = config->start_channel - 1;
	server->ddp_due_ns = NEVER;
	server->ddp_tally.protocol = "ddp";
	server->ddp_tally.range_hint = "check the sender's pixel count, and --start-channel";
	server_open_receiver(server, &server->opc.receiver);
	server->opc.channel_pixels = config->channel_pixels;
	server->opc_datagram = opc_open(&server->opc);
	server->opc_tally.protocol = "opc";
	server->opc_tally.range_hint = "check the sender's channels, and --channel-pixels";

	/* Listen first, so that a second server fails before it truncates the first one's file. */
	listeners_open(&server->listeners, &config->listen, strip->pixels);
	display_open(&server->display, &config->display);
	signal(SIGPIPE, SIG_IGN);
	signal_fd = catch_signals(SIGUSR1);
	warnx("serving %zu %s pixels to %s", strip->pixels, format_name(strip->format),
	      server->display.outlet.output.name);

	while (server_poll(server, signal_fd))
		;

	limit_stopping_time();
	opc_flush(&server->opc);
	if (server_idle_deadline(server) != NEVER)
		server_time_out(server);
	while (server->client_count)
		server_drop_client(server, server->clients);
	display_close(&server->display);
	server_report(server);

	opc_close(&server->opc, &server->opc_datagram);
	receiver_close(&server->ddp.receiver);
	receiver_close(&server->opc.receiver);
	free(server);
}
