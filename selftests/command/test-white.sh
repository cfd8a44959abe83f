#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Temperatures on strips with two whites, and the settings for them.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock diffutils
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

SAMPLE=$TOP/selftests/command/settings-3.conf
FILE=/var/lib/ledstrip/five.conf

# two_whites NAME [FILE=TEXT]...
two_whites() {
	mock_strip "$1" 1 'red green blue white amber' current_limit_ua=0 gamma=1.0 \
		'white_balance=255 255 255 255 255' warm_white_kelvin=2700 cold_white_kelvin=6500 \
		"${@:2}"
}

# share KELVINS WARM COLD GAMMA: the pixel for a temperature between those of the LEDs.
share() {
	awk -v t="$1" -v warm="$2" -v cold="$3" -v gamma="$4" 'BEGIN {
		w = (1 / t - 1 / cold) / (1 / warm - 1 / cold)
		printf "000000%02x%02x", 255 * (1 - w) ^ (1 / gamma) + 0.5, 255 * w ^ (1 / gamma) + 0.5
	}'
}

for row in {2700,2701,3000,4000,5555,6500}' 2700 6500 '{1.0,2.2} '2700 1800 4000 3.0' \
	'4000 6500 2700 1.85'; do
	read -r kelvins warm cold gamma <<<"$row"
	two_whites five "warm_white_kelvin=$warm" "cold_white_kelvin=$cold" "gamma=$gamma"
	expect "${kelvins}K from ${warm}K and ${cold}K at gamma $gamma" \
		"$(share "$kelvins" "$warm" "$cold" "$gamma")" "$(sent five fill five "${kelvins}K")"
done

# gives PIXEL COLOUR [FILE=TEXT]...
gives() {
	two_whites five "${@:3}"
	expect "$2 is $1 ${*:3}" "$1" "$(sent five fill five "$2")"
}

gives 00000000ff 'warm white'
gives ffffff0000 white
gives 0000008eaa 4000K 'gamma=3.0 3.0 3.0 1.0 2.0'
gives 0000008080 4000K warm_white_kelvin=3000 cold_white_kelvin=6000
gives 0000008080 4000K warm_white_kelvin=4000 cold_white_kelvin=4000
gives ffad580000 2700K 'white_balance=255 255 255 255 0'

# In linear sRGB, 1900 K has 0.233 of green where 2700 K has 0.416. So the warm LED gives 0.559
# and red the other 0.441. 10000 K is (0.610, 0.697, 1), and 6500 K is (1, 0.942, 0.992).
gives c9000000ff 1900K
gives ff00000005 1000K
gives 0033a5ff00 10000K

two_whites five
rm $CLASS/five/*_kelvin
expect 'an older driver has the usual LEDs' 0000008e71 "$(sent five fill five 4000K)"
refuses 'but cannot be told of others' 2 'older than this command' ledstrip config warm_white=3000K

two_whites five
ledstrip config limit=2A gamma=2.2 Warm-White=3000 cold_white=6000 k startup=4000K
check 'the temperatures make the file version 3' diff "$SAMPLE" $FILE
expect 'config lists them' 'warm_white=3000K cold_white=6000K' \
	"$(ledstrip config | grep '_white=' | xargs)"
two_whites five
expect 'restore gives them to the driver, and fits the startup colour to them' \
	"$(share 4000 3000 6000 2.2) 3000 6000" \
	"$(sent five restore) $(cat $CLASS/five/{warm,cold}_white_kelvin | xargs)"
ledstrip config warm_white=default cold_white=default
expect 'without them, older releases can read it again' 'version=1 limit=2A gamma=2.2 startup=4000K' \
	"$(sed 1d $FILE | xargs)"
expect 'and the startup colour follows' "$(share 4000 2700 6500 2.2)" "$(sent five restore)"
ledstrip config startup=warm white
expect 'warm white at startup' 00000000ff "$(sent five restore)"

for bad in 1799K 10001K 2.7K 2700.5K 2,700 2700KK warm ''; do
	refuses "warm_white=$bad" 2 "from 1800K to 10000K, not '$bad'" ledstrip config "warm_white=$bad"
done
refuses 'a warm white that is not the warmer' 2 'warm_white=6500K must be below cold_white=6500K' \
	ledstrip config warm_white=6500K
check 'both can move at once' ledstrip config cold_white=2400K warm_white=1800K

two_whites five
two_whites other warm_white_kelvin=4000 gamma=2.2
mock_strip lamp 1 'red green blue white'
refuses 'one white has no temperature' 2 'only strips with two whites' \
	ledstrip config lamp warm_white=3000K
expect '--all fits each strip' '0000008e71 00000000ff ffd3a500' \
	"$(sent five fill --all 4000K) $(sent other fill --all 4000K) $(sent lamp fill --all 4000K)"

mock_strip both 2 'red green blue white amber' $'members=five\nother'
rm $CLASS/both/chip
expect 'a group fits each member' '0000008e71 00000000ff' "$(sent both fill both 4000K)"
finish
