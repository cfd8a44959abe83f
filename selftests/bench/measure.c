// SPDX-License-Identifier: GPL-2.0-only
#include "measure.h"

const unsigned int lengths[LENGTH_COUNT] = { 30, 300, 3000, 30000 };

struct traffic traffic_read(struct capture *capture)
{
	const struct sim_record *record = &capture->record;
	struct traffic traffic = {};

	while (capture_next(capture)) {
		if (record->status || record->flags & SIM_LOST)
			errx(1, "a transfer failed, or its record was lost");

		if (traffic.transfers++) {
			traffic.longest_gap = fmax(traffic.longest_gap, record->start_ns -
						   traffic.last_end - record->model_ns);
			traffic.model += record->model_ns;
		} else {
			traffic.first_start = record->start_ns;
		}
		traffic.busy += record->end_ns - record->start_ns;
		traffic.last_end = record->end_ns;
	}

	return traffic;
}

double traffic_hz(struct traffic traffic)
{
	double last_start = traffic.last_end - (double)traffic.busy / traffic.transfers;

	return 1e9 * (traffic.transfers - 1) / (last_start - traffic.first_start - traffic.model);
}

double traffic_share(struct traffic traffic)
{
	return traffic_hz(traffic) * traffic.busy / traffic.transfers / 1e7;
}

void bus_watch(struct capture *capture, int number)
{
	/* The kernel is still freeing the last strip's devices. */
	sleep_ms(5000);
	put(str(SIM_DIR "/bus%d/keep", number), "0");
	capture_open(capture, str("bus%d", number), 0);
	traffic_read(capture);
}

struct rig *strip_start(const char *chip, unsigned int pixels, const char *properties)
{
	struct rig *rig = rig_start(chip, pixels, "", properties);

	capture_close(&rig->capture);
	bus_watch(&rig->capture, 0);

	return rig;
}

void strip_tune(struct rig *rig, bool on)
{
	put(rig_file(rig, "brightness"), on ? "250" : "255");
	put(rig_file(rig, "gamma"), on ? "2.2" : "1.0");
	put(rig_file(rig, "white_balance"), on ? "255 240 220" : "255 255 255");
	put(rig_file(rig, "current_limit_ua"), str("%u", on ? 10000 * rig->pixels : 0));
	if (fsync(rig->fd))
		err(1, "fsync");
	traffic_read(&rig->capture);
}

void strip_stream(struct rig *rig, unsigned int frames)
{
	uint8_t *data = random_bytes(rig->size + frames);

	for (unsigned int i = 0; i < frames; i++)
		rig_stream(rig, data + i, rig->size);
	if (fsync(rig->fd))
		err(1, "fsync");
	free(data);
}

const char *verdict(bool met)
{
	return met ? "met" : "MISSED";
}
