/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_CLAIM_H
#define LEDSTRIP_CONFIGFS_CLAIM_H

#include <linux/spi/spi.h>

#include "../describe/source.h"

/**
 * enum ledstrip_origin - what an SPI device was before a strip claimed it
 * @LEDSTRIP_FROM_NOTHING: its chip select was free
 * @LEDSTRIP_FROM_PLACEHOLDER: it had no driver, and was meant for none but spidev
 * @LEDSTRIP_FROM_SPIDEV: it was bound to spidev
 * @LEDSTRIP_FROM_FIRMWARE: the firmware describes it as a strip
 */
enum ledstrip_origin {
	LEDSTRIP_FROM_NOTHING,
	LEDSTRIP_FROM_PLACEHOLDER,
	LEDSTRIP_FROM_SPIDEV,
	LEDSTRIP_FROM_FIRMWARE,
};

/**
 * struct ledstrip_spi_settings - the fields of an SPI device that its driver may change
 * @mode: as in struct spi_device, like the others
 * @max_speed_hz: see @mode
 * @bits_per_word: see @mode
 * @rt: see @mode
 */
struct ledstrip_spi_settings {
	u32 mode;
	u32 max_speed_hz;
	u8 bits_per_word;
	bool rt;
};

/**
 * struct ledstrip_claim - the SPI device that a strip in configfs uses
 * @spi: the device, with a reference, or NULL. It may have been unplugged since.
 * @host: the parent of its controller, while that is locked
 * @origin: what @spi returns to
 * @saved: the settings that it returns with
 * @taken: its former driver has been unbound
 * @override: gives the strip's driver its description
 *
 * The driver core holds the lock of @host while it removes the controller, so
 * holding that lock keeps @spi from being unplugged.
 */
struct ledstrip_claim {
	struct spi_device *spi;
	struct device *host;
	enum ledstrip_origin origin;
	struct ledstrip_spi_settings saved;
	bool taken;
	struct ledstrip_override override;
};

static inline void ledstrip_claim_init(struct ledstrip_claim *claim)
{
	*claim = (struct ledstrip_claim){};
	INIT_LIST_HEAD(&claim->override.list);
}

int ledstrip_claim_lock(struct ledstrip_claim *claim, const char *name);
int ledstrip_claim_bind(struct ledstrip_claim *claim, struct ledstrip_source source, u32 mode);
void ledstrip_claim_unlock(struct ledstrip_claim *claim);

bool ledstrip_claim_is_bound(struct ledstrip_claim *claim);
void ledstrip_claim_release(struct ledstrip_claim *claim, u32 limit_ua);

#endif
