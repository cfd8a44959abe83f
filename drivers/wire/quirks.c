// SPDX-License-Identifier: GPL-2.0-only
/* The habits that SPI controllers do not advertise; see Documentation/controllers.md. */

#include <linux/mm.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "../compat.h"
#include "quirks.h"

#define LEDSTRIP_CADENCE_HALVINGS	6
#define LEDSTRIP_IMX_FIFO_BYTES		64
#define LEDSTRIP_PL022_MODE_DMA		2
#define LEDSTRIP_TEGRA_FIFO_BYTES	256

/* The rate is unknown but close below the request, and timing it would mislead. */
static u32 ledstrip_quirk_rate_close(const struct spi_controller *controller, u32 ask_hz)
{
	return 0;
}

/* The controller writes its rate into the transfer, so an unchanged request was met exactly. */
static u32 ledstrip_quirk_rate_met(const struct spi_controller *controller, u32 ask_hz)
{
	return ask_hz;
}

static u32 ledstrip_quirk_rate_whole(const struct spi_controller *controller, u32 ask_hz)
{
	u32 hz = controller->max_speed_hz;

	return hz ? hz / DIV_ROUND_UP(hz, ask_hz) : 0;
}

static u32 ledstrip_quirk_rate_halved(const struct spi_controller *controller, u32 ask_hz)
{
	u32 hz = controller->max_speed_hz;
	unsigned int i;

	for (i = 0; i < LEDSTRIP_CADENCE_HALVINGS && hz > ask_hz; i++)
		hz /= 2;

	return hz;
}

static __maybe_unused bool ledstrip_quirk_dma_imx(struct spi_device *device, size_t length)
{
	return device->controller->dma_rx && length >= LEDSTRIP_IMX_FIFO_BYTES;
}

static bool ledstrip_quirk_dma_pl022(struct spi_device *device, size_t length)
{
	u32 mode = 0;

	device_property_read_u32(&device->dev, "pl022,com-mode", &mode);

	return mode == LEDSTRIP_PL022_MODE_DMA &&
	       device_property_present(&device->controller->dev, "dmas");
}

static bool ledstrip_quirk_dma_tegra(struct spi_device *device, size_t length)
{
	return length > LEDSTRIP_TEGRA_FIFO_BYTES;
}

#define NAMED(...)	.names = (const char * const []){ __VA_ARGS__, NULL }

/* The first row that matches counts. */
static const struct ledstrip_quirk ledstrip_quirks[] = {
	{ NAMED("amlogic,meson-gx-spicc", "amlogic,meson-axg-spicc", "amlogic,meson-g12a-spicc"),
	  .rate = ledstrip_quirk_rate_close, .gaps = true },
	{ NAMED("arm,pl022"),
	  .rate = ledstrip_quirk_rate_close, .dma = ledstrip_quirk_dma_pl022, .gaps = true },
	/* Older kernels do not advertise the limit. */
	{ NAMED("brcm,bcm2835-spi"),
	  .run_bytes = 65532, .runs_on_without_dma = true, .rest = LEDSTRIP_REST_LOW },
	{ NAMED("brcm,bcm2835-aux-spi"), .gaps = true },
	{ NAMED("cdns,spi-r1p6", "xlnx,zynq-spi-r1p6", "cix,sky1-spi-r1p6"),
	  .rate = ledstrip_quirk_rate_halved },
	{ NAMED("dln2-spi"), .max_bytes = U16_MAX, .no_pulses = true },
	{ NAMED("fsl,imx51-ecspi", "fsl,imx53-ecspi", "fsl,imx6ul-ecspi"),
#if LEDSTRIP_IMX_OWN_DMA
	  .dma = ledstrip_quirk_dma_imx, .max_dma_bytes = SZ_32K - 1, .packet_bytes = 512,
#endif
	  .gaps = true },
	{ NAMED("fsl,imx1-cspi", "fsl,imx21-cspi", "fsl,imx27-cspi", "fsl,imx31-cspi",
		"fsl,imx35-cspi"),
	  .gaps = true, .rest = LEDSTRIP_REST_ANYWHERE },
	{ NAMED("fsl,imx7ulp-spi", "fsl,imx93-spi", "nxp,s32g2-lpspi"),
	  .rate = ledstrip_quirk_rate_close, .gaps = true },
	{ NAMED("mediatek,spi-ipm", "mediatek,mt6991-spi"),
	  .run_bytes = SZ_16M, .packet_bytes = SZ_64K },
	{ NAMED("mediatek,mt2701-spi", "mediatek,mt2712-spi", "mediatek,mt6589-spi",
		"mediatek,mt6765-spi", "mediatek,mt6893-spi", "mediatek,mt7622-spi",
		"mediatek,mt7629-spi", "mediatek,mt8135-spi", "mediatek,mt8173-spi",
		"mediatek,mt8183-spi", "mediatek,mt8192-spi"),
	  .run_bytes = SZ_256K, .packet_bytes = SZ_1K },
	{ NAMED("nvidia,tegra114-spi", "nvidia,tegra124-spi", "nvidia,tegra210-spi"),
	  .dma = ledstrip_quirk_dma_tegra, .run_bytes = SZ_16K },
	/* This one has DMA only for whole blocks. */
	{ NAMED("qcom,spi-qup-v1.1.1"), .run_bytes = SZ_64K - 64, .packet_bytes = 64 },
	{ NAMED("qcom,spi-qup-v2.1.1", "qcom,spi-qup-v2.2.1"), .run_bytes = SZ_64K - 64 },
	{ NAMED("snps,dw-apb-ssi", "dw_spi_mmio"), .rest = LEDSTRIP_REST_LOW },
	{ NAMED("spi-ch341"), .max_bytes = 31, .no_pulses = true },
	{ NAMED("spi-gpio", "spi_gpio"), .no_pulses = true },
	{ NAMED("st,stm32f4-spi", "st,stm32f7-spi"), .rate = ledstrip_quirk_rate_met },
	/* Only a register tells SPI8, which has fewer features, from the other buses. */
	{ NAMED("st,stm32mp25-spi"), .node = "spi@46020000",
	  .rate = ledstrip_quirk_rate_met, .run_bytes = 1023 },
	{ NAMED("st,stm32h7-spi", "st,stm32mp25-spi"),
	  .rate = ledstrip_quirk_rate_met, .run_bytes = U16_MAX },
	{ NAMED("ti,omap2-mcspi", "ti,omap4-mcspi", "ti,am654-mcspi"),
	  .rate = ledstrip_quirk_rate_whole, .gaps = true },
	{ }
};

static bool ledstrip_quirk_matches(const struct ledstrip_quirk *quirk,
				   const struct spi_controller *controller)
{
	const struct device_node *node = controller->dev.of_node;

	if (quirk->node && strcmp(quirk->node, of_node_full_name(node)))
		return false;

	return (node && of_device_compatible_match(node, quirk->names)) ||
	       match_string(quirk->names, -1, dev_driver_string(controller->dev.parent)) >= 0;
}

/* A controller that is not in the table gets a row with no habits. */
const struct ledstrip_quirk *ledstrip_quirk_find(const struct spi_controller *controller)
{
	const struct ledstrip_quirk *quirk = ledstrip_quirks;

	while (quirk->names && !ledstrip_quirk_matches(quirk, controller))
		quirk++;

	return quirk;
}

/*
 * Whether a frame of @length bytes would go by DMA. May sleep. The controller
 * must have sent a message: until then spi-dw answers wrongly, and
 * spi-geni-qcom divides by zero.
 */
bool ledstrip_quirk_uses_dma(const struct ledstrip_quirk *quirk, struct spi_device *device,
			     size_t length)
{
	struct spi_controller *controller = device->controller;
	struct spi_transfer transfer = {
		/* Stands for any aligned buffer, and is not read. */
		.tx_buf = page_address(ZERO_PAGE(0)),
		.len = length,
		.bits_per_word = 8,
	};
	bool dma;

	if (quirk->max_dma_bytes && length > quirk->max_dma_bytes)
		return false;

	/* Some controllers change their state in can_dma(), so no transfer may run meanwhile. */
	mutex_lock(&controller->io_mutex);
	dma = controller->can_dma && controller->can_dma(controller, device, &transfer);
	mutex_unlock(&controller->io_mutex);

	return dma || (quirk->dma && quirk->dma(device, length));
}

/* Whether MOSI is sure to rest high between transfers if @high, or else low. */
bool ledstrip_quirk_rests_at(const struct ledstrip_quirk *quirk, const struct spi_device *device,
			     bool high)
{
	if (quirk->rest == LEDSTRIP_REST_AS_ASKED)
		return device->mode & (high ? SPI_MOSI_IDLE_HIGH : SPI_MOSI_IDLE_LOW);

	return quirk->rest == LEDSTRIP_REST_LOW && !high;
}
