#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What "ledstrip test" makes of a strip's node and LEDs.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock grep
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

NODE=$CLASS/lamp/device/of_node
ALL=$CLASS/lamp/device/leds/lamp:rgb:all

# answer WORD...
answer() {
	printf '%s\n' "$@" | ledstrip test
}

mock_strip lamp 2 'red green blue white' chip=ws2812b
mkdir -p $NODE
printf '\0\0\0%b' '\2' '\1' '\3' '\0' >$NODE/color-mapping
expect 'a WS2812B that is described with white keeps its chip' chip=ws2812b,length=2,order=grbw \
	"$(answer g r b w d y y y | grep -o 'chip=[^ ]*,.*')"
expect 'also if it has none' chip=ws2812b,length=2,order=grb \
	"$(answer g r b d y y y | grep -o 'chip=[^ ]*,.*')"

printf '\0\0\0\1' >$NODE/skip-pixels
check 'skipped pixels are not taken for the first' grep 'skips 1,' <(answer g r b w d y y y)

mkdir -p $ALL
echo 'none [heartbeat]' >$ALL/trigger
refuses 'a trigger that would spoil the patterns is named' 0 'lamp:rgb:all has a trigger' \
	answer g r b w d y y y
finish
