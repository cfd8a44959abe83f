# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The lines that "ledstrip test" prints for the strips below /extra, and on GPIOs.
# shellcheck source=selftests/doctor/lib.sh
. /doctor/lib.sh

# answer STRIP QUESTION: what someone who looks at the chip models would say.
answer() {
	local names=(red green blue white amber) pixels channel

	read -ra pixels < <(strips --hex "$1")
	case $2 in
	*'first pixel?'*)
		for channel in 0 1 2 3 4; do
			[ "${pixels[0]:2*channel:2}" != 40 ] || { echo "${names[channel]}" && return; }
		done
		echo dark
		;;
	*) [[ ${pixels[*]} == *4* ]] && echo yes || echo no ;;
	esac
}

# lines STRIP
lines() {
	local text questions=0

	rm -f answers
	mkfifo answers
	exec {answers}<>answers
	while IFS= read -r -d ']' text && ((++questions < 40)); do
		answer "$1" "$text" >&"$answers"
	done < <(exec {answers}>&- && ledstrip test "$1" <answers 2>&1)
	grep '^dt' <<<"$text" || echo "$text"
}

words() {
	sed 's/^dtparam=//' | tr ', ' '\n' | sort | xargs
}

lines full >pasted
expect "every parameter that made the strip comes back" \
	"$(echo "dtoverlay=ledstrip $(cat /doctor/parameters)" | words)" "$(words <pasted)"
expect "on lines that the firmware reads whole" "" "$(grep '.\{99\}' pasted)"
expect "of which all but the first are dtparam" "" "$(tail -n +2 pasted | grep -v '^dtparam=')"
config "$(cat pasted)"
healthy "the doctor finds nothing wrong with them"

expect "five channels" "dtoverlay=ledstrip,chip=ws2805,length=8,order=grbaw,label=five,bus=15" \
	"$(lines five)"
expect "two GPIOs" \
	"dtoverlay=ledstrip-gpio,chip=apa102,length=2,order=bgr,label=pins,data_gpio=1,clock_gpio=2" \
	"$(printf '%s\n' b g r y y y | ledstrip test pins | grep '^dt')"
check "a dark strip's pin is named" grep 'belongs on pin 19 (GPIO 10)\.' \
	<(ledstrip test shelf <<<dark 2>&1)
hide aliases
expect "a mainline tree's bus, and a label with a comma" \
	'dtoverlay=ledstrip-mainline,chip=ws2811,length=8,order=rgb,label=a\x2c\x20b,bus=4' \
	"$(printf '%s\n' r g b d y y y | ledstrip test 'a, b' | grep '^dt')"
umount $TREE/aliases

remove_devices /sys/bus/platform/devices/{extra:*,ledstrip-spi*}
hide extra ledstrip-spi@1
finish
