# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# ledstrip list, and the help.
# shellcheck disable=SC2317 # Functions are called by name, through refuses.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

expect 'list names every strip and group' 'NAME      CHIP      PIXELS  CHANNELS
lamp      sk6812         2  RGBW
left      apa102         2  RGB
long      ws2812b     1400  RGB
panel     ws2812b        6  RGB
red       ws2801         1  RGB
right     ws2812b        3  RGB
shelf     ws2812b        6  RGB
tv"2      ws2811         1  RGB
wall      (group)        5  RGB
wrt       ws2812b        2  RGB
  wan     (pixel)        1  RGB       0
  lan     (pixel)        1  RGB       1
yard      (group)        6  RGB
zoned     ws2812b        4  RGB
  status  (pixel)        1  RGB       0
  tail    (zone)         2  RGB       2-3' "$(ledstrip list)"

expect '--json gives strips, groups and escaped names' '[
  {"name": "lamp", "type": "strip", "chip": "sk6812", "pixels": 2, "channels": ["red", "green", "blue", "white"], "device": "/dev/ledstrip/lamp"},
  {"name": "tv\"2", "type": "strip", "chip": "ws2811", "pixels": 1, "channels": ["red", "green", "blue"], "device": "/dev/ledstrip/tv\"2"},
  {"name": "wall", "type": "group", "chip": null, "pixels": 5, "channels": ["red", "green", "blue"], "device": "/dev/ledstrip/wall"},
]' "$(ledstrip list --json | sed -E '/^  /{/lamp|tv|wall/!d}')"

to_full_disk() {
	"$@" >/dev/full
}
refuses 'lost output is an error' 1 'cannot write the output' to_full_disk ledstrip list

commands=$(ledstrip --help | sed -n 's/^  \([a-z]*\) .*/\1/p' | xargs)
expect '--help lists the commands' \
	'list fill set off reset show test doctor rainbow chase breathe wipe twinkle fire play serve config restore add change remove export' \
	"$commands"
expect "'help fill' is 'fill --help'" 'Usage: ledstrip fill [STRIP] COLOUR' \
	"$(ledstrip help fill | head -n 1)"

missing=
for command in $commands; do
	for word in ".SS $command" $(ledstrip "$command" --help | grep -o '^  --[a-z-]*'); do
		grep -qF -- "${word//-/\\-}" /tests/ledstrip.1 || missing+=" $word"
	done
done
expect 'the man page has every command and option' '' "$missing"

refuses 'no command' 2 'Usage: ledstrip COMMAND' ledstrip
refuses 'an unknown command' 2 "unknown command 'fil'" ledstrip fil red
refuses 'the strip before the command' 2 'ledstrip fill shelf red' ledstrip shelf fill red
refuses 'an unknown option' 2 "unknown option '--yaml'" ledstrip list --yaml
refuses 'an option without its value' 2 '--fps needs a value' ledstrip play --fps
refuses 'a word too many' 2 "unexpected 'now'" ledstrip off shelf now
finish
