// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parameters of a compiled Raspberry Pi overlay. They are the properties of
 * its __overrides__ node, each a phandle and a target such as "cell:0", "flag?"
 * or "text{key=value,key='value'}". In a damaged file, the list just ends early.
 */
#include <stdio.h>
#include <string.h>

#include "cli/must.h"
#include "dtbo.h"

#define MAX_SIZE	(1024 * 1024)
#define MAGIC		0xd00dfeed

/* Offsets in the header. */
#define TOTAL_SIZE	4
#define STRUCTURE	8
#define STRINGS		12

enum token { BEGIN_NODE = 1, END_NODE, PROPERTY, NOTHING };

static uint32_t cell_at(const struct dtbo *dtbo, uint64_t offset)
{
	return offset + 4 <= dtbo->size ? get_be(dtbo->bytes + offset, 4) : 0;
}

/* The buffer is longer than the file, so every string ends. */
static const char *text_at(const struct dtbo *dtbo, uint64_t offset)
{
	return (const char *)dtbo->bytes + MIN(offset, dtbo->size);
}

static size_t after_token(const struct dtbo *dtbo, size_t offset)
{
	uint64_t size = 4;

	if (cell_at(dtbo, offset) == BEGIN_NODE)
		size += strlen(text_at(dtbo, offset + 4)) + 1;
	else if (cell_at(dtbo, offset) == PROPERTY)
		size += 8ULL + cell_at(dtbo, offset + 4);
	return MIN(offset + roundup(size, 4), dtbo->size);
}

/* Returns the offset of the first parameter, or of the file's end. */
static size_t find_overrides(const struct dtbo *dtbo)
{
	size_t offset = cell_at(dtbo, STRUCTURE);
	int depth = 0;

	for (uint32_t token; (token = cell_at(dtbo, offset)); offset = after_token(dtbo, offset)) {
		depth += (token == BEGIN_NODE) - (token == END_NODE);
		if (token == BEGIN_NODE && depth == 2 &&
		    !strcmp(text_at(dtbo, offset + 4), "__overrides__"))
			return after_token(dtbo, offset);
	}
	return dtbo->size;
}

/* Fails if the file cannot be read, or is not a whole overlay. Free it in either case. */
bool dtbo_load(struct dtbo *dtbo, const char *path)
{
	FILE *file = fopen(path, "re");

	*dtbo = (struct dtbo){ .bytes = zalloc(MAX_SIZE + 1, 1) };
	if (file) {
		dtbo->size = fread(dtbo->bytes, 1, MAX_SIZE, file);
		fclose(file);
	}
	return cell_at(dtbo, 0) == MAGIC && cell_at(dtbo, TOTAL_SIZE) <= dtbo->size;
}

void dtbo_free(struct dtbo *dtbo)
{
	free(dtbo->bytes);
	*dtbo = (struct dtbo){};
}

/* A parameter's first target tells what values it takes. */
bool dtbo_next_parameter(const struct dtbo *dtbo, struct dtbo_parameter *parameter)
{
	size_t offset = parameter->next ?: find_overrides(dtbo);
	uint64_t strings = cell_at(dtbo, STRINGS);
	const char *target;

	if (cell_at(dtbo, offset) != PROPERTY)
		return false;
	target = text_at(dtbo, offset + 16);
	parameter->name = text_at(dtbo, strings + cell_at(dtbo, offset + 8));
	parameter->next = after_token(dtbo, offset);
	parameter->choices = strchr(target, '{');
	if (parameter->choices)
		parameter->kind = DTBO_CHOICE;
	else if (strchr(target, ':'))
		parameter->kind = DTBO_NUMBER;
	else
		parameter->kind = strpbrk(target, "?!") ? DTBO_SWITCH : DTBO_TEXT;
	return true;
}

/* @choices points at the brace or comma before an entry, and is moved to the next. */
bool dtbo_next_choice(const char **choices, struct dtbo_choice *choice)
{
	char *key = choice->key, *value = choice->value;
	int length = 0;

	if (sscanf(*choices, "%*[{,]%31[^=]='%63[^']'%n", key, value, &length) != 2 &&
	    sscanf(*choices, "%*[{,]%31[^=]=%63[^,}]%n", key, value, &length) != 2)
		return false;
	*choices += length;
	return length;
}
