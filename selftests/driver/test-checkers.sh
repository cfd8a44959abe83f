#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver's tests under the kernel's checkers.
#
#   test-checkers.sh lifetimes|scheduling|encoding
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

lifetimes=(add add-group allocation change faults lifecycle lifetimes status wiring zones)
encoding=(chips color controllers fast light models power random rates)

# Counted time keeps the tests' deadlines apart from the slowness of this kernel.
run() {
	run_programs debug --cpus 2 --timeout 3600 -- "$@"
}

case ${1:-} in
lifetimes)
	run "${lifetimes[@]}"
	;;
scheduling)
	mapfile -t PROGRAMS < <(printf '%s\n' "${PROGRAMS[@]}" |
		grep -vxF "$(printf '%s\n' "${lifetimes[@]}" "${encoding[@]}" late)")
	run "${PROGRAMS[@]}"
	;;
encoding)
	nest "on two CPUs" run "${encoding[@]}"
	# On counted time the CPUs take turns, and one that waits sees frames end late.
	nest "on one CPU" run_programs debug --timeout 3600 -- late
	finish
	;;
*)
	die "usage: test-checkers.sh lifetimes|scheduling|encoding"
	;;
esac
