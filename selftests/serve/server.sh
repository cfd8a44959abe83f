# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Running "ledstrip serve" in a network namespace, built with sanitizers and writing to a file.

# shellcheck source=selftests/serve/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"
enter_namespace
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

# start PIXELS [OPTION]...
start() {
	: >log
	ledstrip serve --output frames --pixels "$@" 2>log &
	server=$!
	eventually grep -q serving log || cat log
}

stop() {
	kill -"${1:-TERM}" "$server"
	reap "$server"
	status=$?
}

# shows NAME FRAMES: stop the server, which must have written just these.
shows() {
	stop
	expect "$1" "0 $(spell "$2")" "$status $(hex <frames)"
}

counter() {
	sed -n "s/.* $1:.* $2=\([0-9]*\).*/\1/p" log | tail -n 1
}

has_written() {
	[ "$(wc -c <frames)" -ge "$1" ]
}

sockets() {
	ss -Hlntu | awk '{ print $1, $5 }' | sort | xargs
}

# rejects NAME STATUS MESSAGE ARGUMENT...
rejects() {
	refuses "$1" "$2" "$3" timeout 10 ledstrip serve "${@:4}"
}
