/* SPDX-License-Identifier: GPL-2.0-only */
/* A strip under test: its description, its files and a chip model on its bus. */
#ifndef RIG_H
#define RIG_H

#include "../models/model.h"
#include "capture.h"
#include "sys.h"

#define DRIVER_DIR	"/sys/bus/spi/drivers/leds-strip"
#define CHILDREN	"#address-cells = <1>; #size-cells = <0>;"

struct rig {
	const char *label;
	const char *bus;	/* The controller's node. */
	const char *device;	/* The SPI device. */
	unsigned int pixels, channels, size;
	unsigned int skip;	/* Model pixels before the first addressable one. */
	int fd;			/* The stream. */
	struct model *model;
	struct capture capture;
	unsigned int transfers;	/* Those fed to the model so far. */
	void (*observe)(struct rig *rig);	/* Called after each of them, if set. */
	void *observer;
};

/* Bus @number with a strip on it, which other nodes can refer to as &strip<number>. */
char *strip_node(int number, const char *bus_properties, const char *chip, const char *properties);
char *group_node(const char *name, const char *strips);
/* Replaces the last test's root nodes, and marks the log. */
void tree_load(const char *nodes);
void tree_reload(void);
void tree_unload(void);

/* Opens a bound strip and fits a model of @chip. Nothing is fed to it yet. */
struct rig *rig_attach(const char *label, int number, const char *chip);
/* Opens the stream anew, after the strip or group was rebound. */
void rig_reopen(struct rig *rig);
/* Loads a strip labelled "s" and attaches to it. */
struct rig *rig_load(const char *chip, unsigned int pixels, const char *bus_properties,
		     const char *properties);
/* The same, and then settles. */
struct rig *rig_start(const char *chip, unsigned int pixels, const char *bus_properties,
		      const char *properties);
void rig_close(struct rig *rig);
/* Replaces the model by a fresh one. */
void rig_fit(struct rig *rig, const char *chip, unsigned int fitted);

/* Feeds the model one more transfer, if one has ended. */
bool rig_step(struct rig *rig);
/* Feeds the model all transfers that have ended, and returns their number. */
unsigned int rig_drain(struct rig *rig);
/* The same after fsync(). */
unsigned int rig_settle(struct rig *rig);
/* Steps until the model shows @frame, with no help from fsync(); gives up after 20 s. */
bool rig_await(struct rig *rig, const uint8_t *frame);

/* Whether the model shows @frame, to the chip's depth, and has seen no fault. */
bool rig_matches(const struct rig *rig, const uint8_t *frame);
/* The same, saying why not. */
bool rig_shows(const struct rig *rig, const uint8_t *frame);
/* Writes a random frame and checks that the model shows it. */
bool rig_shows_random(struct rig *rig);
/* A pixel on the model as 0xRRGGBB, from an 8-bit chip. */
uint32_t rig_rgb(const struct rig *rig, unsigned int pixel);
/* The last transfer's bytes in hexadecimal. */
char *rig_hex(const struct rig *rig);

/* Paths. */
char *rig_file(const struct rig *rig, const char *name);
char *rig_pixel(const struct rig *rig, unsigned int pixel, const char *name);
char *rig_sim(const struct rig *rig, const char *name);

void rig_write(struct rig *rig, const void *data, size_t size, long offset);
void rig_stream(struct rig *rig, const void *data, size_t size);
uint8_t *rig_read(const struct rig *rig);
/* A frame with every byte at @value. */
uint8_t *rig_plain(const struct rig *rig, uint8_t value);

/* Whether loading @nodes registers nothing, and logs one line with all the NULL-ended words. */
bool refused(const char *nodes, ...);

#endif
