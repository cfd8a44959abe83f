# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A board with a 32 x 32 panel, for the suites in which real programs send to it.

# shellcheck source=selftests/serve/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../serve/lib.sh"
# shellcheck source=selftests/lib/hosts.sh
. "$TOP/selftests/lib/hosts.sh"

BOARD=192.0.2.11
PIXELS=1024

# add_network: two desks and the board. Like many lighting networks, it has no router.
add_network() {
	add_switch
	add_host desk 192.0.2.2
	add_host spare 192.0.2.3
	add_host board $BOARD
}

# picture TAG [WIDTH]: print a picture in which each pixel holds TAG and its own number.
# With WIDTH, every second row of that many pixels runs backwards.
picture() {
	awk -v tag="$1" -v width="${2:-$PIXELS}" -v pixels=$PIXELS 'BEGIN {
		for (i = 0; i < pixels; i++) {
			back = int(i / width) % 2 ? width - 1 - 2 * (i % width) : 0
			printf "%s%04x ", tag, i + back
		}
	}' | send raw
}

# start_board OPTION...
start_board() {
	rm -f frames
	start_on board board.log ledstrip serve --output frames --pixels $PIXELS "$@"
	board=$!
	eventually grep -q serving board.log || die "the server did not start: $(cat board.log)"
}

# stop PID...
stop() {
	kill "$@"
	reap "$@" 2>/dev/null
}

hold_board() {
	kill -STOP "$board"
}

has_read_all() {
	on board ss -Hlun | awk '$2 { exit 1 }'
}

release_board() {
	kill -CONT "$board"
	eventually has_read_all
}

is_showing() {
	tail -c $((PIXELS * 3)) frames | cmp -s - "$1"
}

# shows PICTURE...: wait for each of these files in turn to be the newest frame.
shows() {
	local picture

	for picture; do
		eventually is_showing "$picture" && continue
		echo "$picture was not shown"
		cat board.log
		return 1
	done
}

has_frames() {
	[ "$(wc -c <frames)" -ge $(($1 * PIXELS * 3)) ]
}

# keeps_showing PICTURE: the next 25 frames must all be this one.
keeps_showing() {
	local size=$((PIXELS * 3)) before

	before=$(($(wc -c <frames) / size))
	eventually has_frames $((before + 25)) &&
		cmp --ignore-initial=$((before * size)):0 --bytes=$((25 * size)) frames \
			<(for _ in {1..25}; do cat "$1"; done)
}

# faults PROTOCOL: the counters of packets that the stopped server found fault with, added up.
faults() {
	grep " $1: accepted=" board.log | tr ' ' '\n' | awk -F= '
		/^(clipped|short|oversized|out_of_range|unsupported|malformed|out_of_order)=/ {
			sum += $2
		}
		END { print sum }'
}
