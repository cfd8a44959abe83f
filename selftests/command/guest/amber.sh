# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A strip of five channels.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

add_strip five worldsemi,ws2805 'chain-length = <2>;'

check 'list' grep -Ex 'five +ws2805 +2 +RGBWA' <(ledstrip list)
check 'list --json' grep -F '["red", "green", "blue", "white", "amber"]' <(ledstrip list --json)
lights 'five values' five '0102030405 0102030405' fill five 1,2,3,4,5
lights 'ten digits' five '0102030405 0a0b0c0d0e' set five 1 '#0a0b0c0d0e'
expect 'show' '    0 0102030405 0a0b0c0d0e' "$(ledstrip show five | tail -n 1)"
lights 'an effect puts all five back' five '0102030405 0a0b0c0d0e' \
	breathe five 0,0,0,0,255 --duration 50ms
lights 'RGBW frames leave amber off' five '0102030400 0506070800' play five --format rgbw \
	< <(send raw 0102030405060708)
lights 'its own frames' five '0102030405 060708090a' play five < <(send raw 0102030405060708090a)
lights 'a name leaves white and amber off' five 'ff00000000 ff00000000' fill five red
lights '2700K is the warm white' five '00000000ff 00000000ff' fill five 2700K
lights '4000K is both' five '00000000ff 0000008e71' set five 1 4000K
mkdir -p /var/lib
ledstrip config five auto_white=1 gamma=2.2
lights 'so it is with auto_white and gamma' five '00000000ff 00000000ff' fill five 2700K
lights 'and 4000K gives the same light' five '0000008d71 0000008d71' fill five 4000K
lights "auto_white knows a sender's 2700 K" five '00000000ff 00000000ff' play five --format rgb \
	< <(send raw ffad58ffad58)
ledstrip config five warm_white=3000K cold_white=5000K
lights "the LEDs' own temperatures" five '000000ff00 000000ff00' fill five 5000K
lights 'reach auto_white too' five '00000000ff 000000ff00' play five --format rgb \
	< <(send raw ffb86dffe6d0)
ledstrip config five {auto_white,gamma,warm_white,cold_white}=default
rm -r /var/lib/ledstrip
lights 'a fade' five '00000000ff 00000000ff' fill five 0,0,0,0,255 --fade 50ms
check 'amber is drawn as a warm white' grep '255;160;64m' <(ledstrip show five --color always)
lights 'off' five '0000000000 0000000000' off five
expect 'it leaves five full intensities' '255 255 255 255 255' \
	"$(</sys/class/leds/five:rgb:pixel-1/multi_intensity)"
finish
