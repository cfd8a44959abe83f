# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Running the command on the host, under the sanitizers, on strips that are plain files.

# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../qemu/lib.sh"

CLASS=/sys/class/ledstrip

# enter_mock PACKAGE...: run the calling script again with a /sys/class, a /dev and a
# /var/lib of its own, in a scratch directory. LEDSTRIP_PROGRAMS may name a folder with
# another build of the command to test.
enter_mock() {
	local programs=${LEDSTRIP_PROGRAMS:-$BUILD/command-mock}

	if [ -z "${LEDSTRIP_SCRATCH:-}" ]; then
		need gcc libc6-dev make mount "$@"
		mkdir -p "$programs"
		[ -n "${LEDSTRIP_PROGRAMS:-}" ] || quietly flock "$programs" \
			make -C "$TOP/tools/ledstrip" O="$programs" CROSS_COMPILE= CC=gcc \
			CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
		rerun_in_namespace mount
	fi

	PATH=$programs:$PATH
	export ASAN_OPTIONS=detect_leaks=0
	cd "$LEDSTRIP_SCRATCH" || exit
	mkdir -p mock/{class,dev/ledstrip,lib}
	touch mock/dev/null
	ln -s /proc/self/fd mock/dev/fd
	mount --bind /dev/null mock/dev/null &&
		mount --rbind mock/dev /dev &&
		mount --bind mock/class /sys/class &&
		mount --bind mock/lib /var/lib || exit
}

# mock_strip NAME PIXELS CHANNELS [FILE=TEXT]...
mock_strip() {
	local entry

	mkdir -p "$CLASS/$1"
	for entry in chip=mock "pixels=$2" "channels=$3" "${@:4}"; do
		echo "${entry#*=}" >"$CLASS/$1/${entry%%=*}"
	done
	touch "$CLASS/$1/frame" "/dev/ledstrip/$1"
}

# sent STRIP ARGUMENT...: what the command says, and then all that it wrote, in hex.
sent() {
	local words

	read -ra words <"$CLASS/$1/channels"
	: >"/dev/ledstrip/$1"
	ledstrip "${@:2}" 2>&1
	od -An -v -tx1 -w${#words[@]} "/dev/ledstrip/$1" | tr -d ' ' | xargs
}
