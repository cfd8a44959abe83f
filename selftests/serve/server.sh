# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Running "ledstrip serve" in a network namespace, built with sanitizers and writing to a file.
# Before it reads this file, a suite may list the other packages that it needs in PACKAGES.

# shellcheck source=selftests/serve/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"
[ -n "${LEDSTRIP_SCRATCH:-}" ] || need iproute2 "${PACKAGES[@]}"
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

# [signal=NAME] stop
stop() {
	kill -"${signal:-TERM}" "$server"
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

# together COMMAND...: however busy the machine, the server sees no pause between the packets
# that COMMAND sends. It reads up to 64 from each socket before it answers a second DDP query.
together() {
	kill -STOP "$server"
	"$@"
	kill -CONT "$server"
	for _ in 1 2; do
		send ask "${query_address:-127.0.0.1}" 4048 '42 00 00 fb 00000000 0000' >/dev/null
	done
}

# counters PROTOCOL NAME...
counters() {
	local name

	for name in "${@:2}"; do
		counter "$1" "$name"
	done | xargs
}

# [NAME=VALUE]... e131 UNIVERSE SEQUENCE SLOTS: sACN data. The names are those below.
e131() {
	sacn "$1" "$3" "$(size_of "$3")" "$2" "${cid:-}" "${priority:-}" "${sync:-}" \
		"${options:-}" "${code:-}"
}

# dissect PORT FIELD...: what tshark makes of the datagrams whose hex is on standard input.
dissect() {
	local fields=("${@:2}")

	sed 's/../& /g; s/^/0 /' | text2pcap -q -u "$1,$1" - capture 2>/dev/null
	tshark -r capture --enable-heuristic acn -o acn.dmx_enable:TRUE -T fields -E separator=' ' \
		"${fields[@]/#/-e}" 2>/dev/null | sed 's/ *$//'
}
