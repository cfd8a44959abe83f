/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* The ioctls of /dev/ledstrip/LABEL. Programs include this file too. */
#ifndef LEDSTRIP_CLASS_IOCTL_H
#define LEDSTRIP_CLASS_IOCTL_H

/* A compiler for musl may come without the kernel's headers. */
#ifdef __KERNEL__
#include <linux/ioctl.h>
#else
#include <sys/ioctl.h>
#endif

/* Leave alone any pixel that has a trigger of its own, or read it as brightness 0. */
#define LEDSTRIP_PIXELS_SKIP_TRIGGERED	0x1
/* Do not wait for a turn. On the wire, this write may merge with others. */
#define LEDSTRIP_PIXELS_MERGE		0x2

/**
 * struct ledstrip_ioc_pixels - a range of pixels, and where their values are
 * @first: the first pixel
 * @count: how many; at least 1
 * @flags: LEDSTRIP_PIXELS_*
 * @reserved: 0
 * @intensity: the address of their colours, in the format of a frame
 * @brightness: the address of a byte for each pixel; a write may give 0, for a plain frame
 */
struct ledstrip_ioc_pixels {
	unsigned int first;
	unsigned int count;
	unsigned int flags;
	unsigned int reserved;
	unsigned long long intensity;
	unsigned long long brightness;
};

#define LEDSTRIP_IOC_READ_PIXELS	_IOWR('L', 0x40, struct ledstrip_ioc_pixels)
#define LEDSTRIP_IOC_WRITE_PIXELS	_IOWR('L', 0x41, struct ledstrip_ioc_pixels)

#endif
