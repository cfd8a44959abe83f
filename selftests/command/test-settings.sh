#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The values of "ledstrip config", the file that keeps them, and layouts.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock diffutils
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

SAMPLE=$TOP/selftests/command/settings-1.conf
FILE=/var/lib/ledstrip/lamp.conf
FILES=(current_limit_ua brightness gamma white_balance high_depth dither auto_white)

new_lamp() {
	mock_strip lamp 8 'red green blue white' current_limit_ua=0 brightness=255 gamma=1.0 \
		'white_balance=255 255 255 255' high_depth=0 dither=0 auto_white=0
}

driver() {
	(cd $CLASS/lamp && head -qn 1 "${FILES[@]}" | xargs)
}

new_lamp
initial=$(driver)
expect '--version is that of dkms.conf' \
	"ledstrip $(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")" \
	"$(ledstrip --version)"

ledstrip config limit=1500mA brightness=50% gamma=2.20 white-balance=255 176 240 200 \
	high_depth=on dither=1 AUTO_WHITE=yes startup=warm white matrix=4X2 serpentine=1 columns=1 \
	start=Bottom Left tiles=2x1
check 'config writes version 1' diff "$SAMPLE" $FILE
expect 'and lists what it takes' "$(sed 1,2d "$SAMPLE")" "$(ledstrip config)"
echo 7 >$CLASS/lamp/brightness
check 'with the saved value where that differs' \
	grep -x 'brightness=7  # saved: 128' <(ledstrip config)

# restores NAME <FILE
restores() {
	cat >$FILE
	new_lamp
	expect "$1" 'ffa04000 1500000 128 2.2 255 176 240 200 1 1 1' \
		"$(sent lamp restore | tr ' ' '\n' | uniq) $(driver)"
}

restores 'restore reads version 1' <"$SAMPLE"

ledstrip config gamma=2.2 2, 2.45 1
check 'a gamma for each channel makes it version 2' diff "${SAMPLE%1.conf}2.conf" $FILE
new_lamp
ledstrip restore
expect 'which restore reads' '2.2 2.0 2.45 1.0' "$(<$CLASS/lamp/gamma)"
refuses 'too few for the channels' 2 'each of its 4 channels' ledstrip config gamma=1,2,3
ledstrip config gamma=2.2
check 'without that, older releases can read it again' diff "$SAMPLE" $FILE
restores 'as an editor on Windows leaves it' \
	< <(sed '1s/^/\xef\xbb\xbf/; s/=/ = /; s/$/ \r\n\r/' "$SAMPLE")
restores 'with quotes and comments' \
	< <(sed 's/255,160,64/#ffa040/; s/=\(.*\)/= "\1"  # was 0/' "$SAMPLE")

for pair in limit=2A:2A limit=0.5a:500mA 'limit=800 mA:800mA' limit=none:none brightness=100%:255 \
	brightness=0%:0 brightness=010:10 gamma=3:3.0 gamma=1.85:1.85 \
	gamma=2,2.0,2,2:2.0 startup=2700K:255,173,88; do
	ledstrip config "${pair%:*}"
	check "${pair%:*} is ${pair#*:}" grep -x "${pair%%=*}=${pair#*:}" $FILE
done

cp "$SAMPLE" $FILE
new_lamp
refuses 'a bare number for a limit' 2 ambiguous ledstrip config brightness=1 limit=2000
for bad in limit={0A,-1A,1\,5A,5000A,2V,1e3mA,} brightness={256,101%,0.5,-1,nan} \
	gamma={0.9,3.1,2.222,2\,2,1\,2\,3\,4,2.2\,} \
	white_balance=1,2,256,4 dither=2 startup=redd matrix=8 start=left; do
	refuses "$bad" 2 "not '${bad#*=}'" ledstrip config auto_white=1 "$bad"
done
refuses 'too few channels' 2 'each of its 4 channels' ledstrip config white_balance=1,2,3
refuses 'too many' 2 'no amber channel' ledstrip config startup=1,2,3,4,5
refuses 'a matrix too large' 2 'more than the 8 pixels' ledstrip config dither=1 matrix=3x3
refuses 'panels that do not fit' 2 'does not divide' ledstrip config tiles=3x1
refuses 'wiring without a matrix' 2 'needs matrix=WxH' ledstrip config matrix=none columns=1
refuses 'an unknown key' 2 "unknown key 'glow'" ledstrip config dither=1 glow=1
refuses 'a key twice' 2 'given twice' ledstrip config dither=1 dither=0
refuses 'a key without =' 2 'write KEY=VALUE' ledstrip config brightness 50%
expect 'one bad value changes nothing' "$initial" "$(driver; diff "$SAMPLE" $FILE)"

# damaged NAME MESSAGE LIMIT <FILE: of its settings only the limit may apply, in microamperes.
damaged() {
	tee kept >$FILE
	new_lamp
	: >/dev/ledstrip/lamp
	refuses "$1: restore reports it" 1 "$2" ledstrip restore
	refuses 'so does config' 1 "$2" ledstrip config brightness=1
	expect "it is kept, and gives only a limit of $3" "$3 ${initial#0 }" \
		"$(driver; cmp kept $FILE; cat /dev/ledstrip/lamp)"
}

damaged 'a newer file' 'version 4 is from a newer' 1500000 < <(sed s/version=1/version=4/ "$SAMPLE")
damaged 'a file cut short' "line 5: gamma takes" 1500000 < <(sed '5{s/2\.2//;q}' "$SAMPLE")
damaged 'no version' 'expected version=1' 1500000 < <(sed 2d "$SAMPLE")
damaged 'a typo before the limit' "unknown key 'gama'" 1500000 < <(sed '2a gama=2' "$SAMPLE")
refuses 'restore says what it applied' 1 'lamp still gets limit=1.5A' ledstrip restore
damaged 'a typo in the limit' 'line 3: limit takes' 0 < <(sed s/1.5A/1,5A/ "$SAMPLE")
damaged 'of several limits the lowest' 'given twice' 800000 \
	< <(sed '3a limit=none\nLimit = "800 mA" # new supply\nlimit=2A\n# limit=1mA' "$SAMPLE")
damaged 'a byte-order mark before the limit' 'expected version=1' 1500000 \
	< <(printf '\xef\xbb\xbflimit=1.5A\r\n')
damaged 'UTF-16' 'NUL bytes' 1500000 < <(printf '\xff\xfe' && iconv -t UTF-16LE "$SAMPLE")
damaged 'the other UTF-16' 'NUL bytes' 1500000 < <(printf '\xfe\xff' && iconv -t UTF-16BE "$SAMPLE")
damaged 'junk around the limit' 'NUL bytes' 1500000 < <(printf '\x89\0\xfe\1limit=1.5A\0\xff')
damaged 'a file too long' 'too long' 1500000 < <(cat "$SAMPLE" && seq 9999)
damaged 'an escape sequence' 'line 16: \x1b]0;x\x07=1\x7f has a control' 1500000 \
	< <(cat "$SAMPLE" && printf '\e]0;x\a=1\x7f')
damaged 'its 8-bit forms' 'gamma=\xc2\x9b2J\x9b2J ě€ has a control' 0 \
	< <(printf 'version=1\ngamma=\xc2\x9b2J\x9b2J ě€')
damaged 'an empty file' 'is empty' 0 </dev/null
damaged 'zeros after a power cut' 'NUL bytes' 0 < <(printf 'version=1\nlimit=1\0\0\0A')
refuses 'show goes on without it' 0 'NUL bytes' ledstrip show
ln -sf "$SAMPLE" $FILE
refuses 'a link is not followed' 1 'not a plain file' ledstrip restore
rm $FILE

cp "$SAMPLE" $FILE
rm $CLASS/lamp/high_depth
refuses 'a saved value that no longer fits' 1 'its saved high_depth=1' ledstrip restore
expect 'the others still apply' 1500000 "$(head -n 1 $CLASS/lamp/current_limit_ua)"

mock_strip pair 8 'red green blue white' members=lamp
rm $CLASS/pair/chip
ledstrip config pair startup=red
echo gama=2 >>$FILE
new_lamp
refuses "a member's damaged file" 1 'pair does not get its startup colour' ledstrip restore pair
expect 'gives it its limit, and leaves the group dark' 1500000 \
	"$(head -n 1 $CLASS/lamp/current_limit_ua; cat /dev/ledstrip/pair)"
rm -r $CLASS/pair
cp "$SAMPLE" $FILE

# wired PIXELS OPTION...: which of the picture's pixels, a to h, each of the strip's shows.
wired() {
	: >/dev/ledstrip/lamp
	printf %s aaa bbb ccc ddd eee fff ggg hhh | ledstrip play --format rgb "${@:2}"
	expect "layout: ${*:2}" "$1" "$(tr -d '\0' </dev/ledstrip/lamp | tr -s a-h)"
}

wired eabfgcdh
wired dhgcbfea --start top-right
wired abcdefgh --matrix 4x2
wired aebfcgdh --matrix 4x2 --columns
wired aefbcghd --matrix 4x2 --columns --serpentine
wired efghabcd --matrix 4x2 --start bottom-left
wired dcbaefgh --matrix 4x2 --start top-right --serpentine
wired hdgcfbea --matrix 4x2 --start bottom-right --columns
wired abefcdgh --matrix 4x2 --tiles 2x1
wired abfecdhg --matrix 4x2 --tiles 2x1 --serpentine
wired acbdegfh --matrix 2x4 --tiles 1x2 --columns
wired acbdegfh --matrix 2x4 --tiles 2x2
printf %s eeee aaaa bbbb ffff gggg cccc dddd hhhh >$CLASS/lamp/frame
expect 'show draws the saved layout upright' 'lamp: 8 RGBW pixels
    1 61616161 62626262 63636363 64646464
    0 65656565 66666666 67676767 68686868' "$(ledstrip show)"
echo 6 >$CLASS/lamp/pixels
refuses 'a saved layout that no longer fits' 0 'saved layout is not used' ledstrip show
# The mock has no "reset" file, like an older driver that is still loaded.
new_lamp
expect 'off sends a black frame to an older driver' 00000000 "$(sent lamp off | tr ' ' '\n' | uniq)"
refuses 'reset cannot work on one' 1 'older than this command' ledstrip reset
mkdir -p $CLASS/lamp/device/leds/sink
refuses 'nor can a zone by its name' 1 'too old to list its zones' ledstrip fill sink red
finish
