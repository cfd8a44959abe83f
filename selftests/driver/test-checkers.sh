#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver's tests under the kernel's checkers, on two CPUs.
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

log=$(mktemp)
trap 'rm -f "$log"' EXIT

# Counted time keeps the tests' deadlines apart from the slowness of this kernel.
run() {
	run_programs debug --cpus 2 --timeout 3600 -- "$@"
}

# On counted time the CPUs take turns, and one that waits for its turn sees frames end late.
mapfile -t PROGRAMS < <(printf '%s\n' "${PROGRAMS[@]}" | grep -vx late)

# Such a guest uses one host core, so two share the work.
use_kernel debug
run "${PROGRAMS[@]:5}" allocation >"$log" 2>&1 &
second=$!
nest "first guest" run "${PROGRAMS[@]:0:5}"
nest "on one CPU" run_programs debug --timeout 3600 -- late
wait "$second"
status=$?
sed 's/^/  /' "$log"
tap_result $status "second guest"
finish
