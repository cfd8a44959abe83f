#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Boot five strips in QEMU and give a tour, a prompt, or the tour as a picture.
#
#   demo.sh demo|shell|picture KERNEL
set -euo pipefail
here=$(dirname "$0")
# shellcheck source=selftests/qemu/lib.sh
. "$here/../qemu/lib.sh"

guest=("$BED/run.sh" "$2" --quick --configfs --dts "$here/demo.dts"
	--add "$here/tour.sh:/bin/tour")

case $1 in
demo)
	"${guest[@]}" --realtime -- "${NO_COLOR:+NO_COLOR=1}" tour
	;;
shell)
	"${guest[@]}" --add "$here/prompt.sh:/bin/prompt" --realtime --interactive -- \
		"${NO_COLOR:+NO_COLOR=1}" prompt
	;;
picture)
	picture=$("${guest[@]}" -- tour | LC_ALL=C awk -f "$here/svg.awk")
	echo "$picture" >"$TOP/Documentation/demo.svg"
	say "wrote Documentation/demo.svg"
	;;
esac
