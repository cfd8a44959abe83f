/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the simulated controller saw. Reading
 * /sys/kernel/debug/spi-sim/NODE/capture<chip select> consumes a stream of
 * these records, each followed by its bytes, and ends when there are no more.
 */
#ifndef SIM_RECORD_H
#define SIM_RECORD_H

#include <linux/types.h>

enum {
	SIM_DMA = 1,		/* The bytes went by DMA. */
	SIM_IDLE_HIGH = 2,	/* MOSI rests high before and after. */
	SIM_UNSAFE = 4,		/* The buffer changed in flight, or is unfit for DMA. */
	SIM_LOST = 8,		/* Earlier records were dropped unread. */
	SIM_UNALIGNED = 16,	/* The buffer starts at no multiple of 4. */
};

struct sim_record {
	__u64 start_ns;		/* CLOCK_MONOTONIC */
	__u64 end_ns;
	__u64 model_ns;		/* How long register models ran since the last record ended. */
	__u32 hz;		/* The real rate, whether reported or not. */
	__u32 length;		/* Bytes that reached the wire. */
	__u32 kept;		/* Those of them that follow this record. */
	__u32 pause_every;	/* After every so many bytes, or 0 for never, ... */
	__u32 pause_ns;		/* ... the clock stops and MOSI holds for so long. */
	__s32 status;
	__u32 flags;
	__u32 mode;		/* SPI_CPOL, SPI_CPHA and so on. */
};

#endif
