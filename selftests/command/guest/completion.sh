# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Bash completion.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

# shellcheck source=tools/ledstrip/ledstrip.bash
. /tests/ledstrip.bash

# offers WANTED WORD...: the last word is the one being typed.
offers() {
	COMP_WORDS=(ledstrip "${@:2}")
	COMP_CWORD=$(($# - 1))
	_ledstrip ledstrip
	expect "ledstrip ${*:2}<Tab>" "$1" "${COMPREPLY[*]}"
}

touch clip.rgb
offers 'set show serve' s
offers fill help fil
offers 'lamp left long lan' fill l
offers 'lamp left long' config l
offers 'blue blueviolet' fill tail blu
offers 'tv\"2 tail' off t
offers 'blue blueviolet' fill shelf blu
offers '' set shelf b
offers 'grey green greenyellow' set shelf 0-3 gre
offers '' rainbow shelf ''
offers '' list ''
offers 'lamp left long lan' serve right l
offers '--fps --format --fit' play --f
offers 'contain cover' play --fit c
offers 'clip.rgb' play shelf c
offers 'rgb rgbw rgbwa' play --format ''
offers 'auto always' show --color = a
offers '' chase --fps ''
offers 'bottom-left bottom-right' show --start b
offers 'startup= start=' config shelf sta
offers 'top-left top-right' config shelf start = t
offers magenta config shelf startup = mag
offers '' config shelf gamma =
mkdir -p /etc/ledstrip/strips
touch /etc/ledstrip/strips/{shelf,sink}.conf
offers 'shelf sink' remove s
rm -r /etc/ledstrip
offers '' add s
offers --saved add --s
offers 'spi= skip= speed= strip= strips=' add desk s
offers 'ws2812 ws2812b' change shelf chip = ws2812
offers spi12.0 add desk spi = spi12
offers panel add sink strip = p
offers '' nonsense ''

printf 'ledstrip fil\tshe\tmag\t\nexit\n' >keys
terminal 80 bash --rcfile /tests/ledstrip.bash <keys >screen
expect 'Tab completes a whole command in a real shell' "$(repeat 6 ff00ff)" "$(lit shelf)"
finish
