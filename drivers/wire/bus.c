// SPDX-License-Identifier: GPL-2.0-only
/* Fitting a strip to its SPI controller: mode, rate and transfer limit. */

#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "../compat.h"
#include "bus.h"
#include "quirks.h"
#include "rate.h"
#include "report.h"

/* Some DMA engines need each buffer to start on a word boundary. */
#define LEDSTRIP_WORD_BYTES	4

/* Any controller with DMA uses it for this many bytes. A shorter frame may fit its FIFO. */
#define LEDSTRIP_SURE_DMA_BYTES	SZ_1K

static u32 ledstrip_bus_frame_bytes(const struct ledstrip_bus *bus)
{
	return ledstrip_encoder_frame_bytes(&bus->encoder, bus->config.skip + bus->config.pixels);
}

static int ledstrip_bus_set_mode(struct ledstrip_bus *bus)
{
	struct spi_device *device = bus->device;
	int ret;

	if (device_property_read_bool(&device->dev, "spi-lsb-first"))
		ledstrip_warn(&device->dev,
			      "spi-lsb-first: ignored, as %s takes the most significant bit first\n",
			      bus->config.chip->name);
	device->mode &= ~SPI_LSB_FIRST;

	device->bits_per_word = 8;
	if (ledstrip_format_is_one_wire(bus->encoder.format))
		device->mode |= device->controller->mode_bits &
				(bus->encoder.idle ? SPI_MOSI_IDLE_HIGH : SPI_MOSI_IDLE_LOW);
	ret = spi_setup(device);

	return ret ? dev_err_probe(&device->dev, ret, "cannot set up the SPI device\n") : 0;
}

static u32 ledstrip_bus_ns(u8 bits, u32 hz)
{
	return DIV_ROUND_CLOSEST_ULL((u64)bits * NSEC_PER_SEC, hz);
}

/* A timed clock may be faster than it seemed, so its reset is @margin_percent longer. */
static u32 ledstrip_bus_reset_bytes(const struct ledstrip_bus *bus, u32 margin_percent)
{
	u32 hz = bus->clock.hz;

	if (bus->timed)
		hz += hz / 100 * margin_percent;

	return ledstrip_bytes_lasting(bus->config.reset_us, hz);
}

/* @gave lists the rates that the controller delivered, and may be empty. */
static int ledstrip_bus_refuse_rate(struct ledstrip_bus *bus, const char *gave, const char *allowed)
{
	char found[16] = "none";

	if (bus->config.max_hz)
		snprintf(found, sizeof(found), "%u", bus->config.max_hz);

	ledstrip_err(&bus->device->dev,
		     "spi-max-frequency: found %s, under which the controller has no rate for %s%s%s%s, allowed %s\n",
		     found, bus->config.chip->name, *gave ? " (it gave " : "", gave,
		     *gave ? " Hz)" : "", allowed);

	return -EINVAL;
}

static int ledstrip_bus_choose_pulses(struct ledstrip_bus *bus, struct ledstrip_rates *known,
				      struct ledstrip_range limits_hz)
{
	const struct ledstrip_quirk *quirk = known->quirk;
	struct ledstrip_clock *clock = &bus->clock;
	struct ledstrip_encoder *encoder = &bus->encoder;
	struct device *dev = &bus->device->dev;
	char rates[96], gave[128];
	int ret;

	if (quirk->no_pulses) {
		ledstrip_err(dev,
			     "compatible: found %s, whose pulses this controller cannot time, allowed only clocked chips such as apa102; use a hardware SPI bus\n",
			     bus->config.chip->name);
		return -EINVAL;
	}

	ret = ledstrip_rates_search(known, &bus->config.pulses, limits_hz, clock);
	if (ret == -ERANGE) {
		ledstrip_timing_advise(&bus->config.pulses, rates, sizeof(rates));
		ledstrip_rates_list(known, gave, sizeof(gave));
		return ledstrip_bus_refuse_rate(bus, gave, rates);
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot try out the controller's clock\n");
	bus->timed = known->timed;

	encoder->symbol = clock->symbol;
	encoder->reset_bytes = ledstrip_bus_reset_bytes(bus, LEDSTRIP_TIMED_ERROR_PERCENT);
	encoder->one_reset = bus->config.fast &&
			     ledstrip_quirk_rests_at(quirk, bus->device, encoder->idle);
	encoder->table = kmalloc(ledstrip_encoder_table_size(encoder), GFP_KERNEL);
	if (!encoder->table)
		return -ENOMEM;
	ledstrip_encoder_fill_table(encoder);

	return 0;
}

static int ledstrip_bus_choose_clock(struct ledstrip_bus *bus, struct ledstrip_rates *known,
				     struct ledstrip_range limits_hz)
{
	const struct ledstrip_chip *chip = bus->config.chip;
	u32 hz = bus->config.max_hz ? chip->max_hz : max(chip->default_hz, limits_hz.min);
	char rates[32];

	hz = min3(hz, chip->max_hz, limits_hz.max);
	if (hz < limits_hz.min) {
		snprintf(rates, sizeof(rates), "%u to %u Hz", limits_hz.min, chip->max_hz);
		return ledstrip_bus_refuse_rate(bus, "", rates);
	}

	bus->clock.ask_hz = hz;
	bus->clock.hz = hz;

	/* These controllers tell nothing about their rate. */
	if (known->quirk->no_pulses)
		return 0;

	/* The chip works at any rate, so a trial that fails is no reason to refuse it. */
	if (!ledstrip_rates_measure(known, bus->clock.ask_hz, &hz) && hz) {
		bus->clock.hz = hz;
		bus->clock.reported = true;
		bus->timed = known->timed;
	}

	/* A chip that latches by time must not take the trial for the start of a frame. */
	fsleep(bus->config.reset_us);

	return 0;
}

static int ledstrip_bus_choose_rate(struct ledstrip_bus *bus, const struct ledstrip_quirk *quirk)
{
	struct spi_controller *controller = bus->device->controller;
	struct ledstrip_range limits_hz = {
		controller->min_speed_hz,
		min(bus->config.max_hz ?: U32_MAX, controller->max_speed_hz ?: U32_MAX),
	};
	struct ledstrip_rates known = {
		.device = bus->device,
		.quirk = quirk,
		.idle = bus->encoder.idle,
		.reset_us = bus->config.reset_us,
		.max_bytes = min_not_zero(bus->max_transfer, (size_t)quirk->run_bytes),
		.clocked = !ledstrip_format_is_one_wire(bus->encoder.format),
	};
	int ret;

	if (known.clocked)
		ret = ledstrip_bus_choose_clock(bus, &known, limits_hz);
	else
		ret = ledstrip_bus_choose_pulses(bus, &known, limits_hz);
	bus->tried = known.last_ask_hz;

	return ret;
}

/* Some controllers crash in can_dma() before their first message, so guess until then. */
static bool ledstrip_bus_uses_dma(const struct ledstrip_bus *bus,
				  const struct ledstrip_quirk *quirk, size_t length)
{
	if (!bus->tried)
		return bus->device->controller->can_dma;

	return ledstrip_quirk_uses_dma(quirk, bus->device, length);
}

/* Returns the most pixels whose frame fits @limit bytes, given that the strip's own does not. */
static u32 ledstrip_bus_most_pixels(const struct ledstrip_bus *bus, u32 limit)
{
	u32 fit = 0, too_many = bus->config.pixels;

	while (too_many - fit > 1) {
		u32 pixels = (fit + too_many) / 2;

		if (ledstrip_encoder_frame_bytes(&bus->encoder, bus->config.skip + pixels) <= limit)
			fit = pixels;
		else
			too_many = pixels;
	}

	return fit;
}

/* A pause would latch half of a frame, so it must fit @limit bytes. */
static int ledstrip_bus_check_length(struct ledstrip_bus *bus, size_t limit)
{
	if (ledstrip_bus_frame_bytes(bus) <= limit)
		return 0;

	ledstrip_err(&bus->device->dev,
		     "chain-length: found %u, allowed at most %u, as %s needs a frame in one transfer and the controller takes %zu bytes\n",
		     bus->config.pixels, ledstrip_bus_most_pixels(bus, limit),
		     bus->config.chip->name, limit);

	return -EINVAL;
}

/* Older releases kept a margin of 1% on the reset, and a strip that fitted then still binds. */
static void ledstrip_bus_trim_reset(struct ledstrip_bus *bus, size_t limit)
{
	u32 least = ledstrip_bus_reset_bytes(bus, 1);

	while (bus->encoder.reset_bytes > least && ledstrip_bus_frame_bytes(bus) > limit)
		bus->encoder.reset_bytes--;
}

/* Fits frames to the controller's limits by padding or splitting them, or refuses the strip. */
static int ledstrip_bus_fit_length(struct ledstrip_bus *bus, const struct ledstrip_quirk *quirk,
				   bool has_dma)
{
	size_t limit = bus->max_transfer, align;
	int ret;

	/* A controller that restarts in mid-frame latches a one-wire chip, but not a WS2801. */
	if (ledstrip_format_is_one_wire(bus->encoder.format)) {
		if (has_dma || !quirk->runs_on_without_dma)
			limit = min_not_zero(limit, (size_t)quirk->run_bytes);
		if (quirk->packet_bytes && limit > quirk->packet_bytes)
			limit = round_down(limit, quirk->packet_bytes);
		ledstrip_bus_trim_reset(bus, limit);
		ret = ledstrip_bus_check_length(bus, limit);
		bus->encoder.packet_bytes = quirk->packet_bytes;
		return ret;
	}

	if (bus->config.reset_us)
		return ledstrip_bus_check_length(bus, limit);

	if (has_dma)
		limit = min_not_zero(limit, (size_t)quirk->max_dma_bytes);

	/* Each piece starts where the last one ended, so its length must keep DMA aligned. */
	align = max(dma_get_cache_alignment(), LEDSTRIP_WORD_BYTES);
	bus->max_transfer = round_down(limit, align) ?: round_down(limit, LEDSTRIP_WORD_BYTES) ?:
			    limit;

	return 0;
}

/* Warns about problems that do not stop the strip from binding. */
static void ledstrip_bus_warn(const struct ledstrip_bus *bus, bool has_dma)
{
	const struct ledstrip_clock *clock = &bus->clock;
	struct device *dev = &bus->device->dev;
	char rates[96];

	if (bus->config.max_hz && clock->hz > bus->config.max_hz)
		ledstrip_warn(dev, "the controller gives %u Hz, which is above spi-max-frequency\n",
			      clock->hz);

	if (clock->wide) {
		ledstrip_timing_advise(&bus->config.pulses, rates, sizeof(rates));
		ledstrip_warn(dev,
			      "at %u Hz the pulses of %u and %u ns are out of spec, though usually read correctly; better rates: %s\n",
			      clock->hz, ledstrip_bus_ns(clock->symbol.high0, clock->hz),
			      ledstrip_bus_ns(clock->symbol.high1, clock->hz), rates);
	}

	if (bus->config.reset_us && !has_dma)
		ledstrip_warn(dev,
			      "this bus has no DMA, so a busy CPU can pause a frame, which %s shows as flicker: use a bus with DMA, or a chip such as apa102\n",
			      bus->config.chip->name);
}

static int ledstrip_bus_fit(struct ledstrip_bus *bus, const struct ledstrip_quirk *quirk)
{
	struct spi_device *device = bus->device;
	bool has_dma = ledstrip_bus_uses_dma(bus, quirk, LEDSTRIP_SURE_DMA_BYTES);
	int ret = ledstrip_bus_fit_length(bus, quirk, has_dma);
	size_t length;

	if (ret)
		return ret;

	length = min_t(size_t, bus->max_transfer, ledstrip_bus_frame_bytes(bus));
	bus->dma = ledstrip_bus_uses_dma(bus, quirk, length);
	ledstrip_bus_warn(bus, has_dma);

	if (has_dma && quirk->max_dma_bytes && length > quirk->max_dma_bytes) {
		ledstrip_warn(&device->dev,
			      "this bus has no DMA for more than %u pixels, so a busy CPU can pause a frame, which %s shows as flicker: spread the strip over several buses\n",
			      ledstrip_bus_most_pixels(bus, quirk->max_dma_bytes),
			      bus->config.chip->name);
		has_dma = false;
	}

	/*
	 * A real-time message pump starts the next frame at once, however busy
	 * the CPU. Without DMA it would also spin at that priority.
	 */
	device->rt = device->controller->kworker && has_dma;
	device->max_speed_hz = bus->clock.ask_hz;

	return spi_setup(device);
}

/* Sets the fields that all transfers share, so that no time goes on them between frames. */
static void ledstrip_bus_prepare(struct ledstrip_bus *bus, const struct ledstrip_quirk *quirk)
{
	bool one_wire = ledstrip_format_is_one_wire(bus->encoder.format);

	bus->speed_hz = bus->clock.hz;
	spi_message_init_with_transfers(&bus->message, &bus->transfer, 1);

	/* A WS2801 latches when its clock rests, so keep the bus idle after each frame. */
	if (!one_wire)
		bus->transfer.delay = (struct spi_delay){
			.value = bus->config.reset_us,
			.unit = SPI_DELAY_UNIT_USECS,
		};

	/*
	 * A late frame harms only chips that latch by time. A controller that
	 * takes its own timestamps times a single word, which is of no use here.
	 */
	if (bus->config.reset_us && !quirk->no_pulses &&
	    !bus->device->controller->ptp_sts_supported)
		ledstrip_lateness_init(&bus->lateness,
				       quirk->gaps || (one_wire && !bus->clock.reported));
}

/* Fits a strip to its controller. Call on a zeroed @bus, and free it even if this fails. */
int ledstrip_bus_setup(struct ledstrip_bus *bus, struct spi_device *device,
		       const struct ledstrip_bus_config *config)
{
	const struct ledstrip_format *format = config->chip->format;
	const struct ledstrip_quirk *quirk = ledstrip_quirk_find(device->controller);
	struct ledstrip_encoder *encoder = &bus->encoder;
	int ret;

	bus->device = device;
	bus->config = *config;
	bus->max_transfer = min_not_zero(spi_max_transfer_size(device), (size_t)quirk->max_bytes);
	encoder->format = format;
	encoder->channels = config->channels;
	memcpy(encoder->channel_ua, config->channel_ua, sizeof(encoder->channel_ua));
	encoder->idle = format->inverted != config->invert ? 0xff : 0;

	ret = ledstrip_bus_set_mode(bus) ?: ledstrip_bus_choose_rate(bus, quirk);
	if (ret)
		return ret;

	ledstrip_bus_prepare(bus, quirk);

	return ledstrip_bus_fit(bus, quirk);
}

void ledstrip_bus_free(struct ledstrip_bus *bus)
{
	kfree(bus->encoder.table);
}

/* Logs the chip, length and rate. A working strip logs nothing else. */
void ledstrip_bus_announce(const struct ledstrip_bus *bus, const char *label)
{
	const char *how = bus->timed ? ", as timed" : "";

	if (!bus->clock.reported)
		how = ", assumed: the controller does not report its rate";

	dev_info(&bus->device->dev, "%s: %u %s pixels at %u Hz%s\n", label, bus->config.pixels,
		 bus->config.chip->name, bus->clock.hz, how);
}

/* Whether the next transfer goes by DMA, and is submitted as the previous one completes. */
static bool ledstrip_bus_steady(const struct ledstrip_bus *bus)
{
	return bus->dma && READ_ONCE(bus->device->controller->cur_msg) == &bus->message;
}

/* Starts one transfer. If that succeeds, @complete runs and must call ledstrip_bus_finish(). */
int ledstrip_bus_submit(struct ledstrip_bus *bus, const u8 *bytes, size_t length,
			void (*complete)(void *context), void *context)
{
	int ret;

	bus->transfer.tx_buf = bytes;
	bus->transfer.len = length;
	/* Controllers write to these two. */
	bus->transfer.speed_hz = bus->clock.ask_hz;
	bus->transfer.error = 0;
	if (bus->lateness.percent)
		bus->transfer.ptp_sts = ledstrip_lateness_stamps(&bus->lateness,
								 ledstrip_bus_steady(bus));
	bus->message.complete = complete;
	bus->message.context = context;

	/* The core may have split the transfer before it turned the message down. */
	ret = spi_async(bus->device, &bus->message);
	if (ret)
		spi_message_init_with_transfers(&bus->message, &bus->transfer, 1);

	return ret;
}

/* Returns the transfer's status, and checks whether it was late. Runs in any context. */
int ledstrip_bus_finish(struct ledstrip_bus *bus)
{
	const struct spi_transfer *transfer = &bus->transfer;
	u32 hz = bus->clock.hz;

	if (bus->message.status)
		return bus->message.status;

	WRITE_ONCE(bus->speed_hz, transfer->effective_speed_hz ?: hz);
	if (!transfer->ptp_sts)
		return 0;

	/* A WS2801 works at any rate. Where that is unknown, a divider gives at least half. */
	if (!ledstrip_format_is_one_wire(bus->encoder.format))
		hz = transfer->effective_speed_hz ?: bus->clock.reported ? hz : hz / 2;

	if (ledstrip_lateness_check(&bus->lateness, transfer->len, hz)) {
		WRITE_ONCE(bus->late, bus->late + 1);
		ledstrip_lateness_warn(&bus->lateness, &bus->device->dev, bus->dma);
	}

	return 0;
}
