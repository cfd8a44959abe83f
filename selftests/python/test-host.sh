#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Python package on the host: scripts that write to a file, and installing with pip.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need git python3 python3-pip python3-setuptools python3-venv python3-wheel
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
unset PYTHONPATH

# The repository is a new one, so that changes not yet committed are tested too.
pip_install() {
	mkdir -p repo/tools && cp -R "$TOP/tools/python" repo/tools &&
		git -C repo init -q && git -C repo add . &&
		git -C repo -c user.name=test -c user.email=test@example.org commit -qm test &&
		/usr/bin/python3 -m venv --without-pip --system-site-packages venv &&
		venv/bin/python3 -m pip --isolated install --no-index --no-cache-dir \
			--no-build-isolation --ignore-installed \
			"git+file://$work/repo#subdirectory=tools/python"
}

# files FOLDER
files() {
	find "$1" -type f ! -name '*.pyc' -printf '%P\n' | sort
}

nest scripts /usr/bin/python3 -B "$TOP/selftests/python/ktap.py"

# From 3.14 on, multiprocessing does not fork by default. Debian 12 and 13 lack that release.
fill_python() {
	micromamba create -qy -p "$1/python" --override-channels -c conda-forge python=3.14
}

newer=$(command -v python3.14)
if [ -z "$newer" ] && command -v micromamba >/dev/null; then
	newer=$(cached python-3.14 fill_python)/python/bin/python3
fi
if [ -x "$newer" ]; then
	nest 'scripts on Python 3.14' "$newer" -B "$TOP/selftests/python/ktap.py"
else
	skip 'scripts on Python 3.14' 'it is not installed, and micromamba cannot fetch it'
fi

check 'pip installs the package from a git URL' pip_install
site=$(echo venv/lib/python3*/site-packages)
expect 'it installs every file' "$(files "$TOP/tools/python/ledstrip")" "$(files "$site/ledstrip")"
expect "it installs nothing else, and has the driver's version" \
	"ledstrip ledstrip-$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf").dist-info" \
	"$(cd "$site" && echo *)"
echo 'import board, neopixel; neopixel.NeoPixel(board.D18, 1).fill(b"ABC")' >script.py
expect 'the installed copy runs a script' ABC \
	"$(venv/bin/python3 -m ledstrip --output - --pixels 1 script.py 2>&1)"
finish
