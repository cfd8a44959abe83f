// SPDX-License-Identifier: GPL-2.0-only
/* Shows network frames on the strip, and blanks or restores it when they stop. */
#include <string.h>

#include "cli/must.h"
#include "display.h"
#include "lib/event.h"

void display_open(struct display *display, const struct display_config *config)
{
	*display = (struct display){
		.config = config,
		.frame = picture_new(config->strip.pixels, config->strip.format),
	};
	must(output_open(&display->output, &config->strip, config->path));
	if (config->restore && !config->path)
		must(picture_add_brightness(&display->frame));
	if (!config->path)
		must(source_open(&display->source, &config->strip));
}

/*
 * Every frame stops any running effect, since one may start at any time. While
 * the display holds a saved picture, it also registers as the strip's source.
 * That is how it learns that another command has made the saved picture obsolete.
 */
void display_show(struct display *display, const struct picture *picture)
{
	const struct display_config *config = display->config;

	if (!display->active && config->restore && !config->path) {
		source_begin(&display->source, HANDOVER_RESTORE);
		must(snapshot_take(&display->saved, &config->strip));
		source_end(&display->source);
	}
	source_displace(&display->source, HANDOVER_LEAVE);
	if (display->saved.strip)
		source_join(&display->source);
	display->active = true;

	/* Copy the picture first, because the layout does not map pixels beyond the matrix. */
	if (config->layout.matrix.across || display->frame.brightness) {
		memcpy(display->frame.bytes, picture->bytes, picture_size(picture));
		layout_apply(&config->layout, picture, &display->frame);
		picture = &display->frame;
	}
	must(output_show(&display->output, picture));
}

void display_release(struct display *display)
{
	if (display->saved.strip) {
		output_sync(&display->output);
		if (source_ended(&display->source) != HANDOVER_LEAVE &&
		    !snapshot_restore(&display->saved))
			warnx("%s", failure());
		snapshot_free(&display->saved);
		source_end(&display->source);
	} else {
		picture_clear(&display->frame);
		must(output_show(&display->output, &display->frame));
	}
	display->active = false;
}

/* Returns when display_check_takeover() should next be called. */
int64_t display_deadline(const struct display *display)
{
	return display->saved.strip ? now_ns() + SOURCE_CHECK_NS : NEVER;
}

/* Releases the strip if another program has asked for it. */
void display_check_takeover(struct display *display)
{
	if (display->saved.strip && source_ended(&display->source))
		display_release(display);
}

void display_close(struct display *display)
{
	must(output_close(&display->output));
	source_close(&display->source);
	picture_free(&display->frame);
}
