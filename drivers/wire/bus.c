// SPDX-License-Identifier: GPL-2.0-only
/* Fitting a strip to its SPI controller: mode, rate and transfer limit. */

#include <linux/dma-mapping.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "../compat.h"
#include "bus.h"
#include "quirks.h"
#include "rate.h"

/* DMA engines read whole words at the least. */
#define LEDSTRIP_WORD_BYTES	4

/* A controller that has DMA uses it for this much; a shorter frame may just fit its FIFO. */
#define LEDSTRIP_SURE_DMA_BYTES	SZ_1K

static u32 ledstrip_spi_frame_bytes(const struct ledstrip_spi *spi)
{
	return ledstrip_wire_frame_bytes(&spi->wire, spi->config.skip + spi->config.pixels);
}

static int ledstrip_spi_set_mode(struct ledstrip_spi *spi)
{
	struct spi_device *device = spi->device;
	int ret;

	if (device_property_read_bool(&device->dev, "spi-lsb-first"))
		dev_warn(&device->dev,
			 "spi-lsb-first: ignored, as %s takes the most significant bit first\n",
			 spi->config.chip->name);
	device->mode &= ~SPI_LSB_FIRST;

	device->bits_per_word = 8;
	if (ledstrip_format_is_one_wire(spi->wire.format))
		device->mode |= device->controller->mode_bits &
				(spi->wire.idle ? SPI_MOSI_IDLE_HIGH : SPI_MOSI_IDLE_LOW);
	ret = spi_setup(device);

	return ret ? dev_err_probe(&device->dev, ret, "cannot set up the SPI device\n") : 0;
}

static u32 ledstrip_spi_ns(u8 bits, u32 hz)
{
	return DIV_ROUND_CLOSEST_ULL((u64)bits * NSEC_PER_SEC, hz);
}

/* @gave lists the rates that the controller delivered, and may be empty. */
static int ledstrip_spi_refuse_rate(struct ledstrip_spi *spi, const char *gave, const char *allowed)
{
	char found[16] = "none";

	if (spi->config.max_hz)
		snprintf(found, sizeof(found), "%u", spi->config.max_hz);

	dev_err(&spi->device->dev,
		"spi-max-frequency: found %s, under which the controller has no rate for %s%s%s%s, allowed %s\n",
		found, spi->config.chip->name, *gave ? " (it gave " : "", gave, *gave ? " Hz)" : "",
		allowed);

	return -EINVAL;
}

static int ledstrip_spi_choose_pulses(struct ledstrip_spi *spi, const struct ledstrip_quirk *quirk,
				      struct ledstrip_range limits_hz)
{
	struct ledstrip_rates known = {
		spi->device, quirk, spi->wire.idle, spi->config.reset_us,
		min_not_zero(spi->max_transfer, (size_t)quirk->run_bytes),
	};
	struct ledstrip_clock *clock = &spi->clock;
	struct ledstrip_wire *wire = &spi->wire;
	struct device *dev = &spi->device->dev;
	char rates[96], gave[128];
	int ret;

	if (quirk->no_pulses) {
		dev_err(dev,
			"compatible: found %s, whose pulses this controller cannot time, allowed only clocked chips such as apa102; use a hardware SPI bus\n",
			spi->config.chip->name);
		return -EINVAL;
	}

	ret = ledstrip_timing_search(&spi->config.pulses, limits_hz, ledstrip_rates_measure, &known,
				     clock);
	if (ret == -ERANGE) {
		ledstrip_timing_advise(&spi->config.pulses, rates, sizeof(rates));
		ledstrip_rates_list(&known, gave, sizeof(gave));
		return ledstrip_spi_refuse_rate(spi, gave, rates);
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot try out the controller's clock\n");
	spi->timed = known.timed;

	wire->symbol = clock->symbol;
	/* A timed clock may be 1% faster than it seemed. */
	wire->reset_bytes = ledstrip_bytes_lasting(spi->config.reset_us,
						   clock->hz + spi->timed * clock->hz / 100);
	wire->one_reset = spi->config.fast &&
			  ledstrip_quirk_rests_at(quirk, spi->device, wire->idle);
	wire->table = kmalloc(ledstrip_wire_table_size(wire), GFP_KERNEL);
	if (!wire->table)
		return -ENOMEM;
	ledstrip_wire_fill_table(wire);

	return 0;
}

static int ledstrip_spi_choose_clock(struct ledstrip_spi *spi, struct ledstrip_range limits_hz)
{
	const struct ledstrip_chip *chip = spi->config.chip;
	u32 hz = spi->config.max_hz ? chip->max_hz : max(chip->default_hz, limits_hz.min);
	char rates[32];

	hz = min3(hz, chip->max_hz, limits_hz.max);
	if (hz < limits_hz.min) {
		snprintf(rates, sizeof(rates), "%u to %u Hz", limits_hz.min, chip->max_hz);
		return ledstrip_spi_refuse_rate(spi, "", rates);
	}

	spi->clock.ask_hz = hz;
	spi->clock.hz = hz;

	return 0;
}

/* A pause would latch half of a frame, so it must fit @limit bytes. */
static int ledstrip_spi_check_length(struct ledstrip_spi *spi, size_t limit)
{
	const struct ledstrip_spi_config *config = &spi->config;
	const struct ledstrip_wire *wire = &spi->wire;
	u32 bytes = ledstrip_spi_frame_bytes(spi), surplus;

	if (bytes <= limit)
		return 0;

	surplus = DIV_ROUND_UP(bytes - (u32)limit, ledstrip_wire_pixel_bytes(wire));
	if (ledstrip_wire_frame_bytes(wire, config->skip) > limit)
		surplus = config->pixels;

	dev_err(&spi->device->dev,
		"chain-length: found %u, allowed at most %u, as %s needs a frame in one transfer and the controller takes %zu bytes\n",
		config->pixels, config->pixels - min(surplus, config->pixels), config->chip->name,
		limit);

	return -EINVAL;
}

/* Pads frames, splits them or refuses their length. */
static int ledstrip_spi_fit_length(struct ledstrip_spi *spi, const struct ledstrip_quirk *quirk,
				   bool has_dma)
{
	size_t limit = spi->max_transfer, align;
	int ret;

	/* A restart takes long enough to latch a one-wire chip, but not a WS2801. */
	if (ledstrip_format_is_one_wire(spi->wire.format)) {
		if (has_dma || !quirk->runs_on_without_dma)
			limit = min_not_zero(limit, (size_t)quirk->run_bytes);
		if (quirk->packet_bytes && limit > quirk->packet_bytes)
			limit = round_down(limit, quirk->packet_bytes);
		ret = ledstrip_spi_check_length(spi, limit);
		spi->wire.packet_bytes = quirk->packet_bytes;
		return ret;
	}

	if (spi->config.reset_us)
		return ledstrip_spi_check_length(spi, limit);

	/* Each piece starts where the last ended, which must suit DMA too. */
	align = max(dma_get_cache_alignment(), LEDSTRIP_WORD_BYTES);
	spi->max_transfer = round_down(limit, align) ?: round_down(limit, LEDSTRIP_WORD_BYTES) ?:
			    limit;

	return 0;
}

/* Names what may go wrong on a strip that binds all the same. */
static void ledstrip_spi_warn(const struct ledstrip_spi *spi, bool has_dma)
{
	const struct ledstrip_clock *clock = &spi->clock;
	struct device *dev = &spi->device->dev;
	char rates[96];

	if (spi->config.max_hz && clock->hz > spi->config.max_hz)
		dev_warn(dev,
			 "the controller gives %u Hz, above spi-max-frequency, and no usable rate below it\n",
			 clock->hz);

	if (clock->wide) {
		ledstrip_timing_advise(&spi->config.pulses, rates, sizeof(rates));
		dev_warn(dev,
			 "at %u Hz the pulses of %u and %u ns are out of spec, though usually read correctly; better rates: %s\n",
			 clock->hz, ledstrip_spi_ns(clock->symbol.high0, clock->hz),
			 ledstrip_spi_ns(clock->symbol.high1, clock->hz), rates);
	}

	if (spi->config.reset_us && !has_dma)
		dev_warn(dev,
			 "this bus has no DMA, so a busy CPU can pause a frame, which %s shows as flicker: use a bus with DMA, or a chip such as apa102\n",
			 spi->config.chip->name);
}

static int ledstrip_spi_fit(struct ledstrip_spi *spi, const struct ledstrip_quirk *quirk)
{
	struct spi_device *device = spi->device;
	bool has_dma = ledstrip_quirk_uses_dma(quirk, device, LEDSTRIP_SURE_DMA_BYTES);
	int ret = ledstrip_spi_fit_length(spi, quirk, has_dma);

	if (ret)
		return ret;

	spi->dma = ledstrip_quirk_uses_dma(quirk, device, min_t(size_t, spi->max_transfer,
								ledstrip_spi_frame_bytes(spi)));
	ledstrip_spi_warn(spi, has_dma);

	/*
	 * A real-time message pump starts the next frame at once, however busy
	 * the CPU. Without DMA it would also spin at that priority.
	 */
	device->rt = device->controller->kworker && has_dma;
	device->max_speed_hz = spi->clock.ask_hz;

	return spi_setup(device);
}

/* Sets what all transfers share, which keeps it off the path between two frames. */
static void ledstrip_spi_prepare(struct ledstrip_spi *spi, const struct ledstrip_quirk *quirk)
{
	bool one_wire = ledstrip_format_is_one_wire(spi->wire.format);

	spi->speed_hz = spi->clock.hz;
	spi_message_init_with_transfers(&spi->message, &spi->transfer, 1);

	/* A clocked chip that latches by time needs the bus kept still. */
	if (!one_wire)
		spi->transfer.delay = (struct spi_delay){
			.value = spi->config.reset_us,
			.unit = SPI_DELAY_UNIT_USECS,
		};

	/*
	 * Lateness harms only chips that latch by time. A controller that takes
	 * its own stamps takes them around one word.
	 */
	if (spi->config.reset_us && !quirk->no_pulses &&
	    !spi->device->controller->ptp_sts_supported)
		ledstrip_lateness_init(&spi->lateness,
				       quirk->gaps || (one_wire && !spi->clock.reported));
}

/* Fits a strip to its controller. @spi must be zeroed; ledstrip_spi_free() follows in any case. */
int ledstrip_spi_setup(struct ledstrip_spi *spi, struct spi_device *device,
		       const struct ledstrip_spi_config *config)
{
	const struct ledstrip_format *format = config->chip->format;
	struct spi_controller *controller = device->controller;
	const struct ledstrip_quirk *quirk = ledstrip_quirk_find(controller);
	struct ledstrip_range limits_hz = {
		controller->min_speed_hz,
		min(config->max_hz ?: U32_MAX, controller->max_speed_hz ?: U32_MAX),
	};
	struct ledstrip_wire *wire = &spi->wire;
	int ret;

	spi->device = device;
	spi->config = *config;
	spi->max_transfer = min_not_zero(spi_max_transfer_size(device), (size_t)quirk->max_bytes);
	wire->format = format;
	wire->channels = config->channels;
	memcpy(wire->channel_ua, config->channel_ua, sizeof(wire->channel_ua));
	wire->idle = format->inverted != config->invert ? 0xff : 0;

	ret = ledstrip_spi_set_mode(spi);
	if (ret)
		return ret;

	if (ledstrip_format_is_one_wire(format))
		ret = ledstrip_spi_choose_pulses(spi, quirk, limits_hz);
	else
		ret = ledstrip_spi_choose_clock(spi, limits_hz);
	if (ret)
		return ret;

	ledstrip_spi_prepare(spi, quirk);

	return ledstrip_spi_fit(spi, quirk);
}

void ledstrip_spi_free(struct ledstrip_spi *spi)
{
	kfree(spi->wire.table);
}

/* Logs what was made of the bus, in the one line that a working strip has. */
void ledstrip_spi_announce(const struct ledstrip_spi *spi, const char *label)
{
	const char *how = spi->timed ? ", as timed" : "";

	if (spi->config.chip->pulses && !spi->clock.reported)
		how = ", assumed: the controller does not report its rate";

	dev_info(&spi->device->dev, "%s: %u %s pixels at %u Hz%s\n", label, spi->config.pixels,
		 spi->config.chip->name, spi->clock.hz, how);
}

/* Whether the next transfer goes by DMA, straight from the end of the last. */
static bool ledstrip_spi_steady(const struct ledstrip_spi *spi)
{
	return spi->dma && READ_ONCE(spi->device->controller->cur_msg) == &spi->message;
}

/* Starts one transfer. If that succeeds, @complete runs and must call ledstrip_spi_finish(). */
int ledstrip_spi_submit(struct ledstrip_spi *spi, const u8 *bytes, size_t length,
			void (*complete)(void *context), void *context)
{
	int ret;

	spi->transfer.tx_buf = bytes;
	spi->transfer.len = length;
	/* Controllers write to these two. */
	spi->transfer.speed_hz = spi->clock.ask_hz;
	spi->transfer.error = 0;
	if (spi->lateness.percent)
		spi->transfer.ptp_sts = ledstrip_lateness_stamps(&spi->lateness,
								 ledstrip_spi_steady(spi));
	spi->message.complete = complete;
	spi->message.context = context;

	/* The core may have split the transfer before it turned the message down. */
	ret = spi_async(spi->device, &spi->message);
	if (ret)
		spi_message_init_with_transfers(&spi->message, &spi->transfer, 1);

	return ret;
}

/* Returns how the transfer went. Runs in any context. */
int ledstrip_spi_finish(struct ledstrip_spi *spi)
{
	const struct spi_transfer *transfer = &spi->transfer;
	u32 hz = spi->clock.hz;

	if (spi->message.status)
		return spi->message.status;

	WRITE_ONCE(spi->speed_hz, transfer->effective_speed_hz ?: hz);
	if (!transfer->ptp_sts)
		return 0;

	/* A WS2801 bears any rate, so none was measured. A divider gives at least half. */
	if (!ledstrip_format_is_one_wire(spi->wire.format))
		hz = transfer->effective_speed_hz ?: hz / 2;

	if (ledstrip_lateness_judge(&spi->lateness, transfer->len, hz)) {
		WRITE_ONCE(spi->late, spi->late + 1);
		ledstrip_lateness_blame(&spi->lateness, &spi->device->dev, spi->dma);
	}

	return 0;
}
