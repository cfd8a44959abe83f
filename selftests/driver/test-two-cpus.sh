#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The rules of groups and limits, on two CPUs that really run side by side.
#
#   test-two-cpus.sh KERNEL
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/lib.sh"

options=(--realtime --cpus 2 --timeout 3000 --append LEDSTRIP_ROUNDS=3)
[ "${1:?usage: test-two-cpus.sh KERNEL}" != kcsan ] ||
	options+=(--append 'kcsan.early_enable=1 kcsan.skip_watch=500 kcsan.interrupt_watcher=1')
run_programs "$1" "${options[@]}" -- rules turns
