/* SPDX-License-Identifier: GPL-2.0-only */
/* Files, time, chance and the kernel log. A failure of the rig itself exits. */
#ifndef SYS_H
#define SYS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns a new string. Tests are short-lived and never free one. */
char *str(const char *format, ...);

/* These return 0 or an errno. */
int try_write(const char *path, const void *data, size_t size, long offset);
int try_put(const char *path, const char *text);

void put(const char *path, const char *text);
/* The contents, without the last newline. */
char *get(const char *path);
unsigned long long get_number(const char *path);
bool exists(const char *path);
unsigned int count_matches(const char *pattern);

uint64_t now_ns(void);
void sleep_ms(unsigned int ms);
/* Suspends every device, and resumes without putting the machine to sleep. */
void suspend_devices(void);

/* A number below @limit, from a sequence that is the same on every run. */
uint32_t roll(uint32_t limit);
/* Starts another such sequence. */
void roll_seed(unsigned short number);
uint8_t *random_bytes(size_t size);

/* Forgets the kernel log so far. */
void log_mark(void);
/* The number of lines since the mark that contain @text. */
unsigned int log_count(const char *text);
void log_print(void);

#endif
