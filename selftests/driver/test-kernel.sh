#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver's tests on one of the kernels that qemu/kernel.sh lists.
#
#   test-kernel.sh KERNEL [PROGRAM]...
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/lib.sh"

[ $# -lt 2 ] || PROGRAMS=("${@:2}")
run_programs "${1:?usage: test-kernel.sh KERNEL [PROGRAM]...}" --timeout 1800 -- "${PROGRAMS[@]}"
