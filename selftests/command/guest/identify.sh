# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# ledstrip test, answered from a chip model that differs from the description.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

# answer QUESTION PIXEL...: what someone who looks at those pixels would say.
answer() {
	local -A names=([400000]=red [004000]=green [000040]=blue [00000040]=white
		[0000004000]=white [0000000040]=white)

	case $1 in
	*'first pixel?'*) echo "${names[$2]:-${names[${2:0:6}]:-dark}}" ;;
	*'warm or the cold'*) [ "$2" = 0000000040 ] && echo warm || echo cold ;;
	*'pixel red?'*) [[ " ${*:2}" =~ ^( (40|00)0+)+$ ]] && echo yes || echo no ;;
	*'far end?'*) [[ ${!#} == *4* ]] && echo yes || echo no ;;
	*) [[ ${*:2} == *4* ]] && echo yes || echo no ;;
	esac
}

# examine PIXELS ORDER: run the test on a panel that is really so, into "report".
examine() {
	local text frame pixels questions=0

	rm -f answers
	mkfifo answers
	exec {answers}<>answers
	while IFS= read -r -d ']' text && ((++questions < 40)); do
		frame=$(panel_frames "$1" "$2" | tail -n 1)
		[ -z "$frame" ] || read -ra pixels <<<"$frame"
		answer "$text" "${pixels[@]:1}" >&"$answers"
	done < <(exec {answers}>&- && ledstrip test panel <answers 2>&1)
	exec {answers}>&-
	printf %s "$text" >report
}

# finds NAME PIXELS ORDER PARAMETERS
finds() {
	examine "$2" "$3"
	expect "$1" "dtoverlay=ledstrip,$4,label=panel,bus=10,speed=8000000,max_ua=2000000" \
		"$(grep dtoverlay report || cat report)"
}

ledstrip fill panel 010203
finds 'a strip that is as described' 6 GRB chip=ws2812b,length=6,order=grb
check 'it says so' grep '6 pixels in grb order, as described' report
expect 'the picture returns' "0 $(repeat 6 010203)" "$(panel_frames)"

finds 'another order' 6 BRG chip=ws2812b,length=6,order=brg
expect 'other boards get properties' 'chain-length = <6>;
color-mapping = <LED_COLOR_ID_BLUE LED_COLOR_ID_RED LED_COLOR_ID_GREEN>;' "$(tail -n 2 report)"
for length in 1 2 3 4 5; do
	finds "a strip of $length" $length RGB "chip=ws2812b,length=$length,order=rgb"
done
examine 9 GRB
expect 'a longer strip gets a generous length, and a line of 99 characters is split' \
	'dtoverlay=ledstrip,chip=ws2812b,length=24,order=grb,label=panel,bus=10,speed=8000000
dtparam=max_ua=2000000' "$(grep ^dt report)"
check 'and the advice to test again' grep 'run this test again' report
finds 'an RGBW strip described as RGB' 3 GRBW chip=sk6812,length=3,order=grbw
check 'it gets a command that needs no reboot' \
	grep -x 'sudo ledstrip change panel chip=sk6812 length=3 order=grbw' report
examine 3 GRBAW
check 'a five-channel strip described as RGB' grep ' chip=ws2805 length=3 order=grbaw$' report

expect 'answers in any case, cut short, from Windows or after a slip' \
	'dtoverlay=ledstrip,chip=ws2812b,length=6,order=grb' \
	"$(printf '\xef\xbb\xbfG\r\n\npurple\n Red \nbl\nd\nYES\ny\ny' | ledstrip test panel |
		grep -o 'dtoverlay.*order=[a-z]*')"
expect "the description's own order is read" 'lamp is described as 2 sk6812 pixels in grbw order.' \
	"$(ledstrip test lamp 2>/dev/null | head -n 1)"

refuses 'a dark strip gets wiring advice' 1 'Check the power' ledstrip test panel <<<dark
refuses 'impossible colours' 1 'fit no strip' ledstrip test panel <<<$'r\nr\nb\nd'
refuses 'a fill that is not one colour' 1 'fit no strip' ledstrip test panel <<<$'g\nr\nb\nd\nno'
refuses 'the answers run out' 1 'the answers ended' ledstrip test panel <<<red
refuses 'a group' 1 'wall is a group' ledstrip test wall

ledstrip fill shelf 040506
enough=$(($(frame_count shelf) + 1))
terminal 80 ledstrip test shelf >screen < <(eventually has_sent shelf $enough && printf '\003')
status=$?
expect 'Ctrl-C stops it, and the picture returns' "130 $(repeat 6 040506)" "$status $(lit shelf)"
finish
