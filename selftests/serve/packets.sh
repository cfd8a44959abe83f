# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Packets in the notation of send.c, and ways to wait for what they do.

size_of() {
	send raw "$1" | wc -c
}

# ddp FLAGS TYPE OFFSET DATA [SEQUENCE]: a packet for the default display.
ddp() {
	printf '%s %02x %s 01 %08x %04x %s\n' "$1" "${5:-0}" "$2" "$3" "$(size_of "$4")" "$4"
}

# opc CHANNEL COMMAND DATA
opc() {
	printf '%02x %02x %04x %s\n' "$1" "$2" "$(size_of "$3")" "$3"
}

# sacn UNIVERSE SLOTS COUNT SEQUENCE [CID PRIORITY SYNC OPTIONS CODE]: E1.31 data with COUNT
# slots. CID is a byte to repeat; it, the OPTIONS and the start CODE are in hex. Each layer
# starts with its length, and the first names the protocol, "ASC-E1.17".
sacn() {
	printf '0010 0000 4153432d45312e3137 00*3 7%03x 00000004 %s*16 ' $(($3 + 110)) "${5:-5a}"
	printf '7%03x 00000002 00*64 %02x %04x %02x %s %04x ' $(($3 + 88)) "${6:-100}" "${7:-0}" \
		"$4" "${8:-00}" "$1"
	printf '7%03x 02 a1 0000 0001 %04x %s %s\n' $(($3 + 11)) $(($3 + 1)) "${9:-00}" "$2"
}

# sacn_sync ADDRESS SEQUENCE [CID]
sacn_sync() {
	printf '0010 0000 4153432d45312e3137 00*3 7021 00000008 %s*16 ' "${3:-5a}"
	printf '700b 00000001 %02x %04x 0000\n' "$2" "$1"
}

# artnet OPCODE REST: "Art-Net", the opcode with its low byte first, and version 14.
artnet() {
	printf '4172742d4e657400 %02x%02x 000e %s\n' $((0x$1 % 256)) $((0x$1 / 256)) "$2"
}

# artdmx UNIVERSE SLOTS [SEQUENCE [LENGTH]]
artdmx() {
	artnet 5000 "$(printf '%02x 00 %02x%02x %04x' "${3:-0}" $(($1 % 256)) $(($1 / 256)) \
		"${4:-$(size_of "$2")}") $2"
}

# spell WORDS: the bytes that WORDS stand for, in plain hex.
spell() {
	send raw "$1" | hex
}

hex() {
	od -An -v -tx1 | tr -d ' \n'
}

# eventually COMMAND...: succeed as soon as COMMAND does, within 60 seconds.
eventually() {
	give_up_at=$(($(date +%s) + 60))
	until "$@"; do
		[ "$(date +%s)" -lt $give_up_at ] || return 1
		sleep 0.05
	done
}

has_exited() {
	! kill -0 "$1" 2>/dev/null
}

# reap PID...: like wait, but kills a process that is still there after 60 seconds.
reap() {
	for reap_pid; do
		eventually has_exited "$reap_pid" || kill -KILL "$reap_pid"
	done
	wait "$@"
}
