# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian's programs for the guest, which has no shared libraries of its own.

# unpack_with_libraries DIRECTORY PACKAGE...
unpack_with_libraries() {
	local libraries

	mapfile -t libraries < <(apt_for arm64 apt-get -s --no-install-recommends install "${@:2}" |
		awk '$1 == "Inst" && $2 ~ /^z?lib/ { print $2 }')
	unpack arm64 "$@" "${libraries[@]}"
}

# take FILE FROM INTO: copy a program, and all the libraries that it needs.
take() {
	local library

	need binutils
	[ ! -e "$3/$1" ] || return 0
	cp -L "$(find "$2" -name "$1" \( -path '*bin/*' -o -path '*/aarch64-linux-gnu/*' \) \
		-print -quit)" "$3/$1" || die "no package has $1"
	for library in $(readelf -d "$3/$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'); do
		take "$library" "$2" "$3"
	done
}
