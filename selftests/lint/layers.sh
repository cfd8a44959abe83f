#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Fail if the objects below DIRECTORY use each other's symbols in a ring, or upward.
# Each LAYER is a folder, and lies below those before it and all other objects.
#
#   layers.sh DIRECTORY [LAYER]...
set -euo pipefail
cd "$1"
shift

# Lines of "USER DEFINER SYMBOL".
uses=$(find . -name '*.o' -printf '%P\n' | xargs "${CROSS_COMPILE:-}nm" -A -g -P | awk '
	{ sub(/:$/, "", $1) }
	$3 == "U" { uses[$1 " " $2]; next }
	{ definer[$2] = $1 }
	END {
		for (use in uses) {
			split(use, part)
			if (part[2] in definer)
				print part[1], definer[part[2]], part[2]
		}
	}' | sort)
[ -n "$uses" ] || { echo "no object in $PWD uses another" && exit 1; }

status=0
cut -d' ' -f1,2 <<<"$uses" | tsort >/dev/null || status=1
awk -v layers="$*" '
	function depth(path) {
		sub(/\/.*/, "", path)
		return index(" " layers " ", " " path " ")
	}
	depth($1) > depth($2) { print $1 " calls upward: " $3 " in " $2; upward = 1 }
	END { exit upward }' <<<"$uses" || status=1
exit $status
