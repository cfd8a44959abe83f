/* SPDX-License-Identifier: GPL-2.0-only */
/* How the kernel's drivers reach the modelled registers. An address is the one on the bus. */
#ifndef ACCESS_H
#define ACCESS_H

#include <linux/types.h>

u32 soc_model_read(unsigned long address);
void soc_model_write(u32 value, unsigned long address);

#endif
