#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The clock and the scrolling text of Documentation/recipes.md, on a panel that is a plain file.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/../command/mock.sh"
packages=(ffmpeg netpbm pcf2bdf xfonts-base)
enter_mock "${packages[@]}"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

FRAME_BYTES=$((32 * 8 * 3))

# run_until FRAMES BLOCK: in a process group of its own, which is then told to stop.
run_until() {
	: >/dev/ledstrip/sign
	timeout -k 30 60 sh -e "blocks/$2" &
	while [ "$(stat -c %s /dev/ledstrip/sign)" -lt $(($1 * FRAME_BYTES)) ] && kill -0 $!; do
		sleep 0.05
	done
	kill $!
	wait $!
}

# seen FRAME: what a panel shows whose wire runs down the first column and up the next.
seen() {
	od -An -v -tu1 -w3 -j $(($1 * FRAME_BYTES)) -N $FRAME_BYTES /dev/ledstrip/sign | awk '{
		column = int((NR - 1) / 8)
		row = column % 2 ? 7 - (NR - 1) % 8 : (NR - 1) % 8
		rows[row] = rows[row] ($1 + $2 + $3 ? "#" : ".")
	} END { for (row = 0; row < 8; row++) print rows[row] }'
}

quietly "$TOP/selftests/recipes/blocks.sh" blocks
mock_strip sign 256 'red green blue'
mkdir /var/lib/ledstrip bin
expect 'the test has the packages that the page names' "sudo apt install ${packages[*]}" \
	"$(cat blocks/matrix-1.sh)"
check 'the font is converted, and the layout saved' sh -e blocks/matrix-2.sh

# The clock's first reading is at 20:48, and every later one at 20:49.
cat >bin/date <<-'END'
	#!/bin/sh
	[ -e started ] && minute=49 || minute=48
	touch started
	exec /bin/date -d "20:$minute" "$@"
END
chmod +x bin/date
PATH=$PWD/bin:$PATH run_until 2 matrix-3.sh
expect 'the clock shows the time' "\
...###...###..........##...###..
..#...#.#...#...#.....##..#...#.
......#.#..##...#....#.#..#...#.
.....#..#.#.#........#.#...###..
....#...##..#.......#####.#...#.
...#....#...#...#......#..#...#.
..#####..###....#.....###..###..
................................" "$(seen 0)"
expect 'and keeps up with it' "\
...###...###..........##...###..
..#...#.#...#...#.....##..#...#.
......#.#..##...#....#.#..#...#.
.....#..#.#.#........#.#...####.
....#...##..#.......#####.....#.
...#....#...#...#......#.....#..
..#####..###....#.....###..##...
................................" "$(seen 1)"

# The text is 78 pixels wide, and so has left again in frame 110.
run_until 116 matrix-4.sh
dark=$(yes ................................ | head -n 8)
expect 'the text starts outside the panel' "$dark" "$(seen 0)"
expect 'it comes in from the right' "\
.#...#........##....##..........
.#...#.........#.....#..........
.#...#..###....#.....#....###...
.#####.#...#...#.....#...#...#..
.#...#.#####...#.....#...#...#..
.#...#.#.......#.....#...#...#..
.#...#..###...###...###...###...
................................" "$(seen 32)"
expect 'and moves a pixel a frame' "$(seen 32 | cut -c2-)" "$(seen 33 | cut -c-31)"
expect 'its end passes too' "\
................##.......#...#..
.................#.......#...#..
.#..###..#.##....#....####...#..
.#.#...#.##......#...#...#...#..
.#.#...#.#.......#...#...#...#..
.#.#...#.#.......#...#...#......
#...###..#......###...####...#..
................................" "$(seen 78)"
expect 'it leaves, and comes again' "$dark $(seen 4)" "$(seen 110) $(seen 115)"
finish
