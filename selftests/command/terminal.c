// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs a command in a terminal of its own: terminal COLUMNS COMMAND...
 *
 * Standard input is typed into it, so byte 3 is a real Ctrl-C. The screen goes
 * to standard output, and the status is the one a shell would report. A command
 * that is still running after two minutes is killed.
 */
#include <err.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define TIMEOUT_S 120

static pid_t child;

static void kill_child(int signal_number)
{
	kill(-child, SIGKILL);
}

static bool relay(int from, int to)
{
	char bytes[4096];
	ssize_t size = read(from, bytes, sizeof(bytes));

	return size > 0 && write(to, bytes, size) == size;
}

int main(int argc, char **argv)
{
	struct pollfd fds[] = { { -1, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };
	struct winsize window = { .ws_row = 24 };
	int status;

	if (argc < 3)
		errx(2, "usage: terminal COLUMNS COMMAND...");
	window.ws_col = atoi(argv[1]);

	child = forkpty(&fds[0].fd, NULL, NULL, &window);
	if (child < 0)
		err(2, "cannot make a terminal");
	if (!child) {
		signal(SIGINT, SIG_DFL);
		execvp(argv[2], argv + 2);
		err(127, "%s", argv[2]);
	}

	signal(SIGALRM, kill_child);
	alarm(TIMEOUT_S);
	while (poll(fds, 2, -1) > 0) {
		if (fds[0].revents && !relay(fds[0].fd, STDOUT_FILENO))
			break;
		if (fds[1].revents && !relay(STDIN_FILENO, fds[0].fd))
			fds[1].fd = -1;
	}

	waitpid(child, &status, 0);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
