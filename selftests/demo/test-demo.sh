#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "make demo" and "make shell".
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

tour=$(NO_COLOR=1 make -s -C "$TOP" demo)
tap_result $? "the demo runs" "$tour"

# Pixels 0, 2, 8, 16 and 23 of the rainbow, as nearly as each chip can show them.
while read -r chip colours; do
	expect "$chip shows the rainbow" "$colours" "$(sed -n '/rainbow.rgbw/,/^$/p' <<<"$tour" |
		awk -v chip="$chip" '$1 == chip { print $2, $4, $10, $18, $25 }')"
done <<'END'
ws2812b ff0000 ff8000 00ff00 0000ff ff0040
sk6812 ff000000 ff800000 00ff0000 0000ff00 ff004000
apa102 ff0000 ff8000 00ff00 0000ff ff0040
lpd8806 ff0000 ff8100 00ff00 0000ff ff0040
lpd6803 ff0000 ff8400 00ff00 0000ff ff0042
END

expect "an added strip keeps its picture through a change" "12 ff8000 12 ff8000 12 0000ff" \
	"$(grep '^  desk ' <<<"$tour" | while read -r _ pixels; do
		tr ' ' '\n' <<<"$pixels" | uniq -c
	done | xargs)"

# Types the commands that the prompt suggests, once it has appeared.
coproc timeout 600 make -s -C "$TOP" shell
exec {from}<&"${COPROC[0]}" {to}>&"${COPROC[1]}"
pid=$COPROC_PID
suggested=$(sed -un -e 's/\r//' -e '/^  \(echo\|ledstrip\)/p' -e '/^  exit/q' <&"$from")
printf '%s\n' "$suggested" 'strips --hex apa102 ws2812b' exit >&"$to"
session=$(cat <&"$from")
wait "$pid"
tap_result $? "the shell ends on exit" "$session"
check "its echo lights a pixel" grep 'ffffff 000000' <<<"$session"
check "its command fills a strip" grep -E '(ff[0-9a-e].00 ){23}' <<<"$session"
check "its add makes a strip" grep 'desk has 12 apa102' <<<"$session"
finish
