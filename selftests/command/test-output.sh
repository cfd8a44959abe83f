#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The effects and "ledstrip play" with --output, and what the effects look like there.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock mawk
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

# hex PIXELS ARGUMENT...: a line for each frame of RGB pixels.
hex() {
	ledstrip "${@:2}" --output - --pixels "$1" 2>&1 | od -An -v -tx1 -w$(($1 * 3)) |
		sed -E 's/ (..) (..) (..)/ \1\2\3/g; s/^ //'
}

# rgbw PIXELS ARGUMENT...: a line of numbers for each of 200 frames, which span 10 cycles.
rgbw() {
	ledstrip "${@:2}" --output - --pixels "$1" --output-format rgbw \
		--period 20ms --fps 1000 --duration 200ms | od -An -v -tu1 -w$(($1 * 4))
}

expect 'an effect needs no strip, and puts nothing back' 'ff0000 00ff00 0000ff
0000ff ff0000 00ff00' "$(hex 3 rainbow --period 30ms --fps 100 --duration 20ms)"
expect '--p is still --period' $'000000\nffffff' "$(hex 1 breathe --p 20ms --fps 100 --dur 20ms)"
expect 'a file gets exactly the frames of the duration' 6 "$(hex 1 chase --duration 0.1 | wc -l)"

expect 'wipe fades in each pixel, and ends lit' '000000 000000
402000 000000
ff8000 000000
ff8000 402000
ff8000 ff8000' "$(hex 2 wipe orange --period 40ms --fps 100)"
expect '--duration is its time too' $'000000\n404040\nffffff' \
	"$(hex 1 wipe --duration 20ms --fps 100)"
expect 'and sets its speed if it is shorter than the period' $'000000\n404040\nffffff' \
	"$(hex 1 wipe --duration 20ms --period 1h --fps 100)"
expect 'on a long strip it never goes back, and reaches the last pixel' '21 0 21000' \
	"$(rgbw 3000 wipe 0,0,0,7 | awk '{
		for (i = 1; i <= NF; i++) {
			wrong += $i < before[i] || (i > 4 && $i > $(i - 4))
			before[i] = $i
		}
	} END { for (i in before) sum += before[i]; print NR, wrong, sum }')"

for name in rainbow chase wipe fire; do
	timing=(--period 10ms --fps 1000 --duration 10ms)
	expect "$name --reverse is its mirror image" \
		"$(hex 5 $name "${timing[@]}" | awk '{ print $5, $4, $3, $2, $1 }')" \
		"$(hex 5 $name "${timing[@]}" --reverse)"
done
for name in breathe twinkle; do
	refuses "$name --reverse" 2 "$name does not move" ledstrip $name --reverse
done

for pixels in 1 1000; do
	expect "twinkle lights each of $pixels about once a cycle, in its colour alone" '0 0' \
		"$(rgbw $pixels twinkle 0,0,0,255 | awk '{
			for (i = 4; i <= NF; i += 4) {
				other += $(i - 3) + $(i - 2) + $(i - 1)
				rises[i] += $i && !lit[i]
				lit[i] = $i
			}
		} END { for (i in rises) odd += rises[i] < 7 || rises[i] > 11; print other, odd }')"
	expect "fire on $pixels is red to yellow, and its foot flickers but never goes out" '0 0 1' \
		"$(rgbw $pixels fire | awk '{
			for (i = 1; i < NF; i += 4)
				wrong += $i < $(i + 1) || $(i + 1) < $(i + 2) || $(i + 3)
			dark += $1 < 100
			shades += !seen[$2]++
		} END { print wrong, dark, (shades > 20) }')"
done
expect 'a quarter to a half of the pixels twinkle at any moment' 0 \
	"$(rgbw 1000 twinkle 0,0,0,255 | awk '{
		lit = 0
		for (i = 4; i <= NF; i += 4)
			lit += $i > 0
		odd += lit < 250 || lit > 500
	} END { print odd }')"
expect 'a fire is brightest at its foot' 1 "$(rgbw 100 fire |
	awk '{ foot += $1; middle += $201; top += $397 } END { print (foot > middle && middle > top) }')"

printf '\1\2\3\4\5\6\7\10\11\12\13\14' >four
expect 'play lays a matrix out in a file' '010203 040506 0a0b0c 070809 000000' \
	"$(hex 5 play four --matrix 2x2 --serpentine)"
expect 'the output has the channels of --format' '010203 040506 070809 0a0b0c' \
	"$(hex 3 play four --format rgbw | xargs)"
expect 'unless --output-format differs' '010203 050607 090a0b' \
	"$(hex 3 play four --format rgbw --output-format rgb)"

# Each frame is larger than a pipe, whose reader starts late.
seq 1000000 | head -c 3000000 >large
check 'play loses no frame to a slow reader' cmp large \
	<(ledstrip play large --fps 100000 --output - --pixels 50000 | { sleep 0.3 && cat; })
expect 'nor does an effect' 3000000 \
	"$(ledstrip rainbow --fps 1000 --duration 20ms --output - --pixels 50000 | { sleep 0.3 && wc -c; })"

for command in 'fire' 'play four --loop'; do
	rm -f frames
	# shellcheck disable=SC2086 # The command is words.
	timeout -k 30 60 ledstrip $command --output frames --pixels 4 &
	while [ ! -s frames ] && kill -0 $!; do
		sleep 0.05
	done
	kill $!
	wait $!
	expect "a signal ends $command after a whole frame" '0 0' "$? $(($(stat -c %s frames) % 12))"
done

mock_strip shelf 4 'red green blue'
for command in 'play shelf four' 'fire shelf' 'wipe shelf red'; do
	# shellcheck disable=SC2086 # The command is words.
	refuses "$command with --output" 2 "either the strip 'shelf' or --output" \
		ledstrip $command --output frames --pixels 4
done
refuses '--output alone' 2 '--output needs --pixels' ledstrip twinkle --output frames
refuses '--pixels alone' 2 'go with --output' ledstrip play four --pixels 4
refuses 'a white that the output lacks' 2 'the output has no white' \
	ledstrip wipe 0,0,0,9 --output frames --pixels 4
refuses 'a missing folder' 1 'cannot open no/frames' ledstrip fire --output no/frames --pixels 4
refuses 'the input as the output' 2 'would overwrite' ledstrip play four --output ./four --pixels 4
refuses 'a missing input' 1 'cannot open five' ledstrip play five --output four --pixels 4
expect 'neither empties the file' 12 "$(stat -c %s four)"
finish
