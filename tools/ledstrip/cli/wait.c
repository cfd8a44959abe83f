// SPDX-License-Identifier: GPL-2.0-only
/* Waiting in a way that Ctrl-C can end. */
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "must.h"
#include "wait.h"

/* Time for three frames of the longest and slowest strip. */
#define STOP_TIMEOUT_S 20

static int signal_fd = -1;

static void give_up(int signal_number)
{
	static const char message[] = "ledstrip: the strip does not respond; see 'sudo dmesg'\n";

	(void)signal_number;
	(void)!write(STDERR_FILENO, message, sizeof(message) - 1);
	_exit(EXIT_FAILURE);
}

/* Signals stay blocked while the last frames go out, so a dead bus needs a way out. */
void limit_stopping_time(void)
{
	signal(SIGALRM, give_up);
	alarm(STOP_TIMEOUT_S);
}

/*
 * From here on, requests to stop (and the signal @extra, unless 0) make the
 * returned descriptor readable, so none is lost and none cuts a frame short.
 */
int catch_signals(int extra)
{
	struct sigaction hangup;
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	if (extra)
		sigaddset(&set, extra);

	/* Under nohup, a hang-up stays ignored. */
	sigaction(SIGHUP, NULL, &hangup);
	if (hangup.sa_handler != SIG_IGN)
		sigaddset(&set, SIGHUP);

	sigprocmask(SIG_BLOCK, &set, NULL);
	signal_fd = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
	if (signal_fd < 0)
		err(EXIT_FAILURE, "cannot watch for signals");
	return signal_fd;
}

/* Returns the next caught signal, or 0. */
int caught_signal(void)
{
	struct signalfd_siginfo info;

	return read(signal_fd, &info, sizeof(info)) == sizeof(info) ? info.ssi_signo : 0;
}

/* This and the next two return false once the user has asked to stop. */
bool wait_until(struct pollfd *wanted, int64_t deadline_ns)
{
	struct pollfd fds[] = { { signal_fd, POLLIN, 0 }, *wanted };

	must(poll_until(fds, ARRAY_SIZE(fds), deadline_ns));
	*wanted = fds[1];
	if (fds[0].revents)
		limit_stopping_time();
	return !fds[0].revents;
}

bool wait_for(int fd, short events)
{
	return wait_until(&(struct pollfd){ fd, events, 0 }, NEVER);
}

bool sleep_until(int64_t deadline_ns)
{
	return wait_until(&(struct pollfd){ -1, 0, 0 }, deadline_ns);
}

/*
 * Waits for @events on @fd, unless that is -1, or until the deadline. Returns
 * false if the user has asked to stop or a new source has ended this one.
 */
bool source_wait(struct source *source, int fd, short events, int64_t deadline_ns)
{
	for (;;) {
		int64_t check_ns = now_ns() + SOURCE_CHECK_NS;
		struct pollfd wanted = { fd, events, 0 };

		if (!wait_until(&wanted, MIN(check_ns, deadline_ns)) || source_ended(source))
			return false;
		if (wanted.revents || deadline_ns <= check_ns)
			return true;
	}
}
