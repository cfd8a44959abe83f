// SPDX-License-Identifier: GPL-2.0-only
/* Finding the word that was meant. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "lib/util.h"
#include "spelling.h"

#define MAX_LETTERS	31
#define MAX_EDITS	2

static bool same(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The number of letters to add, drop or change, or of neighbours to swap, whatever their case. */
static size_t distance(const char *from, const char *to)
{
	size_t edits[MAX_LETTERS + 1][MAX_LETTERS + 1], rows = strlen(from), columns = strlen(to);

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			size_t least = i + j;

			if (i && j)
				least = MIN(edits[i - 1][j - 1] + !same(from[i - 1], to[j - 1]),
					    MIN(edits[i - 1][j], edits[i][j - 1]) + 1);
			if (i > 1 && j > 1 && same(from[i - 1], to[j - 2]) &&
			    same(from[i - 2], to[j - 1]))
				least = MIN(least, edits[i - 2][j - 2] + 1);
			edits[i][j] = least;
		}
	}
	return edits[rows][columns];
}

void spelling_offer(struct spelling *spelling, const char *candidate)
{
	size_t edits;

	if (strlen(candidate) > MAX_LETTERS || strlen(spelling->word) > MAX_LETTERS)
		return;
	edits = distance(spelling->word, candidate);
	if (edits > MAX_EDITS || 2 * edits > strlen(candidate) ||
	    (*spelling->best && edits >= spelling->distance))
		return;
	spelling->distance = edits;
	snprintf(spelling->best, sizeof(spelling->best), "%s", candidate);
}
