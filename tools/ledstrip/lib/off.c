// SPDX-License-Identifier: GPL-2.0-only
/* Turning a strip, group or zone off, so that it stays off. */
#include <errno.h>
#include <unistd.h>

#include "frames.h"
#include "off.h"

/* Writes @how to the "reset" file of each member. It sets errno if that fails. */
bool reset_strip(const struct strip *strip, const char *how)
{
	struct strip *members;
	char text[64];
	size_t count;
	bool done = strip_members(strip, &members, &count);

	if (strip_is_zone(strip)) {
		snprintf(text, sizeof(text), "%s %zu-%zu", how, strip->first,
			 strip->first + strip->pixels - 1);
		how = text;
	}
	for (size_t i = 0; i < count && done; i++)
		done = strip_write_text(&members[i], "reset", how) || strip_fail(&members[i]);
	free(members);
	return done;
}

/* Call before a fade, which triggers would disturb. off_strip() reports any failure. */
void off_end_triggers(const struct strip *strip)
{
	reset_strip(strip, "stop");
}

static bool send_black(const struct strip *strip)
{
	int fd = strip_open(strip, 0);
	struct picture black;
	bool sent;

	if (fd < 0)
		return false;
	sent = picture_init(&black, strip->pixels, strip->format) && strip_send(strip, fd, &black);
	picture_free(&black);
	close(fd);
	return sent;
}

/*
 * A user who has only the device, or an older driver that is still loaded, gets
 * a black frame and a warning. The caller must wait until the strip has latched.
 */
bool off_strip(const struct strip *strip)
{
	int error;

	if (reset_strip(strip, "off"))
		return true;
	error = errno;
	if (!send_black(strip))
		return false;

	if (error != ENOENT || !access(strip_path(strip, "device"), F_OK))
		warnx("%s is black, but its LEDs' triggers and brightnesses stay: %s", strip->name,
		      error == ENOENT ? "the loaded driver is too old; reboot" : strerror(error));
	return true;
}
