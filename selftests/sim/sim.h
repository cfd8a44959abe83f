/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_H
#define SIM_H

#include <linux/debugfs.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>

#include "record.h"

enum sim_dma {
	SIM_DMA_CORE,		/* The SPI core maps what can_dma() accepts. */
	SIM_DMA_OWN,		/* There is DMA, and no can_dma(). */
	SIM_DMA_NONE,
};

/* The habits of one kind of SPI controller. Zero means that it lacks the habit. */
struct sim_profile {
	const char *name;
	u32 (*rate)(u32 parent_hz, u32 ask_hz);
	u32 parent_hz;
	const char *compatible;	/* What the node reads while it is bound. */
	const char *driver;	/* The name of the driver that binds. */
	u32 max_hz;
	enum sim_dma dma;
	u32 dma_from;
	u32 dma_below;		/* With SIM_DMA_OWN, it has none for so many bytes. */
	u32 max_transfer;	/* The SPI core is told of this limit, but not of the next four. */
	u32 piece;		/* It stops after every so many bytes. */
	u32 packet;		/* It stops after the last whole packet of this size. */
	u32 drops_after;	/* It drops the rest of a longer transfer. */
	u32 length_mask;	/* It keeps only these bits of a transfer's length. */
	u32 restart_ns;		/* How long it stops for. */
	u32 pause_every;
	u32 pause_ns;
	bool unreported;
	bool writes_back;	/* The real rate replaces the transfer's speed_hz. */
	bool rate_from_setup;	/* Only spi_setup() sets the rate. */
	bool idle_high;
	bool offers_idle_low;
	bool ignores_idle_low;
	bool gap_without_dma;
	bool bare;		/* The wire starts at once, before the simulator's own work. */
};

struct sim_entry {
	struct list_head node;
	struct sim_record record;
	u8 bytes[];
};

/* The transfers of one chip select that have yet to be read. */
struct sim_capture {
	spinlock_t lock;		/* Protects entries and bytes. */
	struct list_head entries;
	size_t bytes;
	struct mutex read_lock;		/* Protects reading and offset. */
	struct sim_entry *reading;
	loff_t offset;
};

const struct sim_profile *sim_profile_find(const char *name);
u32 sim_profile_length(const struct sim_profile *profile, u32 length);
void sim_profile_time(const struct sim_profile *profile, struct sim_record *record);

void sim_capture_init(struct sim_capture *capture, const char *name, struct dentry *dir);
struct sim_entry *sim_capture_reserve(struct sim_capture *capture, size_t bytes, gfp_t gfp);
void sim_capture_add(struct sim_capture *capture, struct sim_entry *entry);
void sim_capture_print_last(struct sim_capture *capture, const char *name);
void sim_capture_free(struct sim_capture *capture);

int sim_supply_init(struct dentry *dir);
void sim_supply_exit(void);

void sim_adapter_init(struct dentry *dir);
void sim_adapter_exit(void);

void sim_tree_init(struct dentry *dir);
void sim_tree_exit(void);

#endif
