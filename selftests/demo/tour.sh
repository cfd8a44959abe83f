#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The tour of "make demo", in the guest.
set -e

bold='\033[1m' plain='\033[0m'
[ -z "${NO_COLOR:-}" ] || bold='' plain=''

run() {
	printf '%b$ %s%b\n' "$bold" "$1" "$plain"
	eval "$1"
}

# rainbow WHITE: 24 pixels around the colour wheel, each followed by WHITE.
rainbow() {
	printf '%b' "$(WHITE=$1 awk '
		function ramp(step) {
			step = step % 24 - 12
			step = (step < 0 ? -step : step) - 4
			return sprintf("\\0%03o", step < 0 ? 0 : step > 3 ? 255 : step * 64)
		}
		BEGIN {
			for (i = 0; i < 24; i++)
				printf "%s", ramp(i) ramp(i + 16) ramp(i + 8) ENVIRON["WHITE"]
		}')"
}

# await COLOUR: wait until the trigger has given the first pixel that colour.
await() {
	tries=100
	until strips --hex ws2812b | grep -q "^$1"; do
		[ $((tries -= 1)) -gt 0 ] || { echo "the first pixel never became $1" >&2 && exit 1; }
		sleep 0.1
	done
	strips ws2812b
}

mkdir -p /etc
[ ! -e /sys/class/ledstrip/desk ] || ledstrip remove desk
rainbow '' >/rainbow.rgb
rainbow '\0000' >/rainbow.rgbw

echo "# Every pixel is an LED. Below each step is what the chip models show."
run 'cd /sys/class/leds'
run 'echo 255 64 0 > ws2812b:rgb:pixel-0/multi_intensity'
run 'echo 255 > ws2812b:rgb:pixel-0/brightness'
run 'echo 0 0 0 255 > sk6812:rgb:pixel-5/multi_intensity'
run 'echo 255 > sk6812:rgb:pixel-5/brightness'
strips ws2812b sk6812

printf '\n# One write sets a whole strip, in the same format on every chip.\n'
run 'cd /sys/class/ledstrip'
# shellcheck disable=SC2016
run 'for s in ws2812b apa102 lpd*; do cat /rainbow.rgb > $s/frame; done'
run 'cat /rainbow.rgbw > sk6812/frame'
strips ws2812b sk6812 apa102 lpd8806 lpd6803

printf '\n# The kernel keeps a strip within its supply.\n'
run 'cat apa102/current_ua'
run 'echo 400000 > apa102/current_limit_ua'
strips apa102

printf '\n# A strip is added and changed without a reboot.\n'
run 'ledstrip add desk chip=ws2812b length=12'
run 'ledstrip fill desk orange'
strips desk
run 'ledstrip change desk length=24'
run 'ledstrip set desk 12- blue'
strips desk

printf '\n# Triggers work. Watch the first pixel.\n'
run 'echo timer > /sys/class/leds/ws2812b:rgb:pixel-0/trigger'
await 000000
await ff0000
await 000000
