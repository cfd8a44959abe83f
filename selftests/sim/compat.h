/* SPDX-License-Identifier: GPL-2.0-only */
/* The differences between kernels that only the simulator meets. */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/hrtimer.h>

#include "../../drivers/compat.h"

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define hrtimer_setup(timer, callback, clock, mode) ({	\
	struct hrtimer *__timer = (timer);		\
							\
	hrtimer_init(__timer, clock, mode);		\
	__timer->function = (callback);			\
})
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(7, 0, 0)
#define SIM_IMX_DMA	.dma = SIM_DMA_OWN, .dma_below = 32768, .packet = 512
#else
#define SIM_IMX_DMA	.dma = SIM_DMA_CORE
#endif

#endif
