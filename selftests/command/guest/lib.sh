# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the guest's scripts share. Each starts in a new directory, with dark strips.

# shellcheck source=selftests/lib/tap.sh
. /tests/tap.sh
# shellcheck source=selftests/command/refuses.sh
. /tests/refuses.sh
# shellcheck source=selftests/serve/packets.sh
. /tests/packets.sh

SIM=/sys/kernel/debug/spi-sim
CLASS=/sys/class/ledstrip
DRIVER=/sys/bus/spi/drivers/leds-strip

# repeat COUNT PIXEL
repeat() {
	yes "$2" | head -n "$1" | xargs
}

# lit STRIP...: what the chip models show.
lit() {
	strips --hex "$@" 2>&1 | xargs
}

# is_lit STRIP PIXELS
is_lit() {
	[ "$(lit "$1")" = "$2" ]
}

# lights NAME STRIP PIXELS ARGUMENT...: the command must silently make the strip show PIXELS.
lights() {
	local said

	said=$(ledstrip "${@:4}" 2>&1)
	expect "$1" "0 $3" "$?$said $(lit "$2")"
}

# panel_frames [PIXELS [ORDER]]: the panel's frames since the last call, each after its time.
panel_frames() {
	replay ws2812b "${1:-6}" "${@:2}" <$SIM/bus0/capture1
}

frame_count() {
	cat "$CLASS/$1/statistics/frames"
}

# has_sent STRIP COUNT
has_sent() {
	[ "$(frame_count "$1")" -ge "$2" ]
}

# ctrl_c STRIP ARGUMENT...: run the command in a terminal, and press Ctrl-C after 8 frames.
# The terminal echoes ^C after it sends the signal, so that may be missing from the output.
ctrl_c() {
	local enough=$(($(frame_count "$1") + 8))

	terminal 80 ledstrip "${@:2}" < <(eventually has_sent "$1" $enough && printf '\003')
}

# start STRIP COMMAND...: in the background, with its process in $!, once it has sent 3 frames.
start() {
	local enough=$(($(frame_count "$1") + 3))

	"${@:2}" &
	eventually has_sent "$1" $enough
}

# add_strip LABEL COMPATIBLE PROPERTIES: on a bus of its own, until the script ends.
add_strip() {
	rm -f "/tmp/.model-$1" # What "strips" kept of an earlier strip of that name.
	echo "/dts-v1/; /plugin/; &{/} { bus9 { compatible = \"ledstrip,spi-sim\";
		#address-cells = <1>; #size-cells = <0>;
		strip@0 { compatible = \"$2\"; reg = <0>; label = \"$1\"; $3 }; }; };" |
		dtc -q >$SIM/tree
	trap 'echo >$SIM/tree' EXIT
	eventually test -e "/dev/ledstrip/$1"
}

unbind() {
	basename "$(realpath "$CLASS/$1/device")" >$DRIVER/unbind
}

# serve LOG ARGUMENT...: in the background, with its process in $!.
serve() {
	: >"$1"
	ledstrip serve "${@:2}" 2>"$1" &
	eventually grep -q serving "$1" || cat "$1"
}

cd "$(mktemp -d)" || exit
ledstrip off --all
panel_frames 6 >/dev/null
