// SPDX-License-Identifier: GPL-2.0-only
/*
 * apply-parameters IN.dtbo OUT.dtbo [NAME[=VALUE]]...
 *
 * A model of how Raspberry Pi's firmware and dtmerge treat __overrides__, for
 * hosts without dtmerge. The result is a plain overlay for fdtoverlay. It knows
 * only the forms that our overlays use, and fails on any other. Like dtmerge, it
 * also fails on a bad value.
 */
#include <err.h>
#include <libfdt.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT_SIZE	256
#define MAX_BYTES	32

/* libfdt wants a tree on an 8-byte boundary. */
static fdt64_t fdt[8192];

static int must(int result, const char *what)
{
	if (result < 0)
		errx(1, "%s: %s", what, fdt_strerror(result));
	return result;
}

static unsigned long number(const char *text)
{
	static const char * const words[] = { "off", "on", "no", "yes", "false", "true" };
	char *end;
	unsigned long value = strtoul(text, &end, 0);

	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++)
		if (!strcmp(text, words[i]))
			return i % 2;
	if (*end)
		errx(1, "'%s' is not an integer", text);
	return value;
}

/*
 * A table is "key=value,key='value, quoted',=default}". If it begins with a
 * comma, an unknown key is its own value.
 */
static void look_up(const char *table, const char *key, char *value)
{
	bool open = *table == ',';

	table += open;
	while (*table != '}') {
		size_t key_length = strcspn(table, "=,}");
		const char *text = table + key_length + 1;
		bool quoted;
		int length;

		if (table[key_length] != '=')
			errx(1, "unknown form of lookup at '%s'", table);
		quoted = *text == '\'';
		text += quoted;
		length = strcspn(text, quoted ? "'" : ",}");
		if (!text[length])
			errx(1, "unterminated lookup at '%s'", table);
		if (!key_length || (key_length == strlen(key) && !memcmp(table, key, key_length))) {
			snprintf(value, TEXT_SIZE, "%.*s", length, text);
			return;
		}
		table = text + length + quoted;
		table += *table == ',';
	}
	if (!open)
		errx(1, "no match for '%s'", key);
	snprintf(value, TEXT_SIZE, "%s", key);
}

/* Fixups refer to nodes by path. Replaces the prefix @from in those paths with @to. */
static void move_fixups(const char *from, const char *to)
{
	int fixups = fdt_path_offset(fdt, "/__fixups__"), property, size;
	size_t length = strlen(from);

	fdt_for_each_property_offset(property, fdt, fixups) {
		const char *label, *list = fdt_getprop_by_offset(fdt, property, &label, &size);
		char *moved, *name = strdup(label);
		size_t moved_size;
		FILE *stream = open_memstream(&moved, &moved_size);

		for (const char *use = list; use < list + size; use += strlen(use) + 1) {
			bool below = !strncmp(use, from, length) && strchr("/:", use[length]);

			fprintf(stream, "%s%s%c", below ? to : "", below ? use + length : use, 0);
		}
		fclose(stream);
		must(fdt_setprop(fdt, fixups, name, moved, moved_size), name);
		free(moved);
		free(name);
	}
}

/* The fixups come last in the tree, so changing them does not move @node. */
static void rename_node(int node, const char *name)
{
	char path[TEXT_SIZE], renamed[2 * TEXT_SIZE], local[2 * TEXT_SIZE];
	int twin;

	must(fdt_get_path(fdt, node, path, sizeof(path)), name);
	snprintf(renamed, sizeof(renamed), "%.*s/%s", (int)(strrchr(path, '/') - path), path, name);
	move_fixups(path, renamed);

	snprintf(local, sizeof(local), "/__local_fixups__%s", path);
	twin = fdt_path_offset(fdt, local);
	if (twin >= 0)
		must(fdt_set_name(fdt, twin, name), local);
	must(fdt_set_name(fdt, node, name), path);
}

/* "+N" enables fragment N. "=N" enables it if the value is true, and otherwise disables it. */
static void switch_fragments(const char *target, const char *value)
{
	char path[TEXT_SIZE], *end;
	int fragment;

	for (; *target; target = end) {
		if (!strchr("+=", *target))
			errx(1, "unknown form of fragment switch '%s'", target);
		snprintf(path, sizeof(path), "/fragment@%lu", strtoul(target + 1, &end, 10));
		fragment = must(fdt_path_offset(fdt, path), path);
		rename_node(must(fdt_first_subnode(fdt, fragment), path),
			    *target == '+' || number(value) ? "__overlay__" : "__dormant__");
	}
}

/* Where a node has no "reg", setting it changes only the unit address. */
static void set_address(int node, const char *value)
{
	const char *old = fdt_get_name(fdt, node, NULL);
	char name[TEXT_SIZE];

	snprintf(name, sizeof(name), "%.*s@%lx", (int)strcspn(old, "@"), old, number(value));
	rename_node(node, name);
}

static void set_flag(int node, const char *name, bool present)
{
	if (present)
		must(fdt_setprop_empty(fdt, node, name), name);
	else
		fdt_delprop(fdt, node, name);
}

static void set_integer(int node, const char *name, int offset, int width, const char *value)
{
	char bytes[TEXT_SIZE] = { 0 };
	int size;
	const void *old = fdt_getprop(fdt, node, name, &size);

	if (offset + width > TEXT_SIZE || size > TEXT_SIZE)
		errx(1, "%s is too long", name);
	if (old)
		memcpy(bytes, old, size);
	if (size < offset + width)
		size = offset + width;
	for (int i = 0; i < width; i++)
		bytes[offset + i] = number(value) >> 8 * (width - 1 - i);
	must(fdt_setprop(fdt, node, name, bytes, size), name);
}

static void set_bytes(int node, const char *name, const char *value)
{
	unsigned char bytes[MAX_BYTES];
	int size = 0, used;

	for (; *value; value += used)
		if (size == MAX_BYTES || sscanf(value, " %2hhx %n", &bytes[size++], &used) != 1)
			errx(1, "bad byte string at '%s'", value);
	must(fdt_setprop(fdt, node, name, bytes, size), name);
}

/*
 * A target is "string", "cell:offset", "16-bits;offset", "8-bits.offset", "bytes[",
 * "flag?" or "inverted-flag!", and then perhaps "{table}" or "=literal".
 */
static void set_target(int node, const char *target, const char *value)
{
	int length = strcspn(target, ".;:#?![{=");
	const char *table = strchr(target, '{'), *literal = strchr(target, '=');
	char name[TEXT_SIZE], found[TEXT_SIZE];
	char kind = target[length];
	int width = kind == ':' ? 4 : kind == ';' ? 2 : kind == '.';

	snprintf(name, sizeof(name), "%.*s", length, target);
	if (table) {
		look_up(table + 1, value, found);
		value = found;
	} else if (literal) {
		value = literal + 1;
	}

	if (kind == '?' || kind == '!')
		set_flag(node, name, !number(value) == (kind == '!'));
	else if (!strcmp(target, "reg:0"))
		set_address(node, value);
	else if (width)
		set_integer(node, name, atoi(target + length + 1), width, value);
	else if (kind == '[')
		set_bytes(node, name, value);
	else if (kind && kind != '{')
		errx(1, "unknown form of target '%s'", target);
	else if (!strcmp(name, "name"))
		rename_node(node, value);
	else
		must(fdt_setprop_string(fdt, node, name, value), name);
}

static void apply(char *parameter)
{
	static char targets[sizeof(fdt)];
	char *value = strchr(parameter, '=');
	const char *list;
	int size;

	if (value)
		*value++ = '\0';
	else
		value = "true";
	list = fdt_getprop(fdt, fdt_path_offset(fdt, "/__overrides__"), parameter, &size);
	if (!list)
		errx(1, "unknown parameter '%s'", parameter);

	/* Work on a copy of the list, because every change moves data within the tree. */
	memcpy(targets, list, size);
	for (list = targets; list < targets + size; list += 4 + strlen(list + 4) + 1) {
		int phandle = fdt32_ld((const fdt32_t *)list);

		if (phandle)
			set_target(must(fdt_node_offset_by_phandle(fdt, phandle), parameter),
				   list + 4, value);
		else
			switch_fragments(list + 4, value);
	}
}

/* Unlike fdtoverlay, Raspberry Pi exports no label and no phandle of a fragment. */
static void make_plain(void)
{
	static const char * const private[] = {
		"/__symbols__", "/__overrides__", "/__local_fixups__/__overrides__"
	};
	int fragment;

	for (size_t i = 0; i < sizeof(private) / sizeof(*private); i++)
		must(fdt_del_node(fdt, fdt_path_offset(fdt, private[i])), private[i]);
	fdt_for_each_subnode(fragment, fdt, 0)
		fdt_delprop(fdt, fdt_subnode_offset(fdt, fragment, "__overlay__"), "phandle");
}

int main(int argc, char **argv)
{
	FILE *file;

	if (argc < 3)
		errx(2, "usage: apply-parameters IN.dtbo OUT.dtbo [NAME[=VALUE]]...");
	file = fopen(argv[1], "rb");
	if (!file || !fread(fdt, 1, sizeof(fdt), file) || fclose(file))
		err(1, "%s", argv[1]);
	must(fdt_open_into(fdt, fdt, sizeof(fdt)), argv[1]);

	for (int i = 3; i < argc; i++)
		apply(argv[i]);
	make_plain();

	must(fdt_pack(fdt), argv[2]);
	file = fopen(argv[2], "wb");
	if (!file || !fwrite(fdt, fdt_totalsize(fdt), 1, file) || fclose(file))
		err(1, "%s", argv[2]);
	return 0;
}
