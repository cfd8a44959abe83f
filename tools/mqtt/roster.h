/* SPDX-License-Identifier: GPL-2.0-only */
/* Which lights there are, as strips and zones come and go. */
#ifndef LEDSTRIP_ROSTER_H
#define LEDSTRIP_ROSTER_H

#include "entity.h"

struct roster {
	struct node *node;
	const struct strip *named;	/* With none named, all strips and zones are lights. */
	size_t named_count;
	struct entity *entities;
	size_t count;
};

void roster_add_file(struct roster *roster, const struct strip *size, const char *path);
void roster_update(struct roster *roster, bool starting);

#endif
