#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Debian's Python in the guest, running scripts into the real driver.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/../command/host.sh"

# compile FOLDER: the host's Python is the guest's release, and does this much faster.
compile() {
	/usr/bin/python3 -m compileall -qf --invalidation-mode unchecked-hash "$1"
}

# The interpreter, its libraries and its standard library.
fill_python() {
	local python

	python=python$(/usr/bin/python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')
	unpack arm64 "$1/debs" "$python-minimal" "lib$python-minimal" "lib$python-stdlib" \
		libc6 libexpat1 zlib1g
	mkdir -p "$1"/python/{bin,lib}
	mv "$1/debs/usr/bin/$python" "$1/python/bin/python3"
	mv "$1/debs/usr/lib/$python" "$1/python/lib"
	find "$1/debs" -regex '.*/aarch64-linux-gnu/\(ld-linux.*\|lib\(c\|m\|z\|expat\)\.so\.[0-9]\)' \
		-exec cp -L {} "$1/python/lib" \;
	rm -r "$1/debs"
	find "$1/python" -xtype l -delete
	compile "$1/python/lib/$python"
}

need python3
python=$(cached python-arm64 fill_python) || exit
package=$(mktemp -d)
trap 'rm -rf "$package"' EXIT
cp -R "$TOP/tools/python/ledstrip" "$package"
compile "$package"
run_scripts python --dts "$TESTS/python/strips.dts" --add "$python/python:/python" \
	--add "$package/ledstrip:/package/ledstrip" \
	--add "$TESTS/python/guest.sh:/command-tests/python.sh"
