# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Without the ioctls, the LEDs must come through effects and changes as they do with them.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

STATUS=/sys/class/leds/idle

nest leds no-ioctls bash /command-tests/leds.sh

for way in env no-ioctls; do
	ledstrip fill shelf red
	$way ledstrip add idle strip=shelf pixels=1 default_color=blue trigger=panic
	expect "with $way, a new status pixel keeps its colour on a lit strip" \
		"0 0 255 ff0000 000000 $(repeat 4 ff0000)" \
		"$(<$STATUS/multi_intensity) $(lit shelf)"
	$way ledstrip rainbow shelf --duration 50ms
	expect 'and through an effect' '0 0 255' "$(<$STATUS/multi_intensity)"
	ledstrip remove idle
done
finish
