// SPDX-License-Identifier: GPL-2.0-only
/*
 * Controllers to imitate. Dividers, thresholds and limits follow Linux 6.12's
 * drivers; parent clocks and the lengths of pauses are merely plausible.
 *
 * The drivers that run in ../controllers have no profile, except spi-bcm2835:
 * tests need a Raspberry Pi's bus whose clock slows, or that has lost its DMA.
 */

#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "compat.h"
#include "sim.h"

/* An interrupt handler that restarts a transfer, on a CPU that has other work. */
#define SIM_RESTART_NS	50000

static u32 sim_rate_exact(u32 parent_hz, u32 ask_hz)
{
	return ask_hz;
}

static u32 sim_rate_fixed(u32 parent_hz, u32 ask_hz)
{
	return parent_hz;
}

static u32 sim_rate_whole(u32 parent_hz, u32 ask_hz)
{
	return parent_hz / DIV_ROUND_UP(parent_hz, ask_hz);
}

static u32 sim_rate_even(u32 parent_hz, u32 ask_hz)
{
	return parent_hz / ALIGN(DIV_ROUND_UP(parent_hz, ask_hz), 2);
}

static u32 sim_rate_power_of_two(u32 parent_hz, u32 ask_hz)
{
	return parent_hz / roundup_pow_of_two(DIV_ROUND_UP(parent_hz, ask_hz));
}

/* The divider is rounded to the nearest before it becomes a power of two. */
static u32 sim_rate_stm32(u32 parent_hz, u32 ask_hz)
{
	return parent_hz / roundup_pow_of_two(DIV_ROUND_CLOSEST(parent_hz, ask_hz));
}

/* A divider of up to 16, then a power of two. */
static u32 sim_rate_imx(u32 parent_hz, u32 ask_hz)
{
	u32 power = 1;

	while (DIV_ROUND_UP(parent_hz, ask_hz * power) > 16)
		power *= 2;

	return sim_rate_whole(parent_hz, ask_hz * power) / power;
}

/* The first entry of MSM8916's table that is not below the request. */
static u32 sim_rate_qup(u32 parent_hz, u32 ask_hz)
{
	static const u32 table[] = { 960000, 4800000, 9600000, 16000000, 19200000, 25000000 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(table); i++)
		if (table[i] >= ask_hz)
			return table[i];

	return parent_hz;
}

/* The parent clock, or nine fifths of it for a request above that. */
static u32 sim_rate_two_up(u32 parent_hz, u32 ask_hz)
{
	return ask_hz <= parent_hz ? parent_hz : parent_hz / 5 * 9;
}

static const struct sim_profile sim_profiles[] = {
	{ "ideal", sim_rate_exact, .max_hz = 100000000, .offers_idle_low = true },
	{ "bare", sim_rate_exact, .max_hz = 100000000, .dma = SIM_DMA_OWN, .bare = true },
	{ "coarse", sim_rate_power_of_two, 100000000 },
	{ "fixed", sim_rate_fixed, 1000000, .max_hz = 100000000 },
	{ "rounds-up", sim_rate_two_up, 2800000, .max_hz = 100000000, .unreported = true },
	{ "even", sim_rate_even, 200000000, .dma_from = 64, .unreported = true },
	{ "rests-high", sim_rate_even, 48000000, .dma_from = 65, .pause_every = 64,
	  .pause_ns = 5000, .idle_high = true },
	{ "bcm2835", sim_rate_even, 250000000, "brcm,bcm2835-spi", .dma_from = 96,
	  .max_transfer = 65532, .gap_without_dma = true },
	{ "imx", sim_rate_imx, 60000000, "fsl,imx51-ecspi", SIM_IMX_DMA, .dma_from = 64,
	  .restart_ns = SIM_RESTART_NS, .idle_high = true, .offers_idle_low = true },
	{ "cspi", sim_rate_power_of_two, 48000000, "fsl,imx35-cspi", .dma_from = U32_MAX,
	  .idle_high = true, .offers_idle_low = true, .ignores_idle_low = true },
	{ "lpspi", sim_rate_whole, 50000000, "fsl,imx93-spi", .pause_every = 1, .pause_ns = 500,
	  .unreported = true },
	{ "s32g2", sim_rate_whole, 50000000, "nxp,s32g2-lpspi", .pause_every = 1, .pause_ns = 500,
	  .unreported = true },
	{ "mt7622", sim_rate_even, 112000000, "mediatek,mt7622-spi", .dma_from = 33,
	  .packet = SZ_1K, .piece = SZ_256K, .restart_ns = SIM_RESTART_NS, .unreported = true },
	{ "mt7986", sim_rate_even, 208000000, "mediatek,spi-ipm", .dma_from = 33,
	  .packet = SZ_64K, .restart_ns = SIM_RESTART_NS, .unreported = true },
	{ "stm32", sim_rate_stm32, 104000000, "st,stm32h7-spi", .dma_from = 17, .piece = 65535,
	  .restart_ns = SIM_RESTART_NS, .unreported = true, .writes_back = true },
	{ "stm32mp25", sim_rate_stm32, 96000000, "st,stm32mp25-spi", .dma_from = 17, .piece = 1023,
	  .restart_ns = SIM_RESTART_NS, .unreported = true, .writes_back = true },
	{ "cdns", sim_rate_power_of_two, 200000000, "cdns,spi-r1p6", .max_hz = 50000000,
	  .dma = SIM_DMA_NONE, .pause_every = 128, .pause_ns = 6000, .unreported = true },
	{ "meson", sim_rate_even, 166666666, "amlogic,meson-g12a-spicc", .dma = SIM_DMA_NONE,
	  .pause_every = 15, .pause_ns = 7000, .unreported = true },
	{ "qup", sim_rate_qup, 50000000, "qcom,spi-qup-v2.2.1", .dma_from = 65, .piece = 65472,
	  .restart_ns = SIM_RESTART_NS, .unreported = true },
	{ "tegra", sim_rate_whole, 408000000, "nvidia,tegra210-spi", .max_hz = 25000000,
	  .dma = SIM_DMA_OWN, .dma_from = 257, .piece = SZ_16K, .restart_ns = SIM_RESTART_NS,
	  .unreported = true },
	{ "pl022", sim_rate_even, 150000000, "arm,pl022", .dma = SIM_DMA_NONE, .pause_every = 1,
	  .pause_ns = 500, .unreported = true, .rate_from_setup = true },
	{ "gpio", sim_rate_fixed, 3000000, "spi-gpio", .max_hz = 100000000, .dma = SIM_DMA_NONE,
	  .pause_every = 100, .pause_ns = SIM_RESTART_NS, .unreported = true },
	{ "dln2", sim_rate_whole, 24000000, .driver = "dln2-spi", .dma = SIM_DMA_NONE,
	  .length_mask = U16_MAX, .pause_every = 256, .pause_ns = 250000, .unreported = true },
	{ "ch341", sim_rate_fixed, 1500000, .driver = "spi-ch341", .max_hz = 100000000,
	  .dma = SIM_DMA_NONE, .drops_after = 31, .unreported = true },
};

const struct sim_profile *sim_profile_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_profiles); i++)
		if (!strcmp(sim_profiles[i].name, name))
			return &sim_profiles[i];

	return NULL;
}

/* How many of @length bytes reach the wire. */
u32 sim_profile_length(const struct sim_profile *profile, u32 length)
{
	return min_not_zero(length & (profile->length_mask ?: U32_MAX), profile->drops_after);
}

/* Fills in the pauses and the end of a record that has its start, length, rate and flags. */
void sim_profile_time(const struct sim_profile *profile, struct sim_record *record)
{
	u32 length = record->length;
	u64 ns = div_u64(8ULL * NSEC_PER_SEC * length, record->hz);

	record->pause_ns = profile->restart_ns;
	if (profile->piece && length > profile->piece) {
		record->pause_every = profile->piece;
	} else if (profile->packet && length > profile->packet && length % profile->packet) {
		record->pause_every = rounddown(length, profile->packet);
	} else if (profile->gap_without_dma && !(record->flags & SIM_DMA)) {
		record->pause_every = 1;
		record->pause_ns = NSEC_PER_SEC / record->hz;
	} else {
		record->pause_every = profile->pause_every;
		record->pause_ns = profile->pause_ns;
	}

	if (record->pause_every)
		ns += (u64)(length / record->pause_every) * record->pause_ns;
	record->end_ns = record->start_ns + ns;
}
