#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# blocks.sh DIRECTORY: save each code block of the page of recipes as a file there.
# A file is named after the last word of its heading, its number below that heading and its
# language, as in ring-2.sh.
set -e

mkdir -p "$1"
awk -v directory="$1" '
	/^```/ { file = file ? "" : directory "/" recipe "-" ++number "." substr($0, 4); next }
	file { print >file; next }
	/^## / { recipe = $NF; number = 0 }
' "$(dirname "$0")/../../Documentation/recipes.md"
