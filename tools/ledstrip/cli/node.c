// SPDX-License-Identifier: GPL-2.0-only
/* The running device tree. A node is the path of its directory in sysfs. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "node.h"

/* Returns the number of bytes read, or -1 if there is no such property. */
ssize_t node_read(const char *node, const char *property, void *buffer, size_t size)
{
	int fd = open(path_of("%s/%s", node, property).text, O_RDONLY | O_CLOEXEC);
	ssize_t length;

	if (fd < 0)
		return -1;
	length = read(fd, buffer, size);
	close(fd);
	return length;
}

bool node_has(const char *node, const char *property)
{
	return !access(path_of("%s/%s", node, property).text, F_OK);
}

bool node_cell(const char *node, const char *property, size_t index, uint32_t *value)
{
	uint8_t cells[16][4];

	if (node_read(node, property, cells, sizeof(cells)) < 4 * (ssize_t)(index + 1))
		return false;
	*value = get_be(cells[index], 4);
	return true;
}

/* Reads the first string of a property, or leaves @text empty. */
bool node_text(const char *node, const char *property, char *text, size_t size)
{
	ssize_t length = node_read(node, property, text, size - 1);

	text[MAX(length, 0)] = '\0';
	return *text;
}

/* Tells whether one of the node's compatibles begins with @compatible. */
bool node_is(const char *node, const char *compatible)
{
	char list[256] = "";

	node_read(node, "compatible", list, sizeof(list) - 2);
	for (const char *entry = list; *entry; entry += strlen(entry) + 1)
		if (!strncmp(entry, compatible, strlen(compatible)))
			return true;
	return false;
}

bool node_enabled(const char *node)
{
	char status[16];

	return !node_text(node, "status", status, sizeof(status)) || !strcmp(status, "okay") ||
	       !strcmp(status, "ok");
}

/* Returns the node that @name stands for in "aliases" or "__symbols__", or an empty path. */
struct path node_named(const char *list, const char *name)
{
	struct path target = {};

	if (!node_text(path_of(NODE_ROOT "/%s", list).text, name, target.text, sizeof(target.text)))
		return target;
	return path_of(NODE_ROOT "%s", target.text);
}
