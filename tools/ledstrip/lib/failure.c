// SPDX-License-Identifier: GPL-2.0-only
/* Why a function of lib/ returned false, -1 or NULL. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>

#include "failure.h"

static __thread char message[PATH_MAX + 256];

/* Records a message for the user, and returns false. It keeps errno, which %m prints. */
bool fail(const char *format, ...)
{
	int error = errno;
	va_list values;

	va_start(values, format);
	vsnprintf(message, sizeof(message), format, values);
	va_end(values);
	errno = error;
	return false;
}

bool fail_memory(void)
{
	return fail("out of memory");
}

/* Returns the message of this thread's last failure. */
const char *failure(void)
{
	return message;
}
