#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "ledstrip play" with a real ffmpeg.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock ffmpeg
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

encode() {
	ffmpeg -v error -nostdin -f rawvideo -pix_fmt rgb24 "$@"
}

# The nearer of dark and lit for each channel, since most of these formats lose a little.
roughly() {
	sed -E 's/[0-7][0-9a-f]|([89a-f])[0-9a-f]/<\1>/g; s/<.>/1/g; s/<>/0/g'
}

# play_until BYTES ARGUMENT...: stop playing once that much is written, or after 40 s.
play_until() {
	: >/dev/ledstrip/panel
	timeout -k 30 40 ledstrip play "${@:2}" &
	while [ "$(stat -c %s /dev/ledstrip/panel)" -lt "$1" ] && kill -0 $!; do
		sleep 0.05
	done
	kill $!
	wait $!
}

mock_strip panel 4 'red green blue'
printf '\377\0\0\0\377\0\0\0\377\20\40\60' >corners
printf '\377\0\0\0\377\0\0\0\377' >primaries
pictures=(png jpg gif bmp ppm tiff webp dpx pcx sgi sun ico)
videos=(mp4 mkv avi ts m2ts mpg h264 y4m)

outputs=()
for kind in "${pictures[@]}"; do
	outputs+=(-s 32x32 -sws_flags neighbor "picture.$kind")
done
encode -s 2x2 -i corners "${outputs[@]}" exact.png
outputs=()
for kind in "${videos[@]}"; do
	outputs+=(-s 32x32 -pix_fmt yuv420p "video.$kind")
done
encode -s 1x1 -r 25 -i primaries "${outputs[@]}"

for kind in "${pictures[@]}"; do
	cp "picture.$kind" frames.rgb
	expect "$kind is known by its content, and scaled" '100 010 001 000' \
		"$(sent panel play frames.rgb --matrix 2x2 | roughly)"
done
for kind in "${videos[@]}"; do
	cp "video.$kind" frames.rgb
	expect "every frame of $kind" '100 100 100 100 010 010 010 010 001 001 001 001' \
		"$(sent panel play frames.rgb | roughly)"
done

printf '#define a_width 2\n#define a_height 1\nstatic char a_bits[] = { 0x01 };\n' >picture.xbm
printf '/* XPM */\nchar *a[] = {\n"2 1 2 1",\n"a c #000000",\n"b c #ffffff",\n"ab"\n};\n' >picture.xpm
for kind in xbm xpm; do
	expect "$kind, which is text" '000 000 111 111' "$(sent panel play picture.$kind | roughly)"
done

expect 'a picture of the right size is exact, and laid out' '0000ff 102030 00ff00 ff0000' \
	"$(sent panel play exact.png --matrix 2x2 --start bottom-left --serpentine)"
expect 'through a pipe' 'ff0000 00ff00 0000ff 102030' \
	"$(sent panel play --matrix 2x2 < <(cat exact.png))"
cp exact.png 'pipe:%d.jpg'
expect 'under a name that ffmpeg would misread' 'ff0000 00ff00 0000ff 102030' \
	"$(sent panel play 'pipe:%d.jpg' --matrix 2x2)"
printf '\377\377\377\0' | encode -pix_fmt rgba -s 1x1 -i - clear.png
expect 'what is transparent is dark' '000000 000000 000000 000000' "$(sent panel play clear.png)"
printf '\377\144\0\200%.0s' {1..4} | encode -pix_fmt rgba -s 4x1 -i - half.png
expect 'what is half transparent is dimmed' '803200 803200 803200 803200' "$(sent panel play half.png)"

# Its frames start at 0, 0.2 and 0.8 s. Only a lower bound holds on a busy machine.
encode -s 1x1 -r 10 -i primaries -vf setpts=2*N*N -fps_mode passthrough uneven.gif
started=${EPOCHREALTIME/[.,]}
expect 'each frame of a GIF with uneven delays is sent once' \
	'100 100 100 100 010 010 010 010 001 001 001 001' "$(sent panel play uneven.gif | roughly)"
check 'and the delays are kept' test $((${EPOCHREALTIME/[.,]} - started)) -ge 750000

encode -s 1x1 -r 1/50 -i primaries slow.gif
play_until 12 slow.gif
expect 'a frame is shown without waiting for the next' '0 12' "$? $(stat -c %s /dev/ledstrip/panel)"

play_until 84 video.mkv --loop
expect '--loop repeats until it is stopped' '0 100 010 001 100 010 001 100' \
	"$? $(od -An -v -tx1 -w12 -N84 /dev/ledstrip/panel | tr -d ' ' | cut -c-6 | roughly | xargs)"
refuses '--loop on a kind that ffmpeg cannot rewind' 1 'cannot repeat the H.264 in video.h264' \
	timeout -k 30 60 ledstrip play video.h264 --loop

: >/dev/ledstrip/panel
refuses 'without ffmpeg, it says what to install' 1 'apt install ffmpeg' \
	env PATH=/nowhere "$(command -v ledstrip)" play video.mp4
head -c 60 video.mp4 >cut.mp4
refuses 'a broken video' 1 'ffmpeg cannot decode the MP4 in cut.mp4' ledstrip play cut.mp4
check 'neither is shown as raw bytes' test ! -s /dev/ledstrip/panel
expect 'unless --format says so' '89504e 470d0a 1a0a00 00000d' \
	"$(head -c 12 exact.png | sent panel play --format rgb)"
for pixel in '\377\330\377' GGG BM0 'P6\n' '\0\0\1'; do
	for _ in {1..400}; do
		printf %b "$pixel"
	done >lookalike
	ledstrip play lookalike --fps 100000
	check "raw frames of $pixel stay raw" cmp lookalike /dev/ledstrip/panel
done

mock_strip five 2 'red green blue white amber'
expect 'a picture leaves white and amber off' 'ff00000000 00ff000000' \
	"$(printf 'P3 2 1 255 255 0 0 0 255 0\n' | sent five play five)"
expect 'off, on a strip without LEDs' '0000000000 0000000000' "$(sent five off five)"
finish
