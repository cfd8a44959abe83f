# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the host scripts that test "ledstrip serve" share.

# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../qemu/lib.sh"
# shellcheck source=selftests/serve/packets.sh
. "$TOP/selftests/serve/packets.sh"

# LEDSTRIP_PROGRAMS names a folder in which the tools are built already.
PROGRAMS=${LEDSTRIP_PROGRAMS:-$BUILD/serve}
SANITIZE=(-O1 -g '-fsanitize=address,undefined' -fno-sanitize-recover=all)
WARNINGS=(-Wall -Wextra -Werror)

# build_program FOLDER: the one in that folder of tools/, with sanitizers, into $PROGRAMS.
build_program() {
	need gcc libc6-dev make
	[ -z "${LEDSTRIP_PROGRAMS:-}" ] || return 0
	quietly make -j"$(nproc)" -C "$TOP/tools/$1" O="$PROGRAMS" CROSS_COMPILE= CC=gcc \
		CFLAGS="${SANITIZE[*]} ${WARNINGS[*]}"
}

build_programs() {
	build_program ledstrip
	quietly gcc -O2 "${WARNINGS[@]}" -o "$PROGRAMS/send" "$TOP/selftests/serve/send.c"
}

end_jobs() {
	local running

	mapfile -t running < <(jobs -p)
	[ ${#running[@]} = 0 ] || { kill "${running[@]}"; reap "${running[@]}"; } 2>/dev/null
}

# Runs the calling script again in a network namespace of its own, where only
# loopback exists, with $PROGRAMS in PATH and a scratch directory as its own.
enter_namespace() {
	if [ -z "${LEDSTRIP_SCRATCH:-}" ]; then
		need iproute2
		build_programs
		rerun_in_namespace net
	fi
	trap end_jobs EXIT
	ip link set lo up
	PATH=$PROGRAMS:$PATH
	cd "$LEDSTRIP_SCRATCH" || exit
}
