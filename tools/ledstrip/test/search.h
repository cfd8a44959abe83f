/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a strip that nothing describes yet. */
#ifndef LEDSTRIP_SEARCH_H
#define LEDSTRIP_SEARCH_H

int search_strip(const char *device);

#endif
