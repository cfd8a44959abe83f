// SPDX-License-Identifier: GPL-2.0-only
/* The strips and groups that the running device tree describes. */
#include <dirent.h>
#include <string.h>

#include "cli/chip.h"
#include "cli/must.h"
#include "nodes.h"
#include "spelling.h"

/* Returns the node's compatible without its vendor. */
static struct path part_of(const char *node)
{
	char compatible[64];

	node_text(node, "compatible", compatible, sizeof(compatible));
	return path_of("%s", strchr(compatible, ',') ? strchr(compatible, ',') + 1 : compatible);
}

/* For a strip's node that names no chip, returns the chip that it nearly names. */
const char *nodes_misspelt_chip(const char *node)
{
	struct path part = part_of(node);
	struct spelling spelling = { .word = part.text };

	if (!*part.text || chip_find(part.text) || !node_has(node, "chain-length"))
		return NULL;
	for (const struct chip *chip = chips; chip->name; chip++)
		spelling_offer(&spelling, chip->name);
	return *spelling.best ? chip_find(spelling.best)->name : NULL;
}

static void search(struct nodes *nodes, const char *node)
{
	struct path part = part_of(node);
	DIR *children;

	if ((chip_find(part.text) || !strcmp(part.text, NODES_GROUP) ||
	     nodes_misspelt_chip(node)) && node_enabled(node)) {
		nodes->paths = resize(nodes->paths, nodes->count + 1, sizeof(*nodes->paths));
		nodes->paths[nodes->count++] = path_of("%s", node);
		return;
	}

	children = opendir(node);
	if (!children)
		return;
	for (struct dirent *child; (child = readdir(children));)
		if (child->d_type == DT_DIR && *child->d_name != '.')
			search(nodes, path_of("%s/%s", node, child->d_name).text);
	closedir(children);
}

static int by_path(const void *a, const void *b)
{
	return strcmp(((const struct path *)a)->text, ((const struct path *)b)->text);
}

/* The caller frees the paths. */
void nodes_find(struct nodes *nodes)
{
	*nodes = (struct nodes){};
	search(nodes, NODE_ROOT);
	if (nodes->count)
		qsort(nodes->paths, nodes->count, sizeof(*nodes->paths), by_path);
}

bool nodes_have_one_wire(const struct nodes *nodes)
{
	for (size_t i = 0; i < nodes->count; i++) {
		const struct chip *chip = chip_find(part_of(nodes->paths[i].text).text);

		if (chip && chip->timing == CHIP_ONE_WIRE)
			return true;
	}
	return false;
}
