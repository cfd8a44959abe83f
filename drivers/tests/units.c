// SPDX-License-Identifier: GPL-2.0-only
/* The driver's pure functions, compiled into the module that tests them. */

#include "../picture/color.c"
#include "../picture/current.c"
#include "../picture/dither.c"
#include "../picture/white.c"
#include "../wire/chips.c"
#include "../wire/encode.c"
#include "../wire/timing.c"

MODULE_DESCRIPTION("KUnit tests of the ledstrip driver");
MODULE_LICENSE("GPL");
