# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# ledstrip play. The guest counts instructions, so times are exact.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

# The start times of the panel's frames, to the nearest 10 ms.
beats() {
	panel_frames | awk '{ print int($1 / 10 + 0.5) * 10 }' | xargs
}

first_pixels() {
	panel_frames | cut -d' ' -f2 | xargs
}

send raw '01*18 02*18 03*18 04*18' >four
send raw '010101 020202 030303 040404 050505 060606' >steps

ledstrip play panel four
expect 'every frame of a file is shown once, in order' \
	"$(for level in 1 2 3 4; do repeat 6 "0${level}0${level}0$level"; done)" \
	"$(panel_frames | cut -d' ' -f2-)"
ledstrip play panel four
expect 'a file plays at 30 frames a second' '0 30 70 100' "$(beats)"
ledstrip play panel four --fps 5
expect '--fps' '0 200 400 600' "$(beats)"
ledstrip play panel - --fps 25/2 < <(cat four)
expect '--fps as a fraction, on a pipe' '0 80 160 240' "$(beats)"
ledstrip play panel < <(cat four)
expect 'a pipe sets its own pace' '0 0 0 0' "$(beats)"

# The guest has no ffmpeg. Play keeps a GIF's time itself, so any frames will do in its place.
mkdir bin
printf '#!/bin/sh\nexec yes\n' >bin/ffmpeg
chmod +x bin/ffmpeg

# gif DELAY...: a frame of one pixel for each delay, which is in hundredths of a second, in hex.
gif() {
	send raw '474946383961 0100 0100 800000 000000 ffffff'
	for delay; do
		send raw "21f90400 ${delay}00 0000 2c 0000 0000 0100 0100 00 02 02 4401 00"
	done
	send raw 3b
}

gif 32 03 00 >uneven.gif
PATH=$PWD/bin:$PATH ctrl_c panel play panel uneven.gif --loop >/dev/null
expect 'a GIF keeps its delays on every loop, with 0.1 s for none' \
	'0 500 530 630 1130 1160 1260 1760' "$(beats | cut -d' ' -f-8)"
PATH=$PWD/bin:$PATH ledstrip play panel uneven.gif --fps 5
expect '--fps overrules them' '0 200 400' "$(beats)"
gif 00 >still.gif
PATH=$PWD/bin:$PATH ledstrip play panel < <(cat still.gif still.gif still.gif)
expect 'pictures in a pipe set their own pace' '0 0 0' "$(beats)"

for piece in '01*7' '01*11 02*18 03*1' '03*17'; do
	send raw "$piece"
	sleep 0.1
done | ledstrip play panel
expect 'a pipe may be cut anywhere' '010101 020202 030303' "$(first_pixels)"

screen=$(ctrl_c panel play panel four --loop)
expect '--loop repeats until Ctrl-C, which ends it cleanly' \
	'0 010101 020202 030303 040404 010101 020202' "$?${screen#^C} $(first_pixels | cut -c-41)"

mkfifo idle
exec {writer}<>idle
cat four four >&"$writer"
screen=$(ctrl_c panel play panel idle)
expect 'Ctrl-C ends the wait for a silent pipe' 0 "$?${screen#^C}"

lights '--matrix' shelf '010101 020202 030303 040404 050505 060606' play shelf steps --matrix 3x2
lights '--serpentine' shelf '010101 020202 030303 060606 050505 040404' \
	play shelf steps --matrix 3x2 --serpentine
lights '--serpentine turns only every second row' shelf \
	'010101 020202 040404 030303 050505 060606' play shelf steps --matrix 2X3 --serpentine
lights '--columns' shelf '010101 040404 020202 050505 030303 060606' \
	play shelf steps --matrix 3x2 --columns
lights '--start' shelf '040404 050505 060606 030303 020202 010101' \
	play shelf steps --matrix 3x2 --start bottom-left --serpentine
lights '--tiles' shelf '010101 030303 050505 020202 040404 060606' \
	play shelf steps --matrix 2x3 --tiles 2x1
lights 'pixels beyond the matrix are off' shelf '010101 020202 040404 030303 000000 000000' \
	play shelf --matrix 2x2 --serpentine < <(head -c 12 steps)

lights 'RGBW frames' lamp '01020304 05060708' play lamp < <(send raw 0102030405060708)
lights 'RGB frames on RGBW' lamp '05050500 06060600' play lamp steps --format rgb
lights 'RGBW frames on RGB' left '010203 050607' play left --format rgbw \
	< <(send raw 0102030405060708)
lights 'RGBWA frames on RGBW' lamp '01020304 06070809' play lamp --format rgbwa \
	< <(send raw 0102030405060708090a)
lights 'frames of more than a page' long "$(repeat 1400 020202)" play long \
	< <(send raw '01*4200 02*4200')
head -c 15 steps | ledstrip play wall
expect 'a group' '010101 020202 030303 040404 050505' "$(lit left right)"

ledstrip off shelf
head -c 20 four >ragged
refuses 'a file of the wrong size' 1 'ragged has 20 bytes, but a frame of 6 RGB pixels is 18' \
	ledstrip play shelf ragged
expect 'nothing of it is shown' "$(repeat 6 000000)" "$(lit shelf)"
refuses 'a pipe that ends inside a frame' 1 'ends with a piece of 2 bytes' \
	ledstrip play shelf < <(cat ragged)
expect 'its whole frames are shown' "$(repeat 6 010101)" "$(lit shelf)"
refuses 'no frames' 1 'has 0 bytes' ledstrip play shelf /dev/null
refuses 'a missing file' 1 'cannot open clip.rgb' ledstrip play shelf clip.rgb
refuses 'a directory' 1 'Is a directory' ledstrip play shelf /tmp
refuses '--loop on a pipe' 2 '--loop needs a file' ledstrip play shelf --loop < <(cat four)
refuses 'a matrix too large' 2 'more than the 6 pixels' ledstrip play shelf four --matrix 4x2
refuses 'a matrix without a height' 2 "not '6'" ledstrip play shelf four --matrix 6
refuses '--serpentine alone' 2 'needs --matrix' ledstrip play shelf four --serpentine
check 'a terminal is not read for frames' grep 'name a file' <(terminal 80 ledstrip play shelf)
finish
