# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Running the kselftest collection in a guest.

# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../qemu/lib.sh"

# The programs that need nothing special of the guest.
# shellcheck disable=SC2034
mapfile -t PROGRAMS < <(names_in "$TOP/selftests/driver" .c allocation bare board loaded stress vectors)

fill_video() {
	need ffmpeg
	ffmpeg -v error -nostdin -f lavfi -i testsrc=rate=10 -frames:v 30 -vf scale=16:9 \
		-f rawvideo -pix_fmt rgb24 "$1/video.rgb"
}

# run_kselftest.sh passes on a test's results as comments, and never fails. This
# makes them nested KTAP, and fails unless all COUNT programs succeeded.
#
#   judge_kselftest COUNT
judge_kselftest() {
	local line good=0 inside=false

	while IFS= read -r line; do
		case $line in
		'# selftests: '*) inside=true ;;
		'ok '*) inside=false good=$((good + 1)) ;;
		'not ok '*) inside=false ;;
		'# '*) ! $inside || line="  ${line#'# '}" ;;
		esac
		printf '%s\n' "$line"
	done
	[ $good = "$1" ]
}

# run_programs KERNEL [RUN OPTION]... -- PROGRAM...
run_programs() (
	local options=() video

	set -o pipefail
	while [ "$1" != -- ]; do
		options+=("$1")
		shift
	done
	shift

	video=$(cached video fill_video) || exit
	"$BED/run.sh" "${options[@]}" --quick --with tests --module spidev --module configfs \
		--add "$video/video.rgb:/video.rgb" -- \
		/kselftest/run_kselftest.sh "${@/#/--test ledstrip:}" | judge_kselftest $#
)
