// SPDX-License-Identifier: GPL-2.0-only
/* Counts what became of one protocol's packets, and explains the dropped ones. */
#include <stdio.h>

#include "lib/event.h"
#include "tally.h"

/* Each kind of drop is logged this often at most. */
#define LOG_INTERVAL_NS (60 * NS_PER_S)

#define SIZE_HINT "set the sender to 510 channels a universe for RGB, or check --universe-pixels"

static const struct {
	const char *name;
	const char *reason;
} verdicts[VERDICT_COUNT] = {
	[VERDICT_ACCEPTED] = { "accepted", NULL },
	[VERDICT_CLIPPED] = { "clipped", "it has data outside the strip" },
	[VERDICT_IGNORED] = { "ignored", NULL },
	[VERDICT_SHORT] = { "short", "it is cut short" },
	[VERDICT_OVERSIZED] = { "oversized", "it is longer than its header says" },
	[VERDICT_OUT_OF_RANGE] = { "out_of_range", "it is all outside the strip" },
	[VERDICT_UNSUPPORTED] = { "unsupported", "it is not RGB or RGBW data for a display" },
	[VERDICT_MALFORMED] = { "malformed", "its header is not valid" },
	[VERDICT_OUT_OF_ORDER] = { "out_of_order", "its sequence number is not a new one" },
	[VERDICT_OVERRULED] = { "overruled", "another sender has a higher priority, or is newer" },
};

/*
 * What a healthy network may keep doing is logged only once: extra data, a desk
 * that stands by, late packets, and universes that are broadcast for other boards.
 */
void tally_add(struct tally *tally, enum verdict verdict, const union address *sender)
{
	bool outside = verdict == VERDICT_CLIPPED || verdict == VERDICT_OUT_OF_RANGE;
	const char *hint = tally->dmx && verdict == VERDICT_CLIPPED ? SIZE_HINT : tally->range_hint;
	bool used = verdict_is_used(verdict);
	bool once = used || verdict == VERDICT_OVERRULED || verdict == VERDICT_OUT_OF_ORDER ||
		    (outside && tally->dmx);

	tally->count[verdict]++;
	if (!verdicts[verdict].reason || now_ns() < tally->quiet_until_ns[verdict])
		return;
	tally->quiet_until_ns[verdict] = once ? NEVER : now_ns() + LOG_INTERVAL_NS;
	warnx("%s: %s a packet from %s: %s%s%s", tally->protocol, used ? "clipped" : "dropped",
	      address_text(sender), verdicts[verdict].reason, outside ? "; " : "",
	      outside ? hint : "");
}

void tally_print(const struct tally *tally)
{
	char line[512];
	size_t length = 0;

	for (size_t i = 0; i < (tally->dmx ? VERDICT_COUNT : VERDICT_MALFORMED); i++)
		length += snprintf(line + length, sizeof(line) - length, " %s=%llu",
				   verdicts[i].name, tally->count[i]);
	warnx("%s:%s", tally->protocol, line);
}
