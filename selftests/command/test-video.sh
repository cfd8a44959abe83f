#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "ledstrip play" with a real ffmpeg: the first in PATH. Debian's makes the samples.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock ffmpeg
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

encode() {
	/usr/bin/ffmpeg -v error -nostdin -f rawvideo -pix_fmt rgb24 "$@"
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

# frames BYTES: the first pixel of each frame in that much of what was written.
frames() {
	od -An -v -tx1 -w12 -N"$1" /dev/ledstrip/panel | tr -d ' ' | cut -c-6 | roughly | xargs
}

# one_by_one FILE...: write each into a pipe that stays open, once the one before has been shown.
# Prints the exit status and the frames.
one_by_one() {
	local file size=0 tries=800

	: >/dev/ledstrip/panel
	for file; do
		cat "$file"
		size=$((size + 12))
		until [ "$(stat -c %s /dev/ledstrip/panel)" -ge $size ]; do
			((tries--)) || { echo "$file was not shown" >&2 && exit; }
			sleep 0.05
		done
	done 2>late | timeout -k 30 60 ledstrip play
	echo "$? $(frames 1000)$(cat late)"
}

# fitted WIDTHxHEIGHT ARGUMENT...: the rows of that matrix, with the channels lit in each pixel.
fitted() {
	ledstrip play "${@:2}" --matrix "$1" --output - --pixels $((${1/x/*})) 2>&1 |
		od -An -v -tx1 -w$((${1%x*} * 3)) | tr -d ' ' | roughly | sed 's/.../ &/g; s/^ //'
}

echo "# $(ffmpeg -version | head -n 1)"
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
	"$? $(frames 84)"

# With ffmpeg 5's own looping, the second of just two frames lasts 0.01 s.
encode -s 1x1 -r 2 -i primaries -frames 2 two.gif -frames 2 two.apng
for file in two.{gif,apng}; do
	started=${EPOCHREALTIME/[.,]}
	play_until 60 "$file" --loop
	expect "$file loops" '0 100 010 100 010 100' "$? $(frames 60)"
	check 'with its own delays' test $((${EPOCHREALTIME/[.,]} - started)) -ge 2000000
done
refuses '--loop on a kind that ffmpeg cannot rewind' 1 'cannot repeat the H.264 in video.h264' \
	timeout -k 30 60 ledstrip play video.h264 --loop

stills=(png jpg bmp ppm pam qoi)
outputs=()
for kind in "${stills[@]}"; do
	outputs+=(-s 16x16 "%d.$kind")
done
encode -s 1x1 -i primaries "${outputs[@]}" -s 16x16 -f image2 -c:v libwebp %d.webp \
	-s 99x7 wide-%d.png -s 9x3 -pix_fmt rgb48be deep-%d.ppm \
	-frames 1 1.gif -vf 'select=eq(n\,1)' -fps_mode vfr 2.gif -vf 'select=eq(n\,2)' -fps_mode vfr 3.gif
for kind in "${stills[@]}" gif webp; do
	expect "each $kind in a pipe is shown as it comes" '0 100 010 001' "$(one_by_one {1,2,3}."$kind")"
done
printf 'P1 # a comment\n2 1\n00' >1.pbm
printf 'P2 1 1 9 0\n' >2.pgm
printf 'P3\n1 1\n255\n255 0 0\n\n' >3.ppm
printf 'P4 9 1\n\0\0' >4.pbm
printf 'P5 1 1 255\n\n' >5.pgm
expect 'so is every sort of Netpbm, however short' '0 111 000 100 111 000 010' \
	"$(one_by_one 1.pbm 2.pgm 3.ppm 4.pbm 5.pgm deep-2.ppm)"
expect 'sizes and kinds may change' '0 100 010 001 100 010 001' \
	"$(one_by_one 1.png wide-2.png 3.png 1.jpg 2.gif 3.png)"

# A comment that holds a whole JPEG stands in for a camera's thumbnail.
size=$(($(stat -c %s 3.jpg) + 2))
{
	printf '\377\330\377\376%b' "$(printf '\\x%02x' $((size / 256)) $((size % 256)))"
	cat 3.jpg
	tail -c +3 1.jpg
} >photo.jpg
expect 'a thumbnail does not end a JPEG' '0 100 010' "$(one_by_one photo.jpg 2.jpg)"

: >/dev/ledstrip/panel
cat 1.png two.apng 3.png | ledstrip play
expect 'an animation between pictures' '0 100 100 010 001' "$? $(frames 1000)"
: >/dev/ledstrip/panel
refuses 'bytes between pictures are reported' 0 'skipping what follows a JPEG in standard input' \
	ledstrip play < <(cat 1.jpg video.mp4 2.png)
expect 'and skipped' '100 010' "$(frames 1000)"

{ head -c 16 2.png && printf '\0\0\0\0' && tail -c +21 2.png; } >no-width.png
: >/dev/ledstrip/panel
refuses 'a bad picture in a pipe is an error' 1 'ffmpeg cannot decode the PNG in standard input' \
	timeout -k 30 60 ledstrip play < <(cat 1.png no-width.png 3.png)
expect 'but the next is still shown' '100 001' "$(frames 1000)"
for kind in "${stills[@]}" gif webp; do
	head -c -9 "1.$kind" >short
	refuses "$kind, cut short" 1 'cannot decode the' ledstrip play short
done

head -c -12 1.png >no-end.png
{ printf 'BM\0\1\0\0' && tail -c +7 1.bmp; } >too-small.bmp
{ printf 'BM\0\4\0\0' && tail -c +7 1.bmp; } >too-large.bmp
{ head -c -1 1.gif && printf '\0;'; } >stray-zero.gif
for file in no-end.png too-{small,large}.bmp stray-zero.gif; do
	: >/dev/ledstrip/panel
	ledstrip play "$file"
	expect "$file has a flaw that spoils no pixel" '0 100' "$? $(frames 1000)"
done

# ffmpeg 9 reads an animated WebP, and ffmpeg 7 does not.
encode -s 1x1 -r 10 -i primaries -s 16x16 -c:v libwebp_anim animated.webp
: >/dev/ledstrip/panel
if ffmpeg -v quiet -demuxers | grep -q webp_anim; then
	play_until 84 animated.webp --loop
	expect 'an animated WebP is played' '0 100 010 001 100 010 001 100' "$? $(frames 84)"
else
	refuses 'an animated WebP is refused' 1 'It is animated' ledstrip play animated.webp
	check 'and nothing of it is shown' test ! -s /dev/ledstrip/panel
fi

# ffmpeg complains of this one, but exits with 0.
encode -s 1x1 -r 25 -i primaries -s 64x64 -c:v rawvideo -pix_fmt yuv420p cut.mkv
truncate -s -1000 cut.mkv
: >/dev/ledstrip/panel
refuses 'a video that is cut short is an error' 1 'the Matroska in cut.mkv; it is damaged' \
	ledstrip play cut.mkv
expect 'after the rest is played' '100 010' "$(frames 1000)"
encode -s 1x1 -i primaries -c:v png -movflags faststart cut.mov -c:v png flawed.mov
truncate -s -10 cut.mov
refuses 'so is an MP4' 1 'the MP4 in cut.mov; it is damaged' ledstrip play cut.mov
LC_ALL=C sed -zi '0,/IDAT/s//XXXX/' flawed.mov
refuses 'and a video with one bad frame' 1 'flawed.mov; it is damaged' ledstrip play flawed.mov

# Many webcams put a segment in each frame that ffmpeg 5 and 7 call an error.
for file in {1,2,3}.jpg; do
	printf '\377\330\377\340\0\7AVI1\0\377\354\0\4ab'
	tail -c +3 "$file"
done | /usr/bin/ffmpeg -v quiet -f mjpeg -i - -c copy webcam.avi
: >/dev/ledstrip/panel
ledstrip play webcam.avi 2>/dev/null
expect 'an error that costs no frame is no failure' '0 100 010 001' "$? $(frames 1000)"
encode -s 1x1 -i primaries -c:v png empty.mov
LC_ALL=C sed -i s/IDAT/XXXX/g empty.mov
refuses '--loop ends on a video without a good frame' 1 'cannot decode the MP4 in empty.mov' \
	timeout -k 30 60 ledstrip play empty.mov --loop
/usr/bin/ffmpeg -v error -nostdin -f lavfi -i testsrc=size=64x64:duration=2 -g 5 broadcast.ts
refuses 'a broadcast may be joined anywhere' 0 '[error]' \
	ledstrip play --fps 1000 < <(tail -c +$((188 * 8 + 1)) broadcast.ts)

# A slow board's ffmpeg, with a warning from the dynamic linker.
mkdir slow
printf '#!/bin/sh\necho no version information >&2\nsleep 0.6\nexec %s "$@"\n' \
	"$(command -v ffmpeg)" >slow/ffmpeg
chmod +x slow/ffmpeg
for file in two.gif video.mkv; do
	PATH=$PWD/slow:$PATH refuses "a warning is passed on, and does not fail $file" \
		0 'ffmpeg: no version information' ledstrip play $file --fps 100
done

printf 'P3 4 2 1  1 0 0  0 1 0  0 0 1  1 1 1  1 1 0  0 1 1  1 0 1  1 1 1\n' >flag.ppm
expect '--fit contain leaves bars above and below' '000 000 000 000
100 010 001 111
110 011 101 111
000 000 000 000' "$(fitted 4x4 flag.ppm --fit contain)"
expect 'or at the sides' '000 100 010 001 111 000
000 110 011 101 111 000' "$(fitted 6x2 flag.ppm --fit contain)"
expect '--fit cover cuts the sides off' $'010 001\n011 101' "$(fitted 2x2 flag.ppm --fit cover)"
printf 'P3 1 3 1  1 0 0  0 1 0  0 0 1\n' >tall.ppm
expect 'or the top and the bottom' '010 010 010 010 010' "$(fitted 5x1 tall.ppm --fit cover)"
expect 'a thin picture keeps a pixel' '000 100 000' "$(fitted 1x3 wide-1.png --fit contain | xargs)"
expect 'stretching is the default' $'100 100\n010 010\n001 001' "$(fitted 2x3 tall.ppm)"
expect 'and has a name' $'100 100\n010 010\n001 001' "$(fitted 2x3 tall.ppm --fit stretch)"
encode -s 1x1 -i primaries -frames 1 -vf scale=32:32,setsar=2 -pix_fmt yuv420p anamorphic.mp4
expect 'a video counts in the shape of its pixels' \
	'000 000 000 000 100 100 100 100 100 100 100 100 000 000 000 000' \
	"$(fitted 4x4 anamorphic.mp4 --fit contain | xargs)"
refuses 'an unknown --fit' 2 "contain, cover or stretch, not 'fill'" ledstrip play 1.png --fit fill
refuses '--fit with raw frames' 0 '--fit does nothing' ledstrip play corners --fit cover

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
