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
#include "discovery.h"
#include "lib/event.h"
#include "opc.h"
#include "sacn.h"
#include "server.h"
#include "tally.h"

#define MAX_CLIENTS		(1 + OPC_CHANNELS)
#define DATAGRAMS_PER_TURN	64

/* How long DDP data waits for a push: from a new sender, and from one known not to push. */
#define FIRST_PUSH_NS		(250 * NS_PER_MS)
#define NO_PUSH_NS		(25 * NS_PER_MS)

/* After this much silence, assume that DDP data comes from a new sender. */
#define NEW_SENDER_NS		(2500 * NS_PER_MS)

enum { POLL_SIGNALS, POLL_LINKS, POLL_OUTLETS };

enum protocol { DDP, OPC, SACN, ARTNET, PROTOCOL_COUNT };

/* What the server keeps for each protocol. It is the context of that protocol's receiver. */
struct feed {
	struct server *server;		/* NULL if the protocol was not asked for. */
	struct tally tally;
	int64_t last_data_ns;		/* When the last usable data came. */
};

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
	struct sacn sacn;
	struct artnet artnet;
	struct discovery discovery;
	struct feed feeds[PROTOCOL_COUNT];

	struct listeners listeners;
	struct client clients[MAX_CLIENTS];
	size_t client_count;

	/* When to show pending DDP data, even if its frame has not ended. */
	int64_t ddp_due_ns;

	struct origin origin;		/* That of the packet in @buffer. */
	uint8_t buffer[UINT16_MAX + 1];
};

static void server_show(struct receiver *receiver)
{
	struct feed *feed = receiver->context;
	struct server *server = feed->server;

	if (receiver == &server->ddp.receiver)
		server->ddp_due_ns = NEVER;
	display_show(&server->display, &receiver->frame);
}

static void server_count_packet(struct receiver *receiver, enum verdict verdict)
{
	struct feed *feed = receiver->context;

	tally_add(&feed->tally, verdict, &feed->server->origin.sender);
	if (verdict_is_used(verdict))
		feed->last_data_ns = now_ns();
}

/* Also clears the receivers' pictures, or the next partial frame would bring old pixels back. */
static void server_time_out(struct server *server)
{
	display_release(&server->display);
	ddp_clear(&server->ddp);
	server->ddp_due_ns = NEVER;
	receiver_clear(&server->opc.receiver);
	if (server->feeds[SACN].server)
		dmx_clear(&server->sacn.dmx);
	if (server->feeds[ARTNET].server)
		dmx_clear(&server->artnet.dmx);
}

static void server_report(const struct server *server)
{
	for (size_t i = 0; i < PROTOCOL_COUNT; i++)
		if (server->feeds[i].server)
			tally_print(&server->feeds[i].tally);
	display_report(&server->display);
}

static void server_handle_ddp(struct server *server, int fd, size_t size)
{
	struct ddp *ddp = &server->ddp;
	uint8_t reply[DDP_REPLY_MAX];
	int64_t now = now_ns();
	bool already_warned = ddp->saw_16_bit;

	if (now - server->feeds[DDP].last_data_ns > NEW_SENDER_NS)
		ddp_reset_tracking(ddp);
	size = ddp_receive(ddp, server->buffer, size, reply);
	if (ddp->saw_16_bit && !already_warned)
		warnx("ddp: %s declares 16 bits a channel, read as 8; if that is noise, send 8",
		      address_text(&server->origin.sender));
	if (size)
		network_reply(fd, reply, size, &server->origin);

	/* A packet that was not used must not show what an earlier sender left unfinished. */
	if (server->feeds[DDP].last_data_ns < now)
		return;
	if (!ddp_is_pending(ddp))
		server->ddp_due_ns = NEVER;
	else if (server->ddp_due_ns == NEVER)
		server->ddp_due_ns = now + (ddp->last_end ? NO_PUSH_NS : FIRST_PUSH_NS);
}

static struct arrival server_arrival(const struct server *server, const struct dmx_port *port)
{
	unsigned int interface = server->origin.local.ipi_ifindex;

	return (struct arrival){ now_ns(), interface * SERVER_ADDRESSES + port->number };
}

static void server_handle_sacn(struct server *server, const struct dmx_port *port, size_t size)
{
	struct arrival arrival = server_arrival(server, port);

	/* Once every source has said that it is done, there is no need to wait for silence. */
	if (sacn_receive(&server->sacn, server->buffer, size, arrival))
		server->feeds[SACN].last_data_ns = LONG_AGO;
	listeners_follow_sync(&server->listeners, server->sacn.dmx.last.sync_address, arrival.ns);
}

static void server_handle_artnet(struct server *server, const struct dmx_port *port, size_t size)
{
	struct in6_addr host = address_host(&server->origin.sender);
	struct arrival arrival = server_arrival(server, port);
	struct sender_id sender;

	memcpy(&sender, &host, sizeof(sender));
	if (artnet_receive(&server->artnet, server->buffer, size, &sender, arrival))
		discovery_answer(&server->discovery, &server->artnet, port->inbox.fd,
				 &server->origin);
}

static void server_read_datagrams(struct server *server, const struct listener *listener)
{
	for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
		ssize_t size = listener_receive(listener, server->buffer, sizeof(server->buffer),
						&server->origin);

		if (size < 0)
			return;
		if (listener->service == DDP_UDP) {
			server_handle_ddp(server, listener->fd, size);
		} else if (listener->service == SACN_UDP) {
			server_handle_sacn(server, listener->port, size);
		} else if (listener->service == ARTNET_UDP) {
			server_handle_artnet(server, listener->port, size);
		} else {
			opc_receive(&server->opc, &server->opc_datagram, server->buffer, size);
			opc_end(&server->opc, &server->opc_datagram);
		}
	}
}

/* Moves the last client in the array into the freed slot. */
static void server_drop_client(struct server *server, struct client *client)
{
	server->origin.sender = client->address;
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

	server->origin.sender = client->address;
	opc_receive(&server->opc, &client->stream, server->buffer, size);
	client->last_data_ns = now_ns();

	/* Send the ACK at once, since Nagle's algorithm makes the sender wait for it. */
	setsockopt(client->fd, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
}

static int64_t server_gather_deadline(const struct server *server)
{
	return server->opc.arrived_count ? server->feeds[OPC].last_data_ns + GATHER_NS : NEVER;
}

static int64_t server_idle_deadline(const struct server *server)
{
	int64_t after_ns = server->config->idle_timeout_ns, last_ns = LONG_AGO;

	if (!after_ns || !server->display.active)
		return NEVER;
	for (size_t i = 0; i < PROTOCOL_COUNT; i++)
		last_ns = MAX(last_ns, server->feeds[i].last_data_ns);
	return MAX(last_ns + after_ns, 0);
}

static int64_t server_deadline(const struct server *server)
{
	int64_t deadline_ns = MIN(server->ddp_due_ns, server_gather_deadline(server));

	deadline_ns = MIN(deadline_ns, MIN(server->sacn.dmx.due_ns, server->artnet.dmx.due_ns));
	deadline_ns = MIN(deadline_ns, server_idle_deadline(server));
	return MIN(deadline_ns, display_deadline(&server->display));
}

/* Ends the frames, and the stream, whose senders have been silent for too long at @now. */
static void server_handle_silence(struct server *server, int64_t now)
{
	if (now >= server->ddp_due_ns)
		ddp_flush(&server->ddp);
	if (now >= server_gather_deadline(server))
		opc_flush(&server->opc);
	if (now >= server->sacn.dmx.due_ns)
		dmx_flush(&server->sacn.dmx);
	if (now >= server->artnet.dmx.due_ns)
		dmx_flush(&server->artnet.dmx);
	if (now >= server_idle_deadline(server))
		server_time_out(server);
}

/* Waits for something to happen and handles it. Returns false when asked to stop. */
static bool server_poll(struct server *server, int signal_fd)
{
	struct pollfd fds[POLL_OUTLETS + CHAIN_STRIPS + MAX_LISTENERS + MAX_CLIENTS];
	struct pollfd *listeners = fds + POLL_OUTLETS + server->display.count;
	struct pollfd *clients = listeners + server->listeners.count;
	/* If the server is held up from here on, that must not pass for a sender's silence. */
	int64_t start_ns = now_ns();

	fds[POLL_SIGNALS] = (struct pollfd){ signal_fd, POLLIN, 0 };
	fds[POLL_LINKS] = (struct pollfd){ server->listeners.links_fd, POLLIN, 0 };
	display_poll(&server->display, fds + POLL_OUTLETS);
	for (size_t i = 0; i < server->listeners.count; i++)
		listeners[i] = (struct pollfd){ server->listeners.all[i].fd, POLLIN, 0 };
	for (size_t i = 0; i < server->client_count; i++)
		clients[i] = (struct pollfd){ server->clients[i].fd, POLLIN, 0 };
	must(poll_until(fds, clients + server->client_count - fds, server_deadline(server)));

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

	if (fds[POLL_LINKS].revents)
		listeners_refresh(&server->listeners);
	server_handle_silence(server, start_ns);
	display_end_turn(&server->display, fds + POLL_OUTLETS);

	if (!fds[POLL_SIGNALS].revents)
		return true;
	if (caught_signal() != SIGUSR1)
		return false;
	server_report(server);
	return true;
}

static void server_open_feed(struct server *server, enum protocol protocol,
			     struct receiver *receiver)
{
	static const char *const names[] = { "ddp", "opc", "sacn", "artnet" };
	static const char *const range_hints[] = {
		[DDP] = "check the sender's pixel count, and --start-channel",
		[OPC] = "check the sender's channels, and --channel-pixels",
		[SACN] = "check the sender's universes, and --sacn",
		[ARTNET] = "check the sender's universes, which start at 0, and --artnet",
	};
	struct feed *feed = &server->feeds[protocol];
	const struct strip *whole = &server->config->display.chain.whole;

	feed->server = server;
	feed->tally.protocol = names[protocol];
	feed->tally.range_hint = range_hints[protocol];
	feed->tally.dmx = protocol >= SACN;
	receiver->format = server->config->format;
	receiver->name = *whole->name ? whole->name : "ledstrip";
	receiver->show = server_show;
	receiver->judge = server_count_packet;
	receiver->context = feed;
	receiver_open(receiver, whole->pixels, whole->format);
}

static void server_open_dmx(struct server *server, enum protocol protocol, struct dmx *dmx,
			    const struct dmx_map *map)
{
	dmx->due_ns = NEVER;
	if (!map->count)
		return;
	server_open_feed(server, protocol, &dmx->receiver);
	dmx_open(dmx, map);
}

static void server_open_protocols(struct server *server)
{
	const struct server_config *config = server->config;

	for (size_t i = 0; i < PROTOCOL_COUNT; i++)
		server->feeds[i].last_data_ns = LONG_AGO;

	server_open_feed(server, DDP, &server->ddp.receiver);
	server->ddp.origin = config->start_channel - 1;
	server->ddp_due_ns = NEVER;

	server_open_feed(server, OPC, &server->opc.receiver);
	server->opc.channel_pixels = config->channel_pixels;
	server->opc_datagram = opc_open(&server->opc);

	server_open_dmx(server, SACN, &server->sacn.dmx, &config->listen.sacn);
	server_open_dmx(server, ARTNET, &server->artnet.dmx, &config->listen.artnet);
}

void server_run(const struct server_config *config)
{
	const struct strip *strip = &config->display.chain.whole;
	struct server *server = zalloc(1, sizeof(*server));
	int signal_fd;

	server->config = config;
	server_open_protocols(server);

	/* Listen first, so that a second server fails before it truncates the first one's file. */
	listeners_open(&server->listeners, &config->listen, strip->pixels);
	display_open(&server->display, &config->display);
	signal(SIGPIPE, SIG_IGN);
	signal_fd = catch_signals(SIGUSR1);
	warnx("serving %zu %s pixels to %s", strip->pixels, format_name(strip->format),
	      display_name(&server->display));

	while (server_poll(server, signal_fd))
		;

	limit_stopping_time();
	opc_flush(&server->opc);
	if (!server->sacn.dmx.held)
		dmx_flush(&server->sacn.dmx);
	if (!server->artnet.dmx.held)
		dmx_flush(&server->artnet.dmx);
	if (server_idle_deadline(server) != NEVER)
		server_time_out(server);
	while (server->client_count)
		server_drop_client(server, server->clients);
	display_close(&server->display);
	server_report(server);

	opc_close(&server->opc, &server->opc_datagram);
	receiver_close(&server->ddp.receiver);
	receiver_close(&server->opc.receiver);
	dmx_close(&server->sacn.dmx);
	dmx_close(&server->artnet.dmx);
	listeners_close(&server->listeners);
	free(server);
}
