#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# olad never reopens an Open Pixel Control connection that has closed. This script runs
# beside olad, and makes it reload its plugins when a lost board is listening again.
set -u

INTERVAL_S=5

fail() {
	echo "${0##*/}: $*" >&2
	exit 2
}

# Prints the targets, as ADDRESS:PORT, to which this machine has no connection.
lost_targets() {
	sed -n 's/^target *= *\([0-9.]*:[0-9]*\).*/\1/p' "$settings" |
		grep -vxFf <(ss -4Htn state established | awk '{ print $4 }')
}

# Tries all the targets on standard input at once, and prints those that answer.
listening() {
	local target

	while read -r target; do
		timeout 2 bash -c ": </dev/tcp/${target/://}" 2>/dev/null && echo "$target" &
	done
	wait
}

# warn_of_epoll PID: the file "default", beside this script, explains the problem.
warn_of_epoll() {
	grep -qzx -e --no-use-epoll "/proc/$1/cmdline" ||
		echo "${0##*/}: olad runs without --no-use-epoll, so the board may stay dark;" \
			"on Debian, add $(dirname "$0")/default to /etc/default/ola and restart olad" >&2
}

if [ $# != 2 ]; then
	echo "Usage: $0 DIRECTORY PIDFILE"
	echo "Keep olad connected to the boards in its configuration DIRECTORY."
	echo "On Debian these are /etc/ola and /run/olad.pid. Run it as olad's user."
	[[ ${1:-} == -h || ${1:-} == --help ]] || exit 2
	exit
fi
settings=$1/ola-openpixelcontrol.conf
[ -r "$settings" ] || fail "cannot read $settings; name the directory that configure.sh wrote"
command -v ss >/dev/null || fail "ss is missing; install iproute2"

while sleep $INTERVAL_S; do
	back=$(lost_targets | listening | xargs)
	[ -n "$back" ] || continue

	# The PID file may be stale.
	pid=$(cat "$2")
	if grep -qsx olad "/proc/$pid/comm"; then
		echo "reloading olad's plugins for $back"
		warn_of_epoll "$pid"
		kill -HUP "$pid"
	else
		echo "${0##*/}: $2 names no running olad" >&2
	fi
done
